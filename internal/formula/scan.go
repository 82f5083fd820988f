package formula

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The kind of an operator or a bracket is its ASCII character; these are the other kinds.
const (
	endToken rune = -1 - iota
	numberToken
	nameToken
)

type token struct {
	place
	kind    rune
	spelled string
}

var (
	numberSyntax = regexp.MustCompile(`^(?:\d+\.?\d*|\.\d+)(?:[eE][+\-−–]?\d+)?`)
	nameSyntax   = regexp.MustCompile(`^[\pL_][\pL\d_]*`)
	// typeset turns the signs that come with text pasted from a paper into those of a keyboard.
	typeset = strings.NewReplacer("−", "-", "–", "-", "×", "*", "·", "*", "⋅", "*", "∗", "*", "÷", "/")
)

// scan returns the token that starts at or after a place.
func scan(from place) token {
	rest := strings.TrimLeftFunc(from.text[from.offset:], unicode.IsSpace)
	t := token{place: place{from.text, len(from.text) - len(rest)}}
	if rest == "" {
		t.kind = endToken
	} else if t.spelled = numberSyntax.FindString(rest); t.spelled != "" {
		t.kind = numberToken
	} else if t.spelled = nameSyntax.FindString(rest); t.spelled != "" {
		t.kind = nameToken
	} else if strings.HasPrefix(rest, "**") {
		t.kind, t.spelled = '^', "**"
	} else {
		_, width := utf8.DecodeRuneInString(rest)
		t.spelled = rest[:width]
		t.kind, _ = utf8.DecodeRuneInString(typeset.Replace(t.spelled))
	}
	return t
}

func (t token) following() token { return scan(place{t.text, t.offset + len(t.spelled)}) }
