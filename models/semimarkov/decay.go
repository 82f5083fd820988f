package semimarkov

import (
	"context"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
)

// A tail decays at the rate at which the transform meets its first singularity on the real axis:
// a zero of the kernel if there is one, and else a singularity of a service time or a count.
// Counts are followed along z = e^t, and times along s = -t, where the equations are convex.

// fine is the precision for those equations, whose values are of the order of (1 - ρ)².
func (s *solution) fine() num.Precision {
	const guardBits = 32
	if s.infiniteLoad || s.slack().Sign() <= 0 {
		return s.p.Raised(guardBits)
	}
	return s.p.Raised(guardBits - 2*int(s.slack().Log2()))
}

func point(x num.Number) series.Series { return series.Constant(x, 0) }

// valueOf is the real value of a matrix, which is not finite where its series has failed.
func (s *solution) valueOf(m series.Matrix, p num.Precision) matrix.Matrix {
	if m.Err() != nil {
		return matrix.Ones(p, s.types(), s.types()).Scale(p.Inf())
	}
	return m.Coef(0).Re()
}

// tilted returns A(z)/z at z = e^t.
func (s *solution) tilted(t num.Number) matrix.Matrix {
	z := t.Exp()
	return s.valueOf(s.arrivals(point(z)), t.Precision()).Scale(z.Inv())
}

// growth returns the logarithm of the Perron root of A(z)/z at z = e^t.
func (s *solution) growth(t num.Number) (num.Number, error) {
	root, err := chain.Perron(s.tilted(t))
	if err != nil {
		return root, err
	}
	return root.Log(), nil
}

// serviceGrowth returns the Perron root of S(-t).
func (s *solution) serviceGrowth(t num.Number) (num.Number, error) {
	return chain.Perron(s.valueOf(s.weigh(s.serviceLaws(point(t.Neg()))), t.Precision()))
}

// batchGrowth returns λ(B(z) - 1).
func (s *solution) batchGrowth(z num.Number) num.Number {
	return batchGap(s.batch, point(z)).Value().Re().Neg().Mul(s.rate.At(z.Precision()))
}

// workGrowth is the kernel of the workload along s = -t: λ(B(σ) - 1) - t, with σ from serviceGrowth.
func (s *solution) workGrowth(t num.Number) (num.Number, error) {
	root, err := s.serviceGrowth(t)
	if err != nil || !root.IsFinite() {
		return root, err
	}
	return s.batchGrowth(root).Sub(t), nil
}

func lesser(a, b num.Number) num.Number {
	if b.Cmp(a) < 0 {
		return b
	}
	return a
}

// timeDecay and countDecay search for the rate of a distribution that does not know its own.
func timeDecay(ctx context.Context, p num.Precision, d lst.Distribution) (num.Number, error) {
	if rate, known := law.Decay(d, p); known {
		return rate, nil
	}
	rate, err := lst.Of(p, d).Decay(ctx)
	return rate.Value, err
}

func countDecay(ctx context.Context, p num.Precision, d pgf.Distribution) (num.Number, error) {
	if radius, known := law.Radius(d, p); known && radius.IsInf() {
		return radius, nil
	} else if known {
		return radius.Log(), nil
	}
	rate, err := pgf.Of(p, d).Decay(ctx)
	return rate.Value, err
}

// leastDecay returns the slowest decay among the given laws' service times or counts.
func (s *solution) leastDecay(ctx context.Context, p num.Precision, laws []int) (num.Number, error) {
	least, seen := p.Inf(), map[int]bool{}
	for _, d := range laws {
		if seen[d] {
			continue
		}
		var decay num.Number
		var err error
		if seen[d] = true; s.timed() {
			decay, err = timeDecay(ctx, p, s.services[d])
		} else {
			decay, err = countDecay(ctx, p, s.counts[d])
		}
		if err != nil {
			return least, err
		}
		least = lesser(least, decay)
	}
	return least, nil
}

// countLimit returns the t up to which the PGFs of the given laws' arrivals converge at e^t, and
// B too if withBatch is set.
func (s *solution) countLimit(ctx context.Context, p num.Precision, laws []int, withBatch bool) (num.Number, error) {
	limit, err := s.leastDecay(ctx, p, laws)
	if err != nil || limit.IsZero() {
		return limit, err
	}
	for _, d := range laws {
		withBatch = withBatch || s.timed() && s.gains[d].most > 0
	}
	if !withBatch {
		return limit, nil
	}
	batch, err := countDecay(ctx, p, s.batch)
	switch {
	case err != nil:
		return limit, err
	case !s.timed() || limit.IsInf():
		return lesser(limit, batch), nil
	}
	excess := func(t num.Number) (num.Number, error) { return s.batchGrowth(t.Exp()).Sub(limit), nil }
	return chain.Crossing(ctx, excess, s.meanBatch.At(p).Inv(), batch)
}

// timeLimit returns the t up to which B(S(-t)) converges.
func (s *solution) timeLimit(ctx context.Context, p num.Precision) (num.Number, error) {
	limit, err := s.leastDecay(ctx, p, s.links.laws(everyType))
	if err != nil || limit.IsZero() {
		return limit, err
	}
	batch, err := countDecay(ctx, p, s.batch)
	if err != nil || batch.IsZero() || batch.IsInf() {
		return lesser(limit, batch), err
	}
	excess := func(t num.Number) (num.Number, error) {
		root, err := s.serviceGrowth(t)
		if err != nil {
			return root, err
		}
		return root.Log().Sub(batch), nil
	}
	return chain.Crossing(ctx, excess, s.timeScale(p), limit)
}

// countScale and timeScale are rough sizes of the decay rates of the queue and the wait.
func (s *solution) countScale(p num.Precision) num.Number {
	return p.Round(s.slack()).Quo(s.meanBatch.At(p))
}

func (s *solution) timeScale(p num.Precision) num.Number {
	return p.Round(s.slack()).Mul(s.rate.Quo(s.load).At(p))
}

// queueDecay returns the decay rate of the queue at departures: the first zero of det M(z) beyond 1.
func (s *solution) queueDecay(ctx context.Context, withBatch bool) (num.Number, error) {
	p := s.fine()
	limit, err := s.countLimit(ctx, p, s.links.laws(everyType), withBatch)
	if err != nil || !s.growsFrom(everyType) {
		return limit, err
	}
	return chain.ConvexRoot(ctx, s.growth, s.countScale(p), limit)
}

// waitDecay returns the decay rate of the workload, the wait and the sojourn time.
func (s *solution) waitDecay(ctx context.Context) (num.Number, error) {
	p := s.fine()
	limit, err := s.timeLimit(ctx, p)
	if err != nil {
		return limit, err
	}
	return chain.ConvexRoot(ctx, s.workGrowth, s.timeScale(p), limit)
}

// typeDecay returns the decay rate of the number of type k: the t for which Δ(e^t)P has the radius
// of the whole queue's PGF as its Perron root.
func (s *solution) typeDecay(ctx context.Context, k int) (num.Number, error) {
	decay, err := s.queueDecay(ctx, true)
	if err != nil || decay.IsZero() {
		return decay, err
	}
	weight, err := firstReturn(s.probabilities(s.fine()).Scale(decay.Neg().Exp()), k)
	if err != nil {
		return weight, err
	}
	return weight.Log().Neg(), nil
}

// firstReturn sums the weights m of the paths from k to their first return to k. Dividing row k by
// it makes the Perron root 1.
func firstReturn(m matrix.Matrix, k int) (num.Number, error) {
	p, taboo := m.Precision(), m.Neg()
	if !m.IsFinite() {
		return p.Inf(), nil
	}
	taboo.SetBlock(0, k, matrix.New(p, m.Rows(), 1))
	paths, err := taboo.AddDiagonal(p.Int(1)).Solve(matrix.Column(m.Col(k)))
	if err != nil {
		return p.NaN(), err
	}
	return paths.At(k, 0), nil
}

// atPrecision adapts a rate that is found at the fine precision to a variable's option.
func (s *solution) atPrecision(rate func() (num.Number, error)) func() (num.Number, error) {
	return func() (num.Number, error) {
		value, err := rate()
		if err != nil {
			return s.p.NaN(), err
		}
		return s.p.Round(value), nil
	}
}
