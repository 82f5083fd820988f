package cli

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/qmoments/qmoments/internal/cli/exit"
	"github.com/qmoments/qmoments/internal/cli/output"
	"github.com/qmoments/qmoments/models"
)

// jsonFormat is the version of the JSON documents.
const jsonFormat = 1

// document is the JSON of every command that computes, but for sweep.
type document struct {
	Format     int                         `json:"format"`
	Model      string                      `json:"model,omitempty"`
	Values     output.Object[jsonValue]    `json:"values"`
	Zeros      []jsonZero                  `json:"zeros,omitzero"`
	Simulation *simulation                 `json:"simulation,omitempty"`
	Estimates  output.Object[jsonEstimate] `json:"estimates,omitempty"`
	Warnings   []string                    `json:"warnings"`
}

type jsonValue struct {
	Value  *string `json:"value"` // null if no digit is known
	Digits int     `json:"digits"`
}

func jsonValues(values []models.Value) output.Object[jsonValue] {
	object := make(output.Object[jsonValue], len(values))
	for i, value := range values {
		object[i].Key, object[i].Value.Digits = value.Key, value.Digits
		if value.Text != "" {
			object[i].Value.Value = &value.Text
		}
	}
	return object
}

// report is the result of a command, in each format.
type report struct {
	document
	csv   [][]string
	table func(io.Writer) error
	// short tells that a value lacks some digits, and missing that one lacks all.
	short, missing bool
}

// valueReport lists values under a heading for their keys.
func valueReport(kind, heading string, result *models.Result) report {
	r := report{
		document: document{Model: kind, Values: jsonValues(result.Values), Warnings: result.Warnings},
		csv:      [][]string{{heading, "value", "digits"}},
		short:    !result.Complete(),
		missing:  anyMissing(result.Values),
	}
	table := [][]string{{heading, "value"}}
	for _, value := range result.Values {
		r.csv = append(r.csv, []string{value.Key, value.Text, strconv.Itoa(value.Digits)})
		table = append(table, []string{value.Key, shown(value), remark(value)})
	}
	r.table = func(w io.Writer) error { return output.WriteTable(w, table) }
	return r
}

func anyMissing(values []models.Value) bool {
	return slices.ContainsFunc(values, func(value models.Value) bool { return value.Text == "" })
}

// shown is a value in a table.
func shown(value models.Value) string {
	if value.Text == "" {
		return "unknown"
	}
	return value.Text
}

func remark(value models.Value) string {
	if value.Why == "" || value.Text == "" {
		return ""
	}
	if value.Digits == 1 {
		return "(1 digit)"
	}
	return fmt.Sprintf("(%d digits)", value.Digits)
}

// print writes a report in the chosen format, and its warnings to standard error.
func (a *app) print(r report) error {
	r.Format, r.Warnings = jsonFormat, append(a.caveats(), r.Warnings...)
	out := bufio.NewWriter(a.Out)
	var err error
	switch {
	case a.json:
		err = output.WriteJSON(out, r.document)
	case a.csv:
		err = output.WriteRows(output.NewCSV(out), r.csv)
	default:
		err = r.table(out)
	}
	if err == nil {
		err = out.Flush()
	}
	a.warn(r.Warnings...)
	if err != nil {
		return err
	}
	return a.shortfall(r.short, r.missing)
}

// shortfall is exit.ErrShort if --digits was not met, or if a value has no digit at all.
func (f *flags) shortfall(short, missing bool) error {
	if missing || short && f.digitsAsked {
		return exit.ErrShort
	}
	return nil
}

// caveats are the warnings that the flags alone call for. The list is never nil.
func (f *flags) caveats() []string {
	if f.precision == nil {
		return []string{}
	}
	return []string{fmt.Sprintf("unchecked: one run at precision %v, in which any digit may be wrong", *f.precision)}
}

func (a *app) warn(warnings ...string) {
	const most = 10
	for _, warning := range warnings[:min(len(warnings), most)] {
		fmt.Fprintln(a.Err, "note:", output.Line(warning))
	}
	if len(warnings) > most {
		fmt.Fprintf(a.Err, "note: and %d more; --json lists them all\n", len(warnings)-most)
	}
}

// resultOf makes a result of values that no call of [models.Solve] gave.
func resultOf(values []models.Value, notes []string) *models.Result {
	result := &models.Result{Values: values, Warnings: slices.Clone(notes)}
	for _, value := range values {
		if value.Why != "" {
			result.Warnings = append(result.Warnings, fmt.Sprintf("%s: %d digits are confirmed: %s", value.Key, value.Digits, value.Why))
		}
	}
	return result
}
