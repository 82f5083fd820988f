package sweep

import (
	"context"
	"errors"
	"strings"

	"github.com/qmoments/qmoments/internal/cli/exit"
	"github.com/qmoments/qmoments/internal/cli/grid"
	"github.com/qmoments/qmoments/models"
)

// Status tells how a point went.
type Status string

// The statuses of a row.
const (
	OK       Status = "ok"
	Short    Status = "short"    // some value lacks digits
	Unstable Status = "unstable" // only the measures that are defined at any load have values
	Invalid  Status = "invalid"
	Failed   Status = "failed" // an internal fault
)

// Row is the result at one point.
type Row struct {
	Subject string
	Point   []grid.Value
	Values  []models.Value // one for each column; a missing one has only its key
	Status  Status
	Note    string
}

func (p *Plan) solve(ctx context.Context, index int) Row {
	subject := p.Subjects[index/p.Grid.Len()]
	row := Row{Subject: subject.Name, Point: p.Grid.At(index % p.Grid.Len()), Status: OK}
	result, err := exit.Guard(func() (*models.Result, error) {
		model, err := subject.read(p.parameters(row.Point))
		if err != nil {
			return nil, err
		}
		result, err := models.Solve(ctx, model, p.Measures, p.Options)
		if unstable, ok := errors.AsType[*models.UnstableError](err); ok {
			row.Status, row.Note = Unstable, "the load is "+unstable.Load
			if len(p.anyLoad) == 0 {
				return &models.Result{}, nil
			}
			return models.Solve(ctx, model, p.anyLoad, p.Options)
		}
		return result, err
	})
	switch {
	case err != nil:
		result, row.Status = &models.Result{}, statusOf(err)
		row.Note, _, _ = strings.Cut(err.Error(), "\n")
	case row.Status == OK:
		if row.Note = strings.Join(result.Warnings, "; "); !result.Complete() {
			row.Status = Short
		}
	}
	row.Values = p.inColumns(result.Values)
	return row
}

func statusOf(err error) Status {
	switch status, _ := exit.Of(err); status {
	case exit.BadInput:
		return Invalid
	case exit.Short:
		return Short
	default:
		return Failed
	}
}

// inColumns spreads values, which are those of some columns, over all of them.
func (p *Plan) inColumns(values []models.Value) []models.Value {
	all := make([]models.Value, len(p.Columns))
	for i, column := range p.Columns {
		if all[i].Key = column.Key; len(values) > 0 && values[0].Key == column.Key {
			all[i], values = values[0], values[1:]
		}
	}
	return all
}
