// Package csvcolumn reads a column of measured times from a CSV file as people save it. It finds the
// encoding, the delimiter, the header and the decimal mark, and refuses a file that leaves a doubt.
package csvcolumn

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/qmoments/qmoments/internal/sample"
	"github.com/qmoments/qmoments/internal/text"
	"github.com/qmoments/qmoments/num"
)

// The limits of a file.
const (
	// MaxRows is the most values.
	MaxRows = 10_000_000
	// MaxBytes is the size of the largest file.
	MaxBytes = 1 << 30

	maxLongRows = 200_000 // if some value has more digits than a sample.Decimal
	maxRowBytes = 1 << 20
)

// The layout is told from the head of a file, and a title stands within its first rows.
const headBytes, headRows, titleRows = 1 << 16, 500, 10

// Options say what the user knows about the file.
type Options struct {
	Column  string // a heading, a number from 1, or "" for the only column
	Decimal byte   // '.' or ',', or 0 to tell from the file
}

// Error is a fault of the file.
type Error struct {
	Row     int // the line, from 1; 0 for the file as a whole
	Message string
}

func (e *Error) Error() string {
	if e.Row == 0 {
		return e.Message
	}
	return fmt.Sprintf("row %d: %s", e.Row, e.Message)
}

func errorAt(row int, format string, args ...any) error {
	return &Error{row, fmt.Sprintf(format, args...)}
}

// Open reads the file at path.
func Open(path string, o Options) (*sample.Sample, []string, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, nil, errorAt(0, "cannot read it: %v; a relative path starts at the model file's folder", errors.Unwrap(err))
	case !info.Mode().IsRegular():
		return nil, nil, errorAt(0, "this is a folder or a device; give the path of a CSV file")
	case info.Size() > MaxBytes:
		return nil, nil, errorAt(0, "the file is larger than the limit of %d MiB; keep only the column of times", MaxBytes>>20)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, errorAt(0, "cannot read it: %v", errors.Unwrap(err))
	}
	defer file.Close()
	return Read(file, o)
}

// Read returns the measured times, and notes on what it took for granted.
func Read(r io.Reader, o Options) (*sample.Sample, []string, error) {
	decoded, err := text.NewReader(r)
	if err != nil {
		return nil, nil, err
	}
	buffered := bufio.NewReaderSize(decoded, headBytes)
	head, err := buffered.Peek(headBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, err
	}
	if end := bytes.LastIndexByte(head, '\n'); err == nil && end > 0 {
		head = head[:end]
	}
	l, err := findLayout(string(head), o)
	if err != nil {
		return nil, nil, err
	}
	c := column{layout: l, marks: marks{declared: o.Decimal}}
	if err := c.read(newRows(buffered, l.delimiter)); err != nil {
		return nil, nil, err
	}
	s, err := c.sample()
	return s, l.notes, err
}

// column collects the values.
type column struct {
	layout
	marks    marks
	values   []sample.Decimal
	doubtful []byte         // the mark of each value that may separate thousands, or 0
	long     map[int]string // the values that have too many digits
}

func (c *column) read(r *rows) error {
	for {
		next, err := r.next()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case next.number < c.start || next.isComment():
		default:
			if err := cmp.Or(c.checkShape(next), c.add(next)); err != nil {
				return err
			}
		}
	}
}

var summaries = []string{"total", "totals", "sum", "mean", "average", "grand total"}

// checkShape refuses a row whose cells may have slipped out of their columns, or that is no measurement.
func (c *column) checkShape(r row) error {
	loose := c.delimiter == spaces || c.delimiter == ',' && !c.headed && c.marks.declared != '.'
	if strict := loose || c.headed && c.delimiter == ','; len(r.cells) > c.width && strict || len(r.cells) < c.width && loose {
		return errorAt(r.number, "this row has %d cells, and those above have %d; if a decimal comma or a space splits a cell, put it in quotes or save the file with semicolons", len(r.cells), c.width)
	}
	isLabel := func(word string) bool { return strings.EqualFold(word, strings.TrimSuffix(r.cells[0], ":")) }
	if c.column > 0 && r.number > c.start && slices.ContainsFunc(summaries, isLabel) {
		return errorAt(r.number, "this row is labelled %s, so it seems to be no measurement; remove it", text.Quote(r.cells[0]))
	}
	return nil
}

func (c *column) add(r row) error {
	source := r.at(c.column)
	x, err := parseCell(source)
	switch {
	case source == "":
		return errorAt(r.number, "the cell in column %d is empty; fill it in, or remove the row", c.column+1)
	case err != nil:
		return errorAt(r.number, "the cell %s %v; correct it, or remove the row", text.Quote(source), err)
	case len(c.values) == MaxRows:
		return errorAt(r.number, "the file has more than the limit of %d values; use a part of them", MaxRows)
	case len(c.values) >= maxLongRows && (c.long != nil || x.long != ""):
		return errorAt(r.number, "with values of more than %d digits the limit is %d rows; round them", sample.Digits, maxLongRows)
	case x.long != "":
		if c.long == nil {
			c.long = map[int]string{}
		}
		c.long[len(c.values)] = x.long
	}
	c.marks.note(x, r.number, source)
	c.values, c.doubtful = append(c.values, x.value), append(c.doubtful, 0)
	if x.doubtful {
		c.doubtful[len(c.doubtful)-1] = x.mark
	}
	return nil
}

func (c *column) sample() (*sample.Sample, error) {
	if len(c.values) == 0 {
		return nil, errorAt(0, "the column has no numbers; it needs at least one measured time")
	}
	mark, err := c.marks.decide(c.delimiter)
	if err != nil {
		return nil, err
	}
	for i, m := range c.doubtful {
		if m != 0 && m != mark {
			c.values[i].Exponent += 3
		}
	}
	if c.long == nil {
		return sample.OfDecimals(c.values), nil
	}
	exact := make([]num.Exact, len(c.values))
	for i, d := range c.values {
		if exact[i] = d.Exact(); c.long[i] != "" {
			if exact[i], err = num.Decimal(c.long[i]); err != nil {
				return nil, err
			}
		}
	}
	return sample.OfExact(exact), nil
}
