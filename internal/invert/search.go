package invert

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// A search looks for the place at which the cdf reaches a level.
type search struct {
	p num.Precision
	// side is that of the smaller probability at the quantile, and target is that probability.
	side   side
	target num.Number
	whole  bool // x is a count
	read   func(x num.Number) (reading, error)

	// below has a cdf under the level, and above has not.
	below, above point
}

// A point is a place that has been tried.
type point struct {
	x num.Number
	reading
	// sign is that of cdf - level, and 0 if the difference is within the error.
	sign  int
	tried bool
}

// tieBits is the precision from which two numbers that cannot be told apart are taken to be equal.
const tieBits = 320

// mayTie refuses a tie with q until the precision leaves no reasonable doubt. A run in float64 is
// unchecked anyway.
func mayTie(p num.Precision, q num.Exact) error {
	if p != num.Float64() && p.Bits() < tieBits+2*q.Bits() {
		return fmt.Errorf("the argument is too close to a value at which the answer jumps: %w", num.ErrPrecision)
	}
	return nil
}

func newSearch(p num.Precision, q num.Exact) (*search, error) {
	rest := num.Int(1).Sub(q)
	if q.Sign() <= 0 || rest.Sign() <= 0 {
		return nil, spec.Invalid("", "a quantile needs a level between 0 and 1, not %v; the 99th percentile is quantile:0.99", q)
	}
	if rest.Cmp(q) < 0 {
		return &search{p: p, side: upper, target: rest.At(p)}, nil
	}
	return &search{p: p, side: lower, target: q.At(p)}, nil
}

// miss returns log2 of the distance of a reading from the target.
func (s *search) miss(r reading) float64 { return r.on(s.side).value.Sub(s.target).Log2() }

// enough reports whether a reading is as accurate as a secant step can use.
func (s *search) enough(r reading) bool {
	miss := s.miss(r)
	return r.err < miss+max(min(-10, miss-s.target.Log2()), -40)
}

// sharp reports whether a reading is accurate enough for a tie with the target to mean something.
func (s *search) sharp(r reading) bool { return r.err < s.target.Log2()-float64(s.p.Bits())/4 }

// place compares a reading at x with the target.
func (s *search) place(x num.Number, r reading) point {
	margin := 2.0
	if s.whole {
		margin = noiseMargin
	}
	r = r.on(s.side)
	at := point{x: x, reading: r, tried: true}
	if s.miss(r) > max(r.err, rounded(s.side, s.target).err)+margin {
		if at.sign = r.value.Cmp(s.target); s.side == upper {
			at.sign = -at.sign
		}
	}
	return at
}

// try reads at x, and makes it an end of the bracket.
func (s *search) try(x num.Number) (point, error) {
	r, err := s.read(x)
	if tiny := (rangeError{}); errors.As(err, &tiny) {
		r, err = none(s.p, tiny.side), nil
	}
	if err != nil {
		return point{}, err
	}
	at := s.keep(s.place(x, r))
	if at.sign == 0 && at.why == "" && !s.sharp(at.reading) {
		return at, fmt.Errorf("the probabilities near the quantile are lost in rounding: %w", num.ErrPrecision)
	}
	return at, nil
}

func (s *search) keep(at point) point {
	if at.sign < 0 {
		s.below = at
	} else {
		s.above = at
	}
	return at
}

// bracket finds both ends, in steps that grow from a first guess.
func (s *search) bracket(x num.Number) error {
	const steps = 28
	factor := s.p.Float(1.15)
	for range steps {
		if s.whole {
			x = x.Floor()
		}
		if x.Log2() > float64(s.p.Bits())-2*noiseMargin && s.whole {
			break
		}
		at, err := s.try(x)
		switch {
		case err != nil || s.below.tried && s.above.tried:
			return err
		case at.sign < 0 && s.whole:
			x = x.Mul(factor).AddInt(1)
		case at.sign < 0:
			x = x.Mul(factor)
		case s.whole && x.IsZero():
			s.below = s.place(s.p.Int(-1), none(s.p, lower))
			return nil
		default:
			x = x.Quo(factor)
		}
		factor = factor.Mul(factor)
	}
	return fmt.Errorf("the quantile is out of reach: %w", num.ErrPrecision)
}

// narrow closes the bracket by secant steps on the logarithm of the probability, which is nearly
// linear in a tail, and by halving when they do not help. For a time it stops at a point that
// cannot be told from the quantile.
func (s *search) narrow() error {
	older, newer, halve := s.below, s.above, false
	for range 8*s.p.Bits() + 100 {
		width := s.above.x.Sub(s.below.x)
		if s.whole && width.Float64() <= 1 || !s.whole && (s.above.sign == 0 || width.Log2() < s.above.x.Log2()-aliasBits(s.p)) {
			return nil
		}
		x := s.secant(older, newer)
		if halve || !x.IsFinite() || x.Cmp(s.below.x) <= 0 || x.Cmp(s.above.x) >= 0 {
			x = s.middle()
		}
		if s.whole {
			if x = x.Floor(); x.Cmp(s.below.x) == 0 {
				x = x.AddInt(1)
			}
		}
		at, err := s.try(x)
		if err != nil {
			return err
		}
		halve = !halve && !(s.miss(at.reading) < s.miss(newer.reading)-1)
		older, newer = newer, at
	}
	return fmt.Errorf("the search for the quantile does not settle: %w", num.ErrPrecision)
}

func (s *search) secant(a, b point) num.Number {
	fa, fb := a.value.Sub(s.target), b.value.Sub(s.target)
	if a.bits() > 1 && b.bits() > 1 && a.value.Sign() > 0 && b.value.Sign() > 0 {
		fa, fb = a.value.Quo(s.target).Log(), b.value.Quo(s.target).Log()
	}
	return b.x.Sub(b.x.Sub(a.x).Mul(fb).Quo(fb.Sub(fa)))
}

func (s *search) middle() num.Number {
	if s.below.x.Sign() > 0 && s.above.x.Log2() > s.below.x.Log2()+2 {
		return s.below.x.Mul(s.above.x).Sqrt()
	}
	return s.below.x.Add(s.above.x).Ldexp(-1)
}

// guess returns the place at which Chernoff's bound, less its usual excess, meets the target. That
// takes only a few real values of the transform for each place tried.
func (s *search) guess(ctx context.Context, pl *plane) (num.Number, error) {
	const farthest = 1 << 16
	excess := func(l level) (float64, error) { // rises with l
		at, err := pl.descend(ctx, s.side, l, l.halfPeriod(s.p))
		if errors.Is(err, errTooSmall) || errors.Is(err, num.ErrPrecision) {
			at.height, err = math.Inf(-1), nil
		}
		if s.side == upper {
			return s.target.Log2() + math.Log2E - at.height, err
		}
		return at.height - s.target.Log2() - math.Log2E, err
	}
	start, least := level(0), level(-farthest)
	if pl.decay.Sign() > 0 && !pl.decay.IsInf() {
		start = levelOf(pl.decay.Inv())
	}
	if s.whole {
		start, least = max(start, leastLevel), leastLevel
	}
	var ends [2]level
	var excesses [2]float64
	var found [2]bool
	for l, stride := start, level(1); !found[0] || !found[1] || ends[1]-ends[0] > 1; stride *= 2 {
		e, err := excess(l)
		if err != nil || l <= least && e >= 0 || stride > farthest && (!found[0] || !found[1]) {
			return start.halfPeriod(s.p), err
		}
		end := 0
		if e >= 0 {
			end = 1
		}
		ends[end], excesses[end], found[end] = l, e, true
		switch {
		case !found[0]:
			l = max(l-stride, least)
		case !found[1]:
			l += stride
		default:
			l = ends[0] + (ends[1]-ends[0])/2
		}
	}
	part := excesses[0] / (excesses[0] - excesses[1])
	if !(part > 0 && part < 1) {
		part = 0.5
	}
	from := ends[0].halfPeriod(s.p)
	return from.Add(ends[1].halfPeriod(s.p).Sub(from).Mul(s.p.Float(part))), nil
}
