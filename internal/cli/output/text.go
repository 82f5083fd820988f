// Package output writes tables, CSV, JSON and files. Text that came from a user stays text in all of
// them: it cannot steer a terminal or become a spreadsheet's formula.
package output

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Line makes text fit for one line of a terminal or a plot, by spelling out control characters.
func Line(text string) string {
	if !strings.ContainsFunc(text, hidden) {
		return text
	}
	var line strings.Builder
	for _, r := range text {
		if hidden(r) {
			line.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			line.WriteRune(r)
		}
	}
	return line.String()
}

// Lines is [Line] for a text whose line breaks are meant.
func Lines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = Line(line)
	}
	return strings.Join(lines, "\n")
}

func hidden(r rune) bool {
	return !unicode.IsGraphic(r) || r == utf8.RuneError
}

// columns is the room that a line takes on a terminal.
func columns(line string) int {
	total := 0
	for _, r := range line {
		switch {
		case r < utf8.RuneSelf:
			total++
		case unicode.Is(unicode.Mn, r):
		case isWide(r):
			total += 2
		default:
			total++
		}
	}
	return total
}

func isWide(r rune) bool {
	kind := width.LookupRune(r).Kind()
	return kind == width.EastAsianWide || kind == width.EastAsianFullwidth
}
