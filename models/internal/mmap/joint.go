package mmap

import (
	"context"

	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// Joint returns a model whose one measure, "transform", is the joint transform of a busy period's
// length and counts at s and z. k and j are as for fundamental_period, or both 0 for an arbitrary period.
func (q *Queue) Joint(k, j int, s num.Exact, z []num.Exact) models.Model { return joint{q, k, j, s, z} }

type joint struct {
	*Queue
	k, j int
	s    num.Exact
	z    []num.Exact
}

func (m joint) Info() models.Info {
	info := m.Queue.Info()
	info.Offers, info.Summary = []models.Offer{{Pattern: "transform"}}, []string{"transform"}
	for _, x := range append([]num.Exact{m.s}, m.z...) {
		info.Bits = max(info.Bits, x.Bits())
	}
	return info
}

func (m joint) At(p num.Precision, _ models.Solution) models.Solution {
	return jointSolution{m, &solution{stream: m.rounded(p)}}
}

type jointSolution struct {
	model joint
	so    *solution
}

func (js jointSolution) Quantity(ctx context.Context, _ models.Selector) (models.Quantity, error) {
	m, so := js.model, js.so
	if err := so.findIdle(ctx); err != nil {
		return models.Quantity{}, err
	}
	start := so.arbitraryStart()
	if m.k > 0 || m.j > 0 {
		var err error
		if start, err = so.givenStart(m.k, m.j); err != nil {
			return models.Quantity{}, err
		}
	}
	value := (&period{solution: so, start: start}).transform(ctx, point(m.s.At(so.p)), func(u series.Series) []series.Series {
		marks := make([]series.Series, len(m.z))
		for k, z := range m.z {
			marks[k] = u.Constant(z.At(u.Precision()))
		}
		return marks
	})
	if err := value.Err(); err != nil {
		return models.Quantity{}, err
	}
	return models.ScalarOf(value.Value().Re()), nil
}
