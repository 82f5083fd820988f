package modelfile

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/qmoments/qmoments/internal/text"
)

// checkCommas refuses a list in which some commas may be decimal ones: [0,5, 0,5], [0,5 0,5] and
// [0,05]. A list with no space after any comma, as programs write it, is not in doubt.
func checkCommas(cells []*Value) error {
	suspect, spaced, run, longest := 0, false, 0, 0
	for i := 1; i < len(cells); i++ {
		before, cell := cells[i-1], cells[i]
		if !touches(before, cell) {
			spaced, run = spaced || before.Line == cell.Line && !before.quoted, 0
			continue
		}
		run++
		longest = max(longest, run)
		if !splitByComma(before, cell) {
			continue
		}
		if fraction := cell.Text; len(fraction) > 1 && fraction[0] == '0' && isDigit(fraction[1]) || startsTwoNumbers(fraction) {
			return decimalComma(before, cell.Text)
		}
		if suspect == 0 {
			suspect = i
		}
	}
	if suspect > 0 && spaced && longest == 1 {
		return decimalComma(cells[suspect-1], cells[suspect].Text)
	}
	return nil
}

// MayHaveDecimalCommas reports whether v is a list such as [0,5,0,5], which is valid as it stands.
func (v *Value) MayHaveDecimalCommas() bool {
	if v.Kind != List || len(v.Items) == 0 || len(v.Items)%2 != 0 {
		return false
	}
	for i := 0; i < len(v.Items); i += 2 {
		if !splitByComma(v.Items[i], v.Items[i+1]) {
			isSquare := len(v.Items[0].Items) == len(v.Items) // It would not be, with its entries split.
			return !isSquare && v.Items[0].MayHaveDecimalCommas()
		}
	}
	return true
}

// touches reports whether only a comma stands between two plain scalars.
func touches(a, b *Value) bool {
	return a.Kind == Scalar && b.Kind == Scalar && !a.quoted && !b.quoted && !b.spaced &&
		a.Line == b.Line && a.Column+utf8.RuneCountInString(a.Text)+1 == b.Column
}

// pastItsPoint matches a text that ends in the fraction or the exponent of a number.
var pastItsPoint = regexp.MustCompile(`(\.|\b[0-9]+[eE][+-]?)[0-9]+$`)

// splitByComma reports whether a and b could be the halves of one number.
func splitByComma(a, b *Value) bool {
	if !touches(a, b) || a.Text == "" || b.Text == "" || !isDigit(a.Text[len(a.Text)-1]) || !isDigit(b.Text[0]) {
		return false
	}
	const digits = "0123456789"
	return !pastItsPoint.MatchString(a.Text) && !strings.HasPrefix(strings.TrimLeft(b.Text, digits), ".")
}

func startsTwoNumbers(s string) bool {
	fields := strings.Fields(s)
	return len(fields) > 1 && len(fields[1]) > 0 && isDigit(strings.TrimPrefix(fields[1]+" ", "-")[0]) && isDigit(fields[0][len(fields[0])-1])
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func decimalComma(before *Value, after string) error {
	after, _, _ = strings.Cut(after, " ")
	whole, fraction := text.Shorten(before.Text), text.Shorten(after)
	return before.errorf("the comma in %s,%s may be a decimal comma; write %s.%s for one number, or put a space after the comma for two", whole, fraction, whole, fraction)
}
