package cli

import (
	"io"
	"strings"

	"github.com/qmoments/qmoments/internal/cli/output"
	"github.com/qmoments/qmoments/internal/cli/sweep"
)

// sweepFormat writes a sweep a row at a time.
type sweepFormat interface {
	begin() error
	row(sweep.Row) error
	end(complete bool, warnings []string) error
}

func (f *flags) sweepFormat(out io.Writer, plan *sweep.Plan) sweepFormat {
	switch {
	case f.json:
		return &sweepJSON{plan, output.JSONRows[sweepHead, sweepRow, sweepTail]{Out: out}}
	case f.csv:
		return sweepCells{plan, output.NewCSV(out), true}
	default:
		return sweepCells{plan, output.NewTable(out, widestCells(plan, f.shownDigits())...), false}
	}
}

// sweepCells writes a table or CSV. CSV has columns for status and note, and a table a remark.
type sweepCells struct {
	plan *sweep.Plan
	out  output.RowWriter
	csv  bool
}

func (s sweepCells) begin() error {
	if s.csv {
		return s.out.WriteRow(append(sweepHeadings(s.plan), "status", "note"))
	}
	return s.out.WriteRow(sweepHeadings(s.plan))
}

func (s sweepCells) row(row sweep.Row) error {
	cells := placeCells(s.plan, row)
	for _, value := range row.Values {
		if value.Text == "" && !s.csv {
			value.Text = "-"
		}
		cells = append(cells, value.Text)
	}
	switch {
	case s.csv:
		cells = append(cells, string(row.Status), row.Note)
	case row.Status != sweep.OK:
		cells = append(cells, string(row.Status)+": "+row.Note)
	default:
		cells = append(cells, row.Note)
	}
	return s.out.WriteRow(cells)
}

func (sweepCells) end(bool, []string) error { return nil }

func sweepHeadings(plan *sweep.Plan) []string {
	var headings []string
	if len(plan.Subjects) > 1 {
		headings = append(headings, "model")
	}
	for _, axis := range plan.Grid {
		headings = append(headings, axis.Name())
	}
	for _, column := range plan.Columns {
		headings = append(headings, column.Key)
	}
	return headings
}

// placeCells are the cells that tell which point a row is.
func placeCells(plan *sweep.Plan, row sweep.Row) []string {
	var cells []string
	if len(plan.Subjects) > 1 {
		cells = append(cells, row.Subject)
	}
	for _, value := range row.Point {
		cells = append(cells, value.Label)
	}
	return cells
}

// widestCells foresees the widths of a table's columns, from samples of each axis.
func widestCells(plan *sweep.Plan, digits int) [][]string {
	const samples, punctuation = 32, len("-.e-100")
	rows := [][]string{sweepHeadings(plan)}
	for i := range max(samples, len(plan.Subjects)) {
		row := sweep.Row{Subject: plan.Subjects[i%len(plan.Subjects)].Name}
		for _, axis := range plan.Grid {
			index := i / 2 % axis.Len() // The first values and the last, in turn.
			if i%2 == 1 {
				index = axis.Len() - 1 - index
			}
			row.Point = append(row.Point, axis.At(index))
		}
		rows = append(rows, placeCells(plan, row))
	}
	value := strings.Repeat("0", digits+punctuation)
	for range plan.Columns {
		rows[1] = append(rows[1], value)
	}
	return rows
}

type sweepJSON struct {
	plan *sweep.Plan
	out  output.JSONRows[sweepHead, sweepRow, sweepTail]
}

type sweepHead struct {
	Format int    `json:"format"`
	Model  string `json:"model"`
}

type sweepRow struct {
	File   string                   `json:"file,omitempty"`
	Params output.Object[string]    `json:"params"`
	Status sweep.Status             `json:"status"`
	Note   string                   `json:"note,omitempty"`
	Values output.Object[jsonValue] `json:"values"`
}

type sweepTail struct {
	Complete bool     `json:"complete"`
	Warnings []string `json:"warnings"`
}

func (s *sweepJSON) begin() error { return s.out.Begin(sweepHead{jsonFormat, s.plan.Kind}) }

func (s *sweepJSON) row(row sweep.Row) error {
	object := sweepRow{Status: row.Status, Note: row.Note, Values: jsonValues(row.Values)}
	if len(s.plan.Subjects) > 1 {
		object.File = row.Subject
	}
	for i, value := range row.Point {
		object.Params = append(object.Params, output.Member[string]{Key: s.plan.Grid[i].Name(), Value: value.Label})
	}
	return s.out.Row(object)
}

func (s *sweepJSON) end(complete bool, warnings []string) error {
	return s.out.End(sweepTail{complete, warnings})
}
