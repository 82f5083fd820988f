package csvcolumn

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/qmoments/qmoments/internal/text"
)

// spaces is the delimiter of columns that runs of spaces separate.
const spaces = ' '

// row is a line that is not blank, without its empty cells at the end.
type row struct {
	number int
	cells  []string
}

func (r row) at(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

// isComment also holds for the fence around a table that was copied from Markdown.
func (r row) isComment() bool {
	return r.cells[0] == "#" || strings.HasPrefix(r.cells[0], "# ") || len(r.cells) == 1 && strings.HasPrefix(r.cells[0], "```")
}

// rows splits a text at a delimiter.
type rows struct {
	reader    *csv.Reader
	budget    *io.LimitedReader // of one row, so that an open quote cannot fill the memory
	delimiter rune
}

func newRows(r io.Reader, delimiter rune) *rows {
	budget := &io.LimitedReader{R: r}
	reader := csv.NewReader(budget)
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.ReuseRecord = delimiter, -1, true, true
	reader.TrimLeadingSpace = delimiter != '\t'
	return &rows{reader, budget, delimiter}
}

// next returns the next row, whose cells are valid until the next call, or io.EOF.
func (r *rows) next() (row, error) {
	for {
		r.budget.N = maxRowBytes
		cells, err := r.reader.Read()
		if err != nil && r.budget.N > 0 {
			return row{}, err
		}
		number := 0
		if len(cells) > 0 {
			number, _ = r.reader.FieldPos(0)
		}
		if r.budget.N == 0 {
			return row{}, errorAt(number, "the row is longer than the limit of %d MiB; check for a quote that is not closed", maxRowBytes>>20)
		}
		for i, c := range cells {
			if cells[i] = strings.TrimSpace(text.Spaces(legacy(c))); r.swallowsRows(c) {
				return row{}, errorAt(number, "a quote opens here and takes in rows of data below; close or remove it")
			}
		}
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if len(cells) > 0 {
			return row{number, cells}, nil
		}
	}
}

// swallowsRows reports whether a quoted cell runs over lines that look like data.
func (r *rows) swallowsRows(cell string) bool {
	_, below, _ := strings.Cut(cell, "\n")
	for line := range strings.Lines(below) {
		if hasNumber(line) && (r.delimiter == none || strings.ContainsRune(line, r.delimiter)) {
			return true
		}
	}
	return false
}

// legacy reads a cell that is not UTF-8 as Western European. Only headings and spaces depend on it.
func legacy(s string) string {
	s, _ = text.Legacy(s)
	return s
}

// firstRows returns the leading rows of head, split at delimiter.
func firstRows(head string, delimiter rune) (first []row, err error) {
	for r := newRows(strings.NewReader(head), delimiter); len(first) < headRows; {
		next, err := r.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		first = append(first, row{next.number, slices.Clone(next.cells)})
	}
	return first, nil
}
