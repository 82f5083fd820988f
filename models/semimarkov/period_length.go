package semimarkov

import (
	"context"
	"sync"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
)

// length returns the descent whose variable is s, and its branch point.
func (s *solution) length(ctx context.Context, period period) (*descent, func() (branch, error), error) {
	find := sync.OnceValues(func() (branch, error) {
		limit, err := s.timeLimit(ctx, s.fine())
		if err != nil || limit.IsZero() {
			return branch{limit, s.p.Int(1)}, err
		}
		at, least, err := chain.ConvexMinimum(ctx, s.workGrowth, s.timeScale(s.fine()), limit)
		if err != nil {
			return branch{}, err
		}
		radius, err := s.serviceGrowth(at)
		return branch{least.Neg(), radius}, err
	})
	d, err := s.descent(ctx, period, 0)
	d.weights = func(w, x series.Series) series.Matrix {
		return s.weigh(s.serviceLaws(x.Add(batchGap(s.batch, w).Scale(s.rate.At(w.Precision())))))
	}
	d.radius = func(x num.Number) (num.Number, error) {
		if x.Sign() >= 0 {
			return s.p.Int(1), nil
		}
		b, err := find()
		return b.radius, err
	}
	return d, find, err
}

// periodLength returns the length of a period.
func (s *solution) periodLength(ctx context.Context, period period) (models.Quantity, error) {
	if s.gainOf(period.first).most == 0 {
		return s.noTime()
	}
	d, find, err := s.length(ctx, period)
	if err != nil {
		return models.Quantity{}, err
	}
	decay := s.decayOption(find)
	if step, ok := s.latticeStep(); ok {
		width := step.At(s.p)
		shortest, _ := s.shortestService(period.first).Quo(step).Int()
		steps := pgf.NewVariable(s.p, func(z series.Series) series.Series {
			return d.transform(series.Variable(z.Value().Log().Quo(width).Neg(), z.Order())).Compose(z.Log().Scale(width.Inv().Neg()))
		}, pgf.WithMin(int64(shortest)*s.fewest(period)), pgf.WithDecay(func() (num.Number, error) {
			rate, err := decay()
			return rate.Mul(width), err
		}))
		return models.TimeOf(lst.Lattice(s.p, step, steps)), nil
	}
	options := append(s.kinks(), lst.WithDecay(decay), lst.WithAtom(d.atom), lst.WithSummands(s.services...))
	return models.TimeOf(lst.NewVariable(s.p, d.transform, options...)), nil
}

// atom returns the probability of a period without length: that of service times 0 for all who
// start it.
func (d *descent) atom() (num.Number, error) {
	f := make([]series.Series, len(d.services))
	for i, service := range d.services {
		f[i] = point(law.AtomAtZero(service, d.p))
	}
	atom := d.through(d.weigh(f).Coef(0))
	return atom.Value(), atom.Err()
}

// busyCycle returns an idle period and a busy period. They are independent, as the time until the
// next batch is of everything else.
func (s *solution) busyCycle(ctx context.Context) (models.Quantity, error) {
	if s.load.IsZero() {
		return s.idlePeriod()
	}
	d, find, err := s.length(ctx, busyPeriod)
	if err != nil {
		return models.Quantity{}, err
	}
	rate := s.rate.At(s.p)
	options := append(s.kinks(),
		lst.WithAtom(func() (num.Number, error) { return s.p.Int(0), nil }),
		lst.WithDecay(func() (num.Number, error) {
			decay, err := s.decayOption(find)()
			return lesser(decay, rate), err
		}))
	return models.TimeOf(lst.NewVariable(s.p, func(x series.Series) series.Series {
		return d.transform(x).Scale(rate).Div(x.Plus(rate))
	}, options...)), nil
}

func (s *solution) idlePeriod() (models.Quantity, error) {
	idle, err := lst.Exponential(num.Int(1).Quo(s.rate))
	if err != nil {
		return models.Quantity{}, err
	}
	return models.TimeOf(lst.Of(s.p, idle)), nil
}
