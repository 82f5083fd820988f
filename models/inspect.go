package models

import (
	"context"
	"errors"
	"fmt"

	"github.com/qmoments/qmoments/internal/confirm"
	"github.com/qmoments/qmoments/internal/decimal"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// A Table is a [Part] with confirmed entries. Their keys are the part's name, followed by [j] in
// a row vector and by [i,j] in a matrix.
type Table struct {
	Name, About string
	Rows        [][]Value
	// Residual marks the size of an error in the last run. It has no confirmed digits.
	Residual bool
}

// Inspect returns the parts of a model's solution, such as G or R and the boundary vector.
func Inspect(ctx context.Context, model Model, options Options) ([]Table, error) {
	l := ladder{model: model, info: model.Info()}
	plan, err := l.info.plan(options, 0, true)
	if err != nil {
		return nil, err
	}
	var parts []Part
	var entries []num.Number
	solved := 0
	solve := func(p num.Precision) error {
		if solved >= p.Bits() {
			return nil
		}
		inspector, ok := l.climb(p).(Inspector)
		if !ok {
			return spec.Invalid("", "a %s model has no parts to inspect; solve gives its measures", l.info.Kind)
		}
		found, err := inspector.Parts(ctx)
		if err == nil {
			parts, entries, solved = found, flatten(found), p.Bits()
		}
		return err
	}
	// Only a run tells how many entries there are.
	for p := plan.First(); solved == 0; p = p.Raised(p.Bits()) {
		if options.Precision != nil {
			p = *options.Precision
		}
		if err := solve(p); err != nil && (options.Precision != nil || !errors.Is(err, num.ErrPrecision) || p.Bits() > plan.Vanishing()) {
			return nil, err
		}
	}
	values, err := confirm.Values(ctx, plan, len(entries), func(p num.Precision, open []int) ([]confirm.Outcome, error) {
		if solved > p.Bits() {
			return nil, num.ErrPrecision
		}
		if err := solve(p); err != nil {
			return nil, err
		}
		outcomes := make([]confirm.Outcome, len(open))
		for k, i := range open {
			outcomes[k].Value = entries[i]
		}
		return outcomes, nil
	})
	if err != nil {
		return nil, err
	}
	return tabulate(parts, values), nil
}

// flatten lists the entries that are to be confirmed.
func flatten(parts []Part) []num.Number {
	var entries []num.Number
	for _, part := range parts {
		for i := 0; i < part.Value.Rows() && !part.Residual; i++ {
			for j := range part.Value.Cols() {
				entries = append(entries, part.Value.At(i, j))
			}
		}
	}
	return entries
}

func tabulate(parts []Part, values []confirm.Value) []Table {
	tables := make([]Table, len(parts))
	for n, part := range parts {
		rows := make([][]Value, part.Value.Rows())
		for i := range rows {
			for j := range part.Value.Cols() {
				var value confirm.Value
				if part.Residual {
					value = residual(part.Value.At(i, j))
				} else {
					value, values = values[0], values[1:]
				}
				rows[i] = append(rows[i], valueOf(entryKey(part, i, j), value))
			}
		}
		tables[n] = Table{Name: part.Name, About: part.About, Rows: rows, Residual: part.Residual}
	}
	return tables
}

func residual(x num.Number) confirm.Value {
	const digits = 2
	if !x.IsFinite() {
		return confirm.Value{Why: "the residual is not finite"}
	}
	size := x.Abs().BigFloat()
	return confirm.Value{Float: size, Text: decimal.Text(size, digits)}
}

func entryKey(part Part, i, j int) string {
	switch {
	case part.Value.Rows() > 1:
		return fmt.Sprintf("%s[%d,%d]", part.Name, i+1, j+1)
	case part.Value.Cols() > 1:
		return fmt.Sprintf("%s[%d]", part.Name, j+1)
	}
	return part.Name
}
