// Package sweep solves models over a grid, on several cores, and delivers the rows in order.
package sweep

import (
	"slices"

	"github.com/qmoments/qmoments/internal/cli/grid"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/spec"
)

// Subject is a model file whose parameters can be replaced.
type Subject struct {
	Name string
	File spec.Node
}

func (s Subject) read(parameters map[string]string) (models.Model, error) {
	file, err := s.File.With(parameters)
	if err != nil {
		return nil, err
	}
	return models.Read(file)
}

// Request says what to sweep.
type Request struct {
	Subjects []Subject
	Grid     grid.Grid
	Measures []string // none for the first subject's summary
	Options  models.Options
}

// Plan is a request that has been checked as far as can be done without solving. Its rows are those
// of the grid for the first subject, then for the second, and so on.
type Plan struct {
	Request
	Kind    string           // of the first subject
	Columns []models.Measure // the measures, spelled out
	anyLoad []string         // the measures that an unstable model has too
}

// New refuses what is wrong at every point, such as an unknown parameter or measure.
func New(request Request) (*Plan, error) {
	plan := &Plan{Request: request}
	for i, subject := range request.Subjects {
		sample, err := plan.sample(subject)
		if err != nil {
			return nil, err
		}
		if len(plan.Measures) == 0 {
			plan.Measures = sample.Info().Summary
		}
		columns, err := models.Measures(sample, plan.Measures)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			plan.Kind, plan.Columns = sample.Info().Kind, columns
			plan.anyLoad = slices.DeleteFunc(slices.Clone(plan.Measures), func(text string) bool {
				measures, err := models.Measures(sample, []string{text})
				return err != nil || !measures[0].Offer.Unstable
			})
		}
	}
	return plan, nil
}

// Len is the number of rows.
func (p *Plan) Len() int { return len(p.Subjects) * p.Grid.Len() }

// sample finds a valid model among points spread over the whole grid, so that all shards get the same
// one. If they fail in different ways, valid points may lie between them, and the file's own
// parameters serve instead.
func (p *Plan) sample(subject Subject) (models.Model, error) {
	const mostProbes = 32
	size := p.Grid.Len()
	probes := min(size, mostProbes)
	var first error
	alike := true
	for i := range probes {
		index := int(int64(i) * int64(size-1) / int64(max(probes-1, 1)))
		model, err := subject.read(p.parameters(p.Grid.At(index)))
		if err == nil {
			return model, nil
		}
		if first == nil {
			first = err
		}
		alike = alike && err.Error() == first.Error()
	}
	if !alike && probes < size {
		if model, err := subject.read(nil); err == nil {
			return model, nil
		}
	}
	return nil, first
}

func (p *Plan) parameters(point []grid.Value) map[string]string {
	parameters := make(map[string]string, len(point))
	for i, value := range point {
		parameters[p.Grid[i].Parameter] = value.Formula
	}
	return parameters
}
