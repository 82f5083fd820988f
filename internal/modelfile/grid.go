package modelfile

import (
	"strings"
	"unicode/utf8"

	"github.com/qmoments/qmoments/internal/text"
)

// Cells returns the entries of a list of numbers. Besides YAML's lists it reads a row or a column
// as MATLAB and numpy print them, and a single number as a list of one.
func (v *Value) Cells() ([]*Value, error) {
	rows := v.pastedRows()
	if rows == nil {
		return v.Items, checkCommas(v.Items)
	}
	var cells []*Value
	for _, row := range rows {
		if len(rows) > 1 && len(row.Items) > 1 && strings.Contains(v.Text, ";") {
			if len(row.Items) == 2 && splitByComma(row.Items[0], row.Items[1]) {
				return nil, decimalComma(row.Items[0], row.Items[1].Text)
			}
			return nil, v.errorf("want a list of numbers, but this is a matrix of %d rows", len(rows))
		}
		if err := checkCommas(row.Items); err != nil {
			return nil, err
		}
		cells = append(cells, row.Items...)
	}
	return cells, checkCommas(cells)
}

// Rows returns the rows of a matrix, whose entries Cells gives. In a pasted matrix, semicolons and
// line ends separate them.
func (v *Value) Rows() []*Value {
	if rows := v.pastedRows(); rows != nil {
		return rows
	}
	return v.Items
}

// pastedRows splits the text of v, and is nil if YAML has done so.
func (v *Value) pastedRows() []*Value {
	if v.Text == "" {
		return nil
	}
	source := strings.ReplaceAll(v.Text, "\u2212", "-")
	if v.Kind == Scalar {
		source = strings.NewReplacer("[", " ", "]", ";").Replace(source)
	}
	var rows []*Value
	line, column := v.Line, v.Column
	for source != "" {
		end := rowEnd(source)
		if cells := splitRow(source[:end], line, column); len(cells) > 0 {
			rows = append(rows, &Value{Kind: List, Line: cells[0].Line, Column: cells[0].Column, Items: cells})
		}
		end = min(end+1, len(source))
		line, column = advance(line, column, source[:end])
		source = source[end:]
	}
	return rows
}

// rowEnd finds the first semicolon or line end; MATLAB's "..." and a comma continue a line.
func rowEnd(source string) int {
	for i := range len(source) {
		if source[i] == ';' {
			return i
		}
		if source[i] == '\n' {
			if before := strings.TrimRight(source[:i], " \t"); !strings.HasSuffix(before, "...") && !strings.HasSuffix(before, ",") {
				return i
			}
		}
	}
	return len(source)
}

// splitRow splits a row at its commas or, if it has none, at the spaces between operands.
func splitRow(row string, line, column int) []*Value {
	for _, continuation := range []string{"...\n", "... \n"} {
		row = strings.ReplaceAll(row, continuation, blank(continuation))
	}
	var cells []*Value
	row = strings.TrimRight(row, " \t\n,")
	byComma := strings.Contains(row, ",")
	for {
		rest := strings.TrimLeft(row, " \t\n")
		if rest == "" {
			return cells
		}
		line, column = advance(line, column, row[:len(row)-len(rest)])
		end := cellEnd(rest, byComma)
		cells = append(cells, &Value{Kind: Scalar, Line: line, Column: column, Text: strings.TrimSpace(rest[:end]), spaced: !byComma})
		end = min(end+1, len(rest))
		line, column = advance(line, column, rest[:end])
		row = rest[end:]
	}
}

// cellEnd follows MATLAB: "1 - p" and "1-p" are one entry, and "1 -p" is two.
func cellEnd(row string, byComma bool) int {
	const operators, spaces = "+-*/^", " \t\n"
	depth := 0
	for i := range len(row) {
		switch c := row[i]; {
		case c == ',':
			return i
		case c == '(':
			depth++
		case c == ')':
			depth--
		case !byComma && depth == 0 && strings.IndexByte(spaces, c) >= 0 && strings.IndexByte(operators+spaces, row[i-1]) < 0:
			next := strings.TrimLeft(row[i:], spaces)
			signed := len(next) > 1 && (next[0] == '-' || next[0] == '+') && strings.IndexByte(spaces, next[1]) < 0
			if next == "" || signed || strings.IndexByte(operators, next[0]) < 0 {
				return i
			}
		}
	}
	return len(row)
}

func advance(line, column int, over string) (int, int) {
	if i := strings.LastIndexByte(over, '\n'); i >= 0 {
		return line + strings.Count(over, "\n"), 1 + utf8.RuneCountInString(over[i+1:])
	}
	return line, column + utf8.RuneCountInString(over)
}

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

// splitByComma reports whether a and b could be the halves of one number.
func splitByComma(a, b *Value) bool {
	if !touches(a, b) || a.Text == "" || b.Text == "" || !isDigit(a.Text[len(a.Text)-1]) || !isDigit(b.Text[0]) {
		return false
	}
	const digits = "0123456789"
	return !strings.HasSuffix(strings.TrimRight(a.Text, digits), ".") && !strings.HasPrefix(strings.TrimLeft(b.Text, digits), ".")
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
