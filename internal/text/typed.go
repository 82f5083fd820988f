package text

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsASCII reports whether s has only ASCII characters.
func IsASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// Spaces replaces no-break and other typographic spaces by plain ones, and drops the invisible
// characters that come along with text copied from a page.
func Spaces(s string) string {
	if IsASCII(s) {
		return s
	}
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\ufeff', r == '\u200b', r == '\u2060', r == '\u200e', r == '\u200f':
			return -1
		case unicode.Is(unicode.Zs, r):
			return ' '
		}
		return r
	}, s)
}

// Plain spells a number or a formula in ASCII: minus signs and dashes, multiplication signs and
// full-width characters are replaced, and typographic quotes and surrounding space dropped.
func Plain(s string) string {
	if IsASCII(s) {
		return strings.TrimSpace(s)
	}
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case strings.ContainsRune("\u2212\u2010\u2011\u2012\u2013", r):
			return '-'
		case strings.ContainsRune("×·⋅∗", r):
			return '*'
		case '！' <= r && r <= '～':
			return r - '！' + '!'
		}
		return r
	}, Unquote(Spaces(s))))
}

// Unquote drops the typographic quotes that a word processor put around s.
func Unquote(s string) string {
	const quotes = "“”„‘’"
	first, _ := utf8.DecodeRuneInString(s)
	last, _ := utf8.DecodeLastRuneInString(s)
	if strings.ContainsRune(quotes, first) && strings.ContainsRune(quotes, last) {
		return strings.Trim(s, quotes)
	}
	return s
}

// Quote quotes s for a message, shortened if it is long.
func Quote(s string) string { return strconv.Quote(Shorten(s)) }

// Shorten cuts s to a length that suits a message.
func Shorten(s string) string {
	const most = 60
	count := 0
	for i := range s {
		if count++; count > most {
			return s[:i] + "..."
		}
	}
	return s
}
