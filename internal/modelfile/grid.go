package modelfile

import (
	"strings"
	"unicode/utf8"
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
