package semimarkov

import (
	"context"
	"sync"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// periodServed returns the number of customers of the counted type in a period.
func (s *solution) periodServed(ctx context.Context, period period, counted int) (models.Quantity, error) {
	if s.types() == 1 {
		counted = everyType
	}
	if !period.whole() && s.gainOf(period.first).most == 0 {
		if counted == everyType || counted == period.first {
			return s.constantCount(1)
		}
		return s.constantCount(0)
	}
	d, err := s.descent(ctx, period, 1)
	if err != nil {
		return models.Quantity{}, err
	}
	d.weights = func(w, z series.Series) series.Matrix { return marked(s.arrivals(w), counted, z) }
	var options []pgf.Option
	if counted == everyType {
		options = append(options, pgf.WithMin(s.fewest(period)))
	}
	outer := func(z num.Number) (num.Number, error) { return s.roomFor(z, counted) }
	if radius, _ := law.Radius(s.batch, s.p); s.growsFrom(everyType) || period.whole() && !radius.IsInf() {
		find := sync.OnceValues(func() (branch, error) { return s.servedBranch(ctx, period, counted) })
		options = append(options, pgf.WithDecay(s.decayOption(find)))
		outer = func(num.Number) (num.Number, error) {
			b, err := find()
			return b.radius, err
		}
	}
	d.radius = func(z num.Number) (num.Number, error) {
		if z.Abs().Cmp(s.p.Int(1)) <= 0 {
			return s.p.Int(1), nil
		}
		return outer(z)
	}
	return models.CountOf(pgf.NewVariable(s.p, d.transform, options...)), nil
}

// servedGrowth returns -ln z for the z that makes w = e^t the largest zero of wI - Δ(z) A(w).
func (s *solution) servedGrowth(counted int) chain.Function {
	if counted == everyType {
		return s.growth
	}
	return func(t num.Number) (num.Number, error) {
		weight, err := firstReturn(s.tilted(t), counted)
		return weight.Log(), err
	}
}

func (s *solution) servedBranch(ctx context.Context, period period, counted int) (branch, error) {
	if !period.whole() && !s.growsFrom(period.first) {
		return branch{}, spec.Invalid("", "too few customers can arrive in this period for the method that finds its distribution; ask for its moments")
	}
	limit, err := s.queueDecay(ctx, period.whole())
	if err != nil {
		return branch{}, err
	}
	at, least, err := chain.ConvexMinimum(ctx, s.servedGrowth(counted), s.countScale(s.fine()), limit)
	if err != nil {
		return branch{}, err
	}
	return branch{least.Neg(), at.Exp()}, nil
}

// roomFor returns a radius for |z| > 1 where the arrivals cannot outrun the services, so that
// there is no further zero to meet.
func (s *solution) roomFor(z num.Number, counted int) (num.Number, error) {
	const doublings = 12
	t := s.fine().Int(1)
	for range doublings {
		growth, err := s.servedGrowth(counted)(t)
		if err != nil || growth.Add(z.Abs().Log()).Sign() < 0 {
			return t.Exp(), err
		}
		t = t.Ldexp(1)
	}
	return t, series.ErrPole
}
