package batchrenewal

import (
	"context"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// arrivalsPerService counts the arrivals during a service. After a first batch, each further one
// beats the service with probability ω = F(μ). The chance of a first follows from the mean, H(1):
// every customer arrives during a service unless its batch finds the system empty.
func (s *solution) arrivalsPerService(ctx context.Context, l *ladder) (models.Quantity, error) {
	omega, err := s.gapAt(s.rate(s.p))
	if err != nil {
		return models.Quantity{}, err
	}
	one, sizes := s.p.Int(1), s.sizes(s.p)
	first := l.heights.Sum().Mul(one.Sub(omega)).Quo(s.meanBatch.At(s.p))
	transform := func(z series.Series) series.Series {
		batch := series.Polynomial(sizes, z)
		return batch.Div(batch.Scale(omega.Neg()).Plus(one)).Scale(first.Mul(one.Sub(omega))).Plus(one.Sub(first))
	}
	decay := func() (num.Number, error) { return s.growthTo(ctx, omega.Inv()) }
	return s.unbounded(transform, decay), nil
}

// growthTo returns the t at which B(e^t) reaches a value above 1.
func (m *Model) growthTo(ctx context.Context, value num.Number) (num.Number, error) {
	if !value.IsFinite() {
		return value, errTooLight
	}
	p, target := value.Precision(), value.Log()
	return chain.Crossing(ctx, func(t num.Number) (num.Number, error) {
		return m.sizes(p).Polynomial(t.Exp()).Log().Sub(target), nil
	}, target.QuoInt(m.largest), p.Inf())
}

// uncorrelated is the correlation at a lag of independent variables.
func (s *solution) uncorrelated(lag int) models.Quantity {
	value := s.p.Int(0)
	if lag == 0 {
		value = s.p.Int(1)
	}
	return models.EstimateOf(num.Estimate{Value: value, Exact: true})
}

// interarrivalVariance returns the variance of the time between two customers, which is 0 within
// a batch, in units of its squared mean. It is an error if such times have no correlation.
func (s *solution) interarrivalVariance() (num.Number, error) {
	f := s.config.Interarrival.LST(series.Variable(s.p.Int(0), 2))
	least, greatest, bounded := law.Bounds(s.config.Interarrival)
	switch {
	case f.Err() != nil:
		return num.Number{}, f.Err()
	case f.Order() < 2:
		return num.Number{}, spec.Invalid("", "the interarrival times have an infinite variance, and so no correlation")
	case s.largest == 1 && bounded && least.Cmp(greatest) == 0:
		return num.Number{}, spec.Invalid("", "all interarrival times are equal, so they have no variance and no correlation")
	}
	return f.Coef(2).Ldexp(1).Quo(f.Coef(1).PowInt(2)).Mul(s.meanBatch.At(s.p)).AddInt(-1), nil
}

// interarrivalAutocorrelation is (ν u_n - 1) over that variance, where ν is the mean size and u_n
// the probability that the n-th customer after the first of a batch is a first again.
func (s *solution) interarrivalAutocorrelation(ctx context.Context, lag int) (models.Quantity, error) {
	variance, err := s.interarrivalVariance()
	if err != nil || lag == 0 || s.largest == 1 {
		return s.uncorrelated(lag), err
	}
	// Σ (ν u_n - 1) z^n = ((T(z) - T(1))/(z - 1))/T(z), with T(z) = Σ P(size > n) z^n. As the
	// limit is gone from this form, its terms keep their digits while they fall.
	beyond := s.beyond(s.p)
	excess, err := fractionTerm(ctx, tailSums(beyond), beyond, lag)
	return models.ScalarOf(excess.Quo(variance)), err
}

// fractionTerm returns the coefficient of z^n in a/b, by halving n (Bostan and Mori, 2021):
// a(z) b(-z) over b(z) b(-z) has an even denominator.
func fractionTerm(ctx context.Context, a, b num.Vector, n int) (num.Number, error) {
	for ; n > 0; n /= 2 {
		if err := ctx.Err(); err != nil {
			return num.Number{}, err
		}
		mirror := b.Clone()
		for k := 1; k < b.Len(); k += 2 {
			mirror.Set(k, b.At(k).Neg())
		}
		a, b = everyOther(a.Convolve(mirror, 2*b.Len()), n%2), everyOther(b.Convolve(mirror, 2*b.Len()), 0)
	}
	return a.At(0).Quo(b.At(0)), nil
}

func everyOther(v num.Vector, from int) num.Vector {
	half := v.Precision().Vector(v.Len() / 2)
	for k := range half.Len() {
		half.Set(k, v.At(2*k+from))
	}
	return half
}
