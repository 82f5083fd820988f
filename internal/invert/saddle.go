package invert

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// A site is a point on the real axis: y steps of 1/T from the edge of the region in which the
// transform of the side converges. Sites are few, so that nearby x choose the same one.
type site struct {
	side  side
	level level
	y     int64
}

// A saddle is a site at which Chernoff's bound on the probability is about least.
type saddle struct {
	site
	// height is log2 of that bound, and -Inf if the probability is 0.
	height float64
	// outweighed says that the upper side was passed over, because of mass far beyond the point.
	outweighed bool
}

const (
	// slackBits is how far above the least height a site may be.
	slackBits = 4
	// leastExponent is log2 of the least probability that the numbers hold with room to work in.
	leastExponent = -(1 << 30) * 1.9
)

var errTooSmall = spec.Invalid("", "the probability is below the limit of 1e-600000000; ask for a less extreme point, or for the decay rate")

// A rangeError says that the probability of a side is too small for the numbers.
type rangeError struct {
	side side
	error
}

func (e rangeError) Unwrap() error { return e.error }

// position returns the point of a site. The odd fraction avoids removable singularities.
func (pl *plane) position(at site) num.Number {
	offset := pl.p.Int(int(at.y)).Add(pl.p.Float(0.0731)).Quo(at.level.halfPeriod(pl.p))
	switch {
	case at.side == lower:
		return offset
	case pl.decay.IsInf():
		return offset.Neg()
	}
	return offset.Sub(pl.decay)
}

// height returns log2 of the bound at a site, or +Inf if the transform is out of range there.
func (pl *plane) height(ctx context.Context, at site, x num.Number) (float64, error) {
	s := pl.position(at)
	logarithm, known := pl.probes[at]
	if !known {
		f, err := pl.at(ctx, s)
		if err != nil && !errors.Is(err, errOverflow) && (at.y == 1 || ctx.Err() != nil) {
			return 0, err
		}
		logarithm = pl.p.Inf()
		if err == nil {
			logarithm = pl.logBound(at, s, f.Re())
		}
		if pl.probes == nil {
			pl.probes = map[site]num.Number{}
		}
		pl.probes[at] = logarithm
	}
	if !logarithm.IsFinite() {
		return math.Inf(1), nil
	}
	return log2Exp(logarithm.Add(s.Mul(x))), nil
}

// logBound is the logarithm of the bound at x = 0. For a tail it leaves out the atom at 0, which
// would hide a light load, but not the rounding error that the atom leaves behind.
func (pl *plane) logBound(at site, s, f num.Number) num.Number {
	if f.Sign() <= 0 {
		return pl.p.Inf()
	}
	if at.side == lower || pl.decay.IsInf() {
		return f.Log()
	}
	rest := f.AddInt(-1).Abs().Add(pl.p.Int(1).Ldexp(-pl.p.Bits()))
	bound := rest.Quo(pl.divisor(s).Abs()).MulInt(int(at.y)).Quo(at.level.halfPeriod(pl.p)).Log()
	if pl.lattice {
		return bound.Sub(s) // P(X >= x) is the tail at x - 1
	}
	return bound
}

// choose finds the saddle of P(X <= x) if that is small, and else that of P(X >= from). The upper
// sites tilt by at least 1/T, which magnifies mass far beyond T; the lower side serves then too.
func (pl *plane) choose(ctx context.Context, l level, x, from num.Number) (saddle, error) {
	const small, magnified = -3, 16
	below, err := pl.descend(ctx, lower, l, x)
	if err != nil || below.height < small {
		return below, err
	}
	if !pl.decay.IsInf() && pl.decay.Mul(x).Log2() > float64(pl.p.Bits())*3/4 {
		if pl.pastRange(ctx, x) {
			return below, pl.outOfRange(upper)
		}
		below.outweighed = true
		return below, ctx.Err()
	}
	above, err := pl.descend(ctx, upper, l, from)
	switch {
	case err == nil && above.height > below.height+magnified:
		below.outweighed = true
		return below, nil
	case err == nil && math.IsInf(above.height, 1):
		err = errOverflow
	}
	return above, err
}

// pastRange reports whether Chernoff's bound puts the tail at x below the range of the numbers. The
// decay rate alone does not: there may be a mode beyond x.
func (pl *plane) pastRange(ctx context.Context, x num.Number) bool {
	for _, tilt := range []num.Number{pl.decay.Mul(pl.p.Float(0.47)), x.Inv().Ldexp(33)} {
		if tilt.Cmp(pl.decay) >= 0 {
			continue
		}
		if f, err := pl.at(ctx, tilt.Neg()); err == nil && f.Log2()-log2Exp(tilt.Mul(x)) < leastExponent {
			return true
		}
	}
	return false
}

func (pl *plane) outOfRange(of side) error {
	if pl.p == num.Float64() {
		return rangeError{of, fmt.Errorf("the probability is below the range of float64: %w", num.ErrPrecision)}
	}
	return rangeError{of, errTooSmall}
}

// descend finds the saddle of one side, doubling y for as long as the height falls.
func (pl *plane) descend(ctx context.Context, of side, l level, x num.Number) (saddle, error) {
	const flat, farthest = 1e-10, 1 << 60
	var path []saddle
	for y := int64(1); ; y *= 2 {
		at := site{of, l, y}
		height, err := pl.height(ctx, at, x)
		if err != nil {
			return saddle{}, err
		}
		n := len(path)
		path = append(path, saddle{site: at, height: height})
		switch {
		case y == farthest || height < leastExponent || n > 0 && math.IsInf(height, 1) && !math.IsInf(path[n-1].height, 1):
			if found, settled, err := pl.runOff(ctx, path); settled {
				return found, err
			}
		case n == 0 || math.IsInf(height, 1) || height < path[n-1].height-flat:
			if of == upper || !math.IsInf(height, 1) {
				continue
			}
		}
		return pl.refine(ctx, path, x)
	}
}

// runOff judges a descent that left the range of the numbers. A height that falls in proportion to
// y all the way belongs to a point outside the support.
func (pl *plane) runOff(ctx context.Context, path []saddle) (found saddle, settled bool, err error) {
	if n := len(path); math.IsInf(path[n-1].height, 1) {
		path = path[:n-1]
	}
	n := len(path)
	if n == 0 {
		return saddle{}, false, nil
	}
	found = path[n-1]
	if n > 16 && found.height < -(1<<16) && math.Abs(found.height/path[n-2].height-2) < 1e-3 && pl.hasEdge(ctx, found.site) {
		found.height = math.Inf(-1)
		return found, true, nil
	}
	return found, found.height < leastExponent/2, pl.outOfRange(found.side)
}

// hasEdge reports whether ln F is linear in s far beyond a site, as it is if the support ends.
func (pl *plane) hasEdge(ctx context.Context, at site) bool {
	const far, doublings = 1 << 22, 200
	if at.side == upper && !pl.decay.IsInf() {
		return false
	}
	s := pl.position(at)
	for range doublings {
		near, err := pl.at(ctx, s.Ldexp(-1))
		if err != nil {
			return false
		}
		if math.Abs(near.Log2()) > far {
			f, err := pl.at(ctx, s)
			return err == nil && math.Abs(f.Log2()/near.Log2()-2) < 1e-3
		}
		s = s.Ldexp(1)
	}
	return true
}

// refine narrows the last three sites of a descent until they are nearly level.
func (pl *plane) refine(ctx context.Context, path []saddle, x num.Number) (saddle, error) {
	n := len(path)
	left, best, right := path[max(n-3, 0)], path[max(n-2, 0)], path[n-1]
	for max(left.height, right.height) > best.height+slackBits && right.y-left.y > 2 {
		probe := best
		if probe.y = (best.y + right.y) / 2; best.y-left.y > right.y-best.y {
			probe.y = (left.y + best.y) / 2
		}
		var err error
		if probe.height, err = pl.height(ctx, probe.site, x); err != nil {
			return saddle{}, err
		}
		switch {
		case probe.height < best.height && probe.y < best.y:
			best, right = probe, best
		case probe.height < best.height:
			left, best = best, probe
		case probe.y < best.y:
			left = probe
		default:
			right = probe
		}
	}
	return pl.reuse(ctx, best, path, x)
}

// reuse returns a site that is nearly as good as the best: one that has nodes already, or else the
// one nearest the edge, where transforms are at their most accurate.
func (pl *plane) reuse(ctx context.Context, best saddle, path []saddle, x num.Number) (saddle, error) {
	for _, at := range pl.sites {
		if at.side == best.side && at.level == best.level && at.y/4 <= best.y {
			if height, err := pl.height(ctx, at, x); err != nil || height <= best.height+slackBits {
				return saddle{site: at, height: height}, err
			}
		}
	}
	for _, earlier := range path {
		if earlier.height <= best.height+slackBits/2 {
			return earlier, nil
		}
	}
	return best, nil
}
