package invert

import (
	"context"
	"fmt"
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// An outward expands a transform at the distance x from its origin, in the direction in which it
// grows: F(-x - u) for a time, P(1 + x + u) for a count. All its coefficients are positive, so by
// Pringsheim's theorem its nearest singularity lies straight ahead.
type outward func(x num.Number, order int) series.Series

// leastOrder is the shortest series that shows a singularity.
const leastOrder = 10

var errNoSingularity = fmt.Errorf("the search for the transform's first singularity does not settle: %w", num.ErrPrecision)

// firstSingularity returns the distance to the first singularity, which may be 0 or infinite.
// fence is the distance to one that is known, or infinite.
func firstSingularity(ctx context.Context, p num.Precision, fence num.Number, expand outward) (reading, error) {
	r, err := walkOut(ctx, p, fence, expand)
	if err == nil && !fence.IsInf() && (r.value.Cmp(fence) >= 0 || r.value.Sub(fence).Log2() < r.err+2) {
		r = rounded(upper, fence)
	}
	return r, err
}

// walkOut follows the real axis, in steps that stay inside the disc of convergence, until it has
// located a singularity or passed the fence.
func walkOut(ctx context.Context, p num.Precision, fence num.Number, expand outward) (reading, error) {
	const steps, carefulSteps, endless, overflowing = 800, 20, 48, 1 << 24
	order := min(p.Bits()/2, 256)
	x, f := p.Int(0), expand(p.Int(0), order)
	if f.Err() != nil || f.Order() < order {
		return none(p, upper), ctx.Err()
	}
	best, sightings, scale := reading{value: x, err: math.Inf(1)}, 0, -f.Coef(1).Log2()
	for range steps {
		if err := ctx.Err(); err != nil {
			return reading{}, err
		}
		ahead, step := survey(f, x)
		size := f.Value().Log2()
		if ahead.bits() > 5 {
			seen := reading{value: x.Add(ahead.value), err: max(ahead.err, rounded(upper, x.Add(ahead.value)).err+4)}
			if seen.value.Sub(best.value).Log2() > max(seen.err, best.err)+2 {
				best, sightings = seen, 0
			}
			if sightings++; seen.err < best.err {
				best = seen
			}
			if sightings > carefulSteps && best.bits() > 0.8*float64(p.Bits()) || ahead.value.Log2() < x.Log2()-0.8*float64(p.Bits()) {
				return best, nil
			}
			// A pole with a tiny residue shows only from close by, so the first steps are short: one
			// of them ends four times nearer to it than to the singularity in sight.
			if step = ahead.value.Ldexp(-2); sightings > carefulSteps {
				left := min(-2, max(ahead.value.Log2()-x.Log2(), 3-ahead.bits(), -float64(p.Bits())/4))
				step = ahead.value.Sub(ahead.value.Ldexp(int(left)))
			}
		} else if step.IsZero() || x.Log2() > scale+endless+float64(p.Bits()) || size > overflowing || p == num.Float64() && size > 300 {
			if sightings > 0 && x.Cmp(best.value) < 0 {
				return best, nil
			}
			if size > overflowing && looming(f) {
				return reading{}, errNoSingularity
			}
			return reading{value: p.Inf(), err: math.Inf(-1)}, nil
		}
		if x.Add(step).Cmp(fence) >= 0 {
			return rounded(upper, fence), nil
		}
		next, moved := advance(expand, f, x, step)
		switch {
		case moved.IsZero() && sightings > 0:
			return best, nil
		case moved.IsZero():
			return reading{}, errNoSingularity
		}
		f, x = next, x.Add(moved)
	}
	if sightings > 0 && x.Cmp(best.value) < 0 {
		return best, nil
	}
	if sightings == 0 && x.Log2() > scale+endless && !looming(f) {
		// A polynomial of high degree allows only short steps, and grows too slowly to overflow.
		return reading{value: p.Inf(), err: math.Inf(-1)}, nil
	}
	return reading{}, errNoSingularity
}

// looming reports whether the first coefficients of ln f are those of a singularity. One of very
// high order makes f overflow, and cancels the later coefficients, until the precision is higher.
func looming(f series.Series) bool {
	const order = 4
	logarithm := f.Truncate(order).Log()
	ratio := func(k int) num.Number { return logarithm.Coef(k).Quo(logarithm.Coef(k - 1)).Re().MulInt(k) }
	first, second := ratio(order-1).Sub(ratio(order-2)), ratio(order).Sub(ratio(order-1))
	return first.Sign() > 0 && second.Sub(first).Log2() < first.Log2()-16
}

// advance takes the step, or as much of it as leads to a point where the transform still grows.
func advance(expand outward, f series.Series, x, step num.Number) (series.Series, num.Number) {
	const halvings = 3
	for range halvings {
		next := expand(x.Add(step), f.Order())
		if next.Err() == nil && next.Order() == f.Order() && next.Coefs().IsFinite() && next.Coef(1).Sign() > 0 &&
			next.Value().Sub(f.Value()).Log2() > next.Value().Im().Log2()+8 && next.Value().Cmp(f.Value()) > 0 {
			return next, step
		}
		step = step.Mul(x.Precision().Float(0.47))
	}
	return f, x.Precision().Int(0)
}

// survey returns the distance to the singularity ahead, with no accuracy if none is in sight, and
// a step that is safe. The logarithm shows an essential singularity as a pole, and it sees further
// when the transform grows fast.
func survey(f series.Series, x num.Number) (ahead reading, step num.Number) {
	p := f.Precision()
	f = f.Scale(f.Value().Inv())
	noise := float64(2*noiseMargin - p.Bits())
	n := 0
	for n < f.Order() && f.Coef(n+1).Sign() > 0 {
		// Rounding makes a faint pole of every removable singularity.
		if n > 1 && f.Coef(n+1).Log2()+float64(n+1)*f.Coef(n).Quo(f.Coef(n+1)).Log2() < noise {
			break
		}
		n++
	}
	if n == 0 {
		return reading{value: p.Int(0)}, p.Int(0)
	}
	ahead, step = ratioTest(f.Truncate(n)), f.Coef(n-1).Quo(f.Coef(n)).Re().Ldexp(-2)
	logarithm, m := f.Truncate(n).Log(), 0
	for m < n && logarithm.Coef(m+1).Log2() > f.Coef(m+1).Log2()+noise+float64(m) {
		m++
	}
	for k := m; k >= leastOrder; k /= 2 {
		// Low orders have less rounding error, but must not contradict what high ones see.
		other := ratioTest(logarithm.Truncate(k))
		if other.bits() > max(5, ahead.bits()) && (ahead.bits() <= 5 && k == m || other.value.Sub(ahead.value).Log2() < ahead.err+2) {
			ahead = other
		}
	}
	reach := x.Log2()
	if m >= 4 {
		far := max(logarithm.Coef(m).Log2(), logarithm.Coef(m-1).Log2()-step.Log2()-8)
		reach = (max(logarithm.Coef(m/2).Log2(), logarithm.Coef(m/2+1).Log2()+step.Log2())-far)/float64(m-m/2) - 2
	}
	if reach = min(reach, max(x.Log2(), step.Log2()+2)); reach > step.Log2()+1 {
		step = step.Ldexp(int(reach - step.Log2()))
	}
	return ahead, step
}

// ratioTest fits the last coefficients to (r - u)^-α, for which k c[k]/c[k-1] rises by 1/r at
// each k, and returns r.
func ratioTest(f series.Series) reading {
	n, unseen := f.Order(), reading{value: f.Precision().Int(0)}
	if n < leastOrder {
		return unseen
	}
	ratio := func(k int) num.Number { return f.Coef(k).Quo(f.Coef(k - 1)).Re().MulInt(k) }
	radius := func(k int) num.Number { return ratio(k).Sub(ratio(k - 1)).Inv() }
	r := radius(n)
	if !r.IsFinite() || r.Sign() <= 0 || ratio(n).Sign() <= 0 || r.Mul(ratio(n)).Float64() > float64(3*n) {
		return unseen
	}
	change := max(r.Sub(radius(n-1)).Log2(), r.Sub(radius(n-2)).Log2()) + math.Log2(float64(n))
	if math.IsNaN(change) {
		return unseen
	}
	return reading{value: r, err: max(change, rounded(upper, r).err)}
}
