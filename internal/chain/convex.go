package chain

import (
	"context"
	"fmt"
	"math"

	"github.com/qmoments/qmoments/num"
)

// A Function is a real function of t > 0. It may overflow to +Inf.
type Function func(t num.Number) (num.Number, error)

// ConvexRoot returns the positive root of a convex f that starts from f(0) = 0 downwards: the decay
// rate of a queue, if f is its cumulant equation. f exists below limit, which may be 0 or Inf,
// and is the answer if f stays negative. scale is a rough size of the root.
func ConvexRoot(ctx context.Context, f Function, scale, limit num.Number) (num.Number, error) {
	return Crossing(ctx, func(t num.Number) (num.Number, error) {
		y, err := f(t)
		if err != nil {
			return y, err
		}
		return y.Quo(t), nil
	}, scale, limit)
}

// ConvexMinimum returns the place and the value of the minimum of such an f: minus the decay rate
// of a busy period. If f falls for ever, they are Inf and -Inf.
func ConvexMinimum(ctx context.Context, f Function, scale, limit num.Number) (at, least num.Number, err error) {
	p := scale.Precision()
	if limit.IsZero() {
		return limit, limit, nil
	}
	at, err = Crossing(ctx, func(t num.Number) (num.Number, error) {
		reach := t
		if limit.IsFinite() && limit.Sub(t).Cmp(t) < 0 {
			reach = limit.Sub(t)
		}
		h := reach.Ldexp(-p.Bits() / 3)
		left, err := f(t.Sub(h))
		if err != nil {
			return left, err
		}
		right, err := f(t.Add(h))
		if err != nil || !right.IsFinite() {
			return right, err
		}
		return right.Sub(left).Quo(h), nil
	}, scale, limit)
	if err != nil || !at.IsFinite() {
		return at, p.Inf().Neg(), err
	}
	least, err = f(at)
	return at, least, err
}

// Crossing returns the t in (0, limit) at which an increasing g changes sign, or limit if g stays
// negative.
func Crossing(ctx context.Context, g Function, scale, limit num.Number) (num.Number, error) {
	if limit.IsZero() {
		return limit, nil
	}
	b := bracket{ctx: ctx, g: g}
	start := scale
	if limit.IsFinite() && start.Ldexp(1).Cmp(limit) > 0 {
		start = limit.Ldexp(-1)
	}
	bits := scale.Precision().Bits()
	for t, stride := start, 1; ; stride *= 2 {
		if err := b.probe(t); err != nil {
			return t, err
		}
		switch {
		case b.below.known && b.above.known:
			return b.narrow(bits)
		case stride > 2*bits && b.above.known:
			return t, fmt.Errorf("the decay rate is lost in rounding: %w", num.ErrPrecision)
		case stride > 2*bits:
			return limit, nil
		case b.above.known:
			t = t.Ldexp(-stride)
		case t.Ldexp(stride+1).Cmp(limit) < 0:
			t = t.Ldexp(stride)
		default:
			t = limit.Sub(limit.Ldexp(-min(stride+1, bits-4)))
		}
	}
}

// A bracket holds the nearest known points on either side of a crossing.
type bracket struct {
	ctx          context.Context
	g            Function
	below, above point
	// recent are the last two points, for the secant.
	recent [2]point
}

type point struct {
	t, g  num.Number
	known bool
}

func (b *bracket) probe(t num.Number) error {
	if err := b.ctx.Err(); err != nil {
		return err
	}
	g, err := b.g(t)
	if err != nil {
		return err
	}
	now := point{t, g.Re(), true}
	if b.recent = [2]point{b.recent[1], now}; g.IsFinite() && g.Sign() < 0 {
		b.below = now
	} else {
		b.above = now
	}
	return nil
}

// narrow takes secant steps, and bisects whenever one leaves the bracket or is not under half of
// the step before the last, as in Brent's method.
func (b *bracket) narrow(bits int) (num.Number, error) {
	steps := [2]float64{math.Inf(1), math.Inf(1)}
	for {
		low, high, last := b.below.t, b.above.t, b.recent[1]
		floor := high.Log2() - float64(bits-4)
		if high.Sub(low).Log2() < floor || last.g.IsZero() {
			return last.t, nil
		}
		first := b.recent[0]
		step := last.g.Mul(first.t.Sub(last.t)).Quo(last.g.Sub(first.g))
		t := last.t.Add(step)
		if step.IsFinite() && step.Log2() < floor && first.t.Sub(last.t).Log2() < floor+float64(bits)/2 {
			return t, nil
		}
		switch {
		case high.Cmp(low.Ldexp(2)) > 0:
			t = low.Mul(high).Sqrt()
		case !t.IsFinite() || t.Cmp(low) <= 0 || t.Cmp(high) >= 0 || step.Log2() > steps[0]-1:
			t = low.Add(high).Ldexp(-1)
		}
		steps = [2]float64{steps[1], t.Sub(last.t).Log2()}
		if err := b.probe(t); err != nil {
			return t, err
		}
	}
}
