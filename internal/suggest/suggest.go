// Package suggest compares names as people type them, and finds the one that a misspelling meant.
package suggest

import (
	"strconv"
	"strings"
)

// longest is the most characters of a word that are compared.
const longest = 64

// Fold returns the form in which names are compared: lower case, without surrounding space, and
// with "_" for every hyphen and space inside.
func Fold(name string) string {
	return strings.Map(func(r rune) rune {
		switch r {
		case '-', ' ', '\u00a0', '\u2010', '\u2011', '\u2013', '\u2212':
			return '_'
		}
		if 'ａ' <= r && r <= 'ｚ' { // full-width letters
			return r - 'ａ' + 'a'
		}
		return r
	}, strings.ToLower(strings.TrimSpace(name)))
}

// Nearest returns the known name that takes the fewest edits to reach from word, the first of
// several; a name that begins or ends as word does counts as close. It is "" if none is known.
func Nearest(word string, known []string) string {
	best, least := "", 0
	for i, name := range known {
		if d := distance(Fold(word), Fold(name)); i == 0 || d < least {
			best, least = name, d
		}
	}
	return best
}

// Hint returns the way out of an unknown word: the nearest name, and all of them if they are few.
func Hint(word string, known []string) string {
	if len(known) == 0 {
		return "there are none"
	}
	hint := "did you mean " + strconv.Quote(Nearest(word, known)) + "?"
	if len(known) == 1 || len(known) > 24 {
		return hint
	}
	return hint + " (known: " + strings.Join(known, ", ") + ")"
}

// distance counts half edits, so that a part of a name ranks between one slip and two.
func distance(a, b string) int {
	d := 2 * edits(clip(a), clip(b))
	if len(a) > len(b) {
		a, b = b, a
	}
	if len(a) >= 3 && (strings.HasPrefix(b, a) || strings.HasSuffix(b, a)) {
		return min(d, 3)
	}
	return d
}

func clip(word string) []rune {
	runes := []rune(word)
	return runes[:min(len(runes), longest)]
}

// edits counts insertions, deletions, substitutions and swaps of neighbours.
func edits(a, b []rune) int {
	before, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range last {
		last[j] = j
	}
	for i := range a {
		row[0] = i + 1
		for j := range b {
			substitution := last[j]
			if a[i] != b[j] {
				substitution++
			}
			row[j+1] = min(substitution, last[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], before[j-1]+1)
			}
		}
		before, last, row = last, row, before
	}
	return last[len(b)]
}

// Close reports whether word is within two slips of a known name.
func Close(word string, known []string) bool {
	return len(known) > 0 && distance(Fold(word), Fold(Nearest(word, known))) <= 4
}
