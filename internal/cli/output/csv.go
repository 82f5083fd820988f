package output

import (
	"bytes"
	"encoding/csv"
	"io"
	"regexp"
	"strings"
)

// CSV writes rows of comma-separated values.
type CSV struct {
	out     io.Writer
	line    bytes.Buffer
	encoder *csv.Writer
}

// NewCSV returns a CSV writer on out.
func NewCSV(out io.Writer) *CSV {
	c := &CSV{out: out}
	c.encoder = csv.NewWriter(&c.line)
	return c
}

// WriteRow writes one record, on one line.
func (c *CSV) WriteRow(cells []string) error {
	record := make([]string, len(cells))
	for i, cell := range cells {
		record[i] = inert(Line(cell))
	}
	if err := c.encoder.WriteAll([][]string{record}); err != nil {
		return err
	}
	_, err := c.line.WriteTo(c.out)
	return err
}

var negativeNumber = regexp.MustCompile(`^-(inf|\d+\.?\d*(e[-+]?\d+)?)$`)

// formulaStart finds what a spreadsheet would evaluate, at the start of a cell or after a semicolon,
// where the spreadsheets of many countries begin a new cell.
var formulaStart = regexp.MustCompile(`(^|;)([ "]*[-+=@])`)

// inert marks would-be formulas as text, with the apostrophe that spreadsheets use for that.
func inert(cell string) string {
	if !strings.ContainsAny(cell, "-+=@") || negativeNumber.MatchString(cell) {
		return cell
	}
	return formulaStart.ReplaceAllString(cell, "$1'$2")
}
