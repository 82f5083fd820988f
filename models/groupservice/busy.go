package groupservice

import (
	"context"
	"math"
	"slices"

	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// A busyPeriod is the length of a busy period, or the number served in it. It begins with a group
// of one, and moves among the services that leave nobody waiting until none follows. With time
// discounted by s, or each arrival by z, the ladders of the discounted R give those moves.
type busyPeriod struct {
	*levels
	served bool
}

// discounts returns s and z for the argument of the transform.
func (t busyPeriod) discounts(at num.Number) (s, z num.Number) {
	if t.served {
		return t.p.Int(0), at
	}
	return at, t.p.Int(1)
}

// rateAt returns the discounted R.
func (t busyPeriod) rateAt(ctx context.Context, at num.Number) (rate, error) {
	s, z := t.discounts(at)
	if s.IsZero() && z.AddInt(-1).IsZero() {
		return t.rate, nil
	}
	stretches, err := t.discounted(s, z)
	if err != nil {
		return rate{}, err
	}
	e := equation{stretch: stretches[t.largest()-1], b: t.largest()}
	full, err := e.solve(ctx, t.guess(ctx, e, z))
	if err != nil {
		return rate{}, err
	}
	return complete(ctx, stretches, full)
}

// guess returns a start for a discounted equation. In heavy traffic a discount d moves y by up to
// √d, and Newton's method would take a step for each bit from 0 down to that. So a slight discount
// starts from the stationary y, lowered by well more than √d to stay with the minimal solution.
// The same holds near each b-th root of unity, since turning z by one turns y with it.
func (t busyPeriod) guess(ctx context.Context, e equation, z num.Number) matrix.Matrix {
	const marginBits = 8
	plain, full := t.full()
	turn := t.p.Int(1)
	if k := int(math.Round(z.Arg().Float64() * float64(e.b) / (2 * math.Pi))); k != 0 {
		turn = t.p.RootOfUnity(k+e.b, e.b)
	}
	discount := max(e.last.Sub(plain.last.Scale(turn)).Log2()-plain.last.Log2(), -float64(t.p.Bits()))
	if lowering := int(discount/2) + marginBits; lowering < -roughBits/2 {
		return full.y.Scale(turn.Sub(turn.Ldexp(lowering)))
	}
	return e.guess(ctx)
}

func (t busyPeriod) transform(ctx context.Context, x series.Series) series.Series {
	busy, idle, err := t.moves(ctx, t.p.Round(x.Value()), x.Order())
	if err != nil {
		return series.Failed(err)
	}
	openings := t.openings()
	start := matrix.New(t.p, 1, busy.Rows())
	start.SetBlock(0, 0, matrix.Row(openings.Scale(openings.Sum().Inv())))
	stays := series.ConstantMatrix(t.identity(busy.Rows()), x.Order()).Sub(busy)
	taylor := stays.SolveLeft(series.ConstantMatrix(start, x.Order())).Mul(idle).Sum()
	if taylor.Err() != nil {
		return taylor
	}
	transform := series.New(taylor.Coefs().Round(x.Precision())).Compose(x)
	if t.served {
		return transform.Mul(x)
	}
	return transform
}

// moves returns the Taylor series at a point of the two matrices of [successors].
func (t busyPeriod) moves(ctx context.Context, at num.Number, order int) (busy, idle series.Matrix, err error) {
	if err := t.checkMemory(order); err != nil {
		return busy, idle, err
	}
	r, err := t.rateAt(ctx, at)
	if err != nil {
		return busy, idle, err
	}
	busyTerms, idleTerms := make([]matrix.Matrix, order+1), make([]matrix.Matrix, order+1)
	busyTerms[0], idleTerms[0] = r.successors()
	if order > 0 {
		ladders, err := t.expand(ctx, r, at, order)
		if err != nil {
			return busy, idle, err
		}
		for n := 1; n <= order; n++ {
			busyTerms[n], idleTerms[n] = successors(t.largest(), func(size, k int) matrix.Matrix { return ladders[size-1].ends[k].term(n) })
		}
	}
	return series.NewMatrix(busyTerms...), series.NewMatrix(idleTerms...), nil
}

// checkMemory refuses an order whose ladders and moves would not fit.
func (t busyPeriod) checkMemory(order int) error {
	const copies, overhead = 4, 16
	size, entries := int64(t.largest()*t.phases()), int64(0)
	for _, s := range t.stretches {
		n := int64(s.next.Rows())
		entries += size*(n+copies*int64(t.phases())) + 2*n*n
	}
	if bytes := entries * int64(order) * int64(t.p.Bits()/8+overhead); bytes > limits.Memory {
		return spec.Invalid("", "order %d of a busy period with groups of %d is beyond the limit of %d MiB; ask for a lower order",
			order, t.largest(), limits.Memory>>20)
	}
	return nil
}

// expand returns the ladders of r as Taylor series.
func (t busyPeriod) expand(ctx context.Context, r rate, at num.Number, order int) ([]*ladderSeries, error) {
	b := t.largest()
	last, full := r.full()
	derivative, err := equation{stretch: last, b: b}.derivative(full)
	if err != nil {
		return nil, err
	}
	derivatives := append(slices.Clone(r.derivatives), derivative)
	ladders := make([]*ladderSeries, b)
	for j := b - 1; j >= 0; j-- {
		terms, err := t.stretchTerms(t.services[j], at, order)
		if err != nil {
			return nil, err
		}
		ladders[j] = newLadderSeries(terms, b, order)
		if err := ladders[j].solve(ctx, r.ladders[j].y, derivatives[j], ladders[b-1].ends); err != nil {
			return nil, err
		}
	}
	return ladders, nil
}

// stretchTerms returns the Taylor coefficients of a stretch, without those that are 0.
func (t busyPeriod) stretchTerms(v service, at num.Number, order int) ([]stretch, error) {
	s, z := t.discounts(at)
	g, err := v.occupancy(s)
	if err != nil {
		return nil, err
	}
	reach := g.Solve(beside(v.trigger, v.finish))
	terms := []stretch{v.stretchOf(reach, z)}
	if t.served {
		slope, zero := v.stretchOf(reach, t.p.Int(1)), t.p.Int(0)
		slope.first, slope.none = slope.first.Scale(zero), slope.none.Scale(zero)
		return append(terms, slope), nil
	}
	for range order {
		reach = g.Solve(reach).Neg()
		terms = append(terms, v.stretchOf(reach, z))
	}
	return terms, nil
}
