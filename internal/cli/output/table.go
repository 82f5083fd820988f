package output

import (
	"io"
	"strings"
)

// RowWriter takes a table a row at a time. Each row reaches the underlying writer in one Write.
type RowWriter interface {
	WriteRow(cells []string) error
}

// WriteRows writes several rows.
func WriteRows(w RowWriter, rows [][]string) error {
	for _, row := range rows {
		if err := w.WriteRow(row); err != nil {
			return err
		}
	}
	return nil
}

// widestColumn keeps one long cell, such as a value of a thousand digits, from padding all others.
const widestColumn = 72

// Table writes aligned columns whose widths are fixed beforehand, so that rows can stream.
type Table struct {
	out    io.Writer
	widths []int
}

// NewTable returns a table whose columns have room for the cells of the sample rows.
func NewTable(out io.Writer, samples ...[]string) *Table {
	table := &Table{out: out}
	for _, row := range samples {
		for i, cell := range row {
			if i == len(table.widths) {
				table.widths = append(table.widths, 0)
			}
			table.widths[i] = max(table.widths[i], min(columns(Line(cell)), widestColumn))
		}
	}
	return table
}

// WriteRow writes one line. A cell too wide for its column pushes the later ones to the right.
func (t *Table) WriteRow(cells []string) error {
	var line strings.Builder
	for i, cell := range cells {
		cell = Line(cell)
		line.WriteString(cell)
		padding := 2
		if i < len(t.widths) {
			padding += max(0, t.widths[i]-columns(cell))
		}
		line.WriteString(strings.Repeat(" ", padding))
	}
	_, err := io.WriteString(t.out, strings.TrimRight(line.String(), " ")+"\n")
	return err
}

// WriteTable writes rows, aligned.
func WriteTable(out io.Writer, rows [][]string) error {
	return WriteRows(NewTable(out, rows...), rows)
}
