package invert

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sort"

	"github.com/qmoments/qmoments/num"
)

// Quantile returns the least n with P(X <= n) >= q.
func (c *Count) Quantile(ctx context.Context, q num.Exact) (num.Estimate, error) {
	p := c.precision()
	s, err := newSearch(p, q)
	if err != nil {
		return num.Estimate{}, err
	}
	s.whole = true
	s.read = func(n num.Number) (reading, error) { return c.read(ctx, n, probability) }
	start, err := c.firstGuess(ctx, s)
	if err == nil {
		err = s.bracket(start)
	}
	if err == nil {
		err = s.narrow()
	}
	switch {
	case err != nil:
		return num.Estimate{}, err
	case s.above.sign != 0:
	case s.miss(s.below.reading) < s.above.err+noiseMargin+float64(p.Bits())/8:
		return num.Estimate{}, fmt.Errorf("the counts near the quantile cannot be told apart: %w", num.ErrPrecision)
	default:
		err = mayTie(p, q)
	}
	return num.Estimate{Value: s.above.x, Exact: true, Tied: s.above.sign == 0}, err
}

// firstGuess spares a stable count the search for its decay rate, if the quantile is near.
func (c *Count) firstGuess(ctx context.Context, s *search) (num.Number, error) {
	if c.Stable {
		mean, err := c.Moments.Moment(ctx, 1)
		if err != nil || mean.Value.Float64() < mostMasses/8 {
			return mean.Value.Abs(), err
		}
	}
	pl, err := c.open(ctx)
	if err != nil {
		return num.Number{}, err
	}
	return s.guess(ctx, pl)
}

// Quantile returns the least x with P(X <= x) >= q.
func (t *Time) Quantile(ctx context.Context, q num.Exact) (num.Estimate, error) {
	p := t.precision()
	s, err := newSearch(p, q)
	if err != nil {
		return num.Estimate{}, err
	}
	s.read = func(x num.Number) (reading, error) { return t.read(ctx, exactly(x), probability, s.enough) }
	atom, err := t.read(ctx, num.Exact{}, probability, nil)
	if err != nil {
		return num.Estimate{}, err
	}
	zero := num.Estimate{Value: p.Int(0), Exact: true}
	atom.err += noiseMargin
	switch at := s.place(zero.Value, atom); {
	case at.sign > 0:
		return zero, nil
	case at.sign == 0 && !s.sharp(atom):
		return zero, fmt.Errorf("the level cannot be told from the atom at 0: %w", num.ErrPrecision)
	case at.sign == 0:
		zero.Tied = true
		return zero, mayTie(p, q)
	}
	pl, err := t.open(ctx)
	if err != nil {
		return num.Estimate{}, err
	}
	start, err := s.guess(ctx, pl)
	if err == nil {
		err = s.bracket(start)
	}
	if err != nil {
		return num.Estimate{}, err
	}
	if found, err := t.atKink(ctx, s, q); found || err != nil {
		return num.Estimate{Value: s.above.x, Positive: true, Tied: s.above.sign == 0}, err
	}
	if err := s.narrow(); err != nil {
		return num.Estimate{}, err
	}
	return s.enclose()
}

// exactly returns the finite x as a fraction.
func exactly(x num.Number) num.Exact {
	r, _ := x.BigFloat().Rat(nil)
	return num.Rat(r)
}

// atKink narrows the bracket until no kink lies inside, and reports whether its upper end is the
// quantile: because an atom there jumps over the level, or the cdf meets the level just there.
func (t *Time) atKink(ctx context.Context, s *search, q num.Exact) (bool, error) {
	d := t.findDelays()
	if d == nil {
		return false, nil
	}
	e := d.expansionAt(s.above.x)
	if e == nil {
		return false, nil
	}
	kinks := e.between(s.below.x, s.above.x)
	var failure error
	first := sort.Search(len(kinks), func(i int) bool {
		r, err := t.read(ctx, kinks[i].at, probability, s.enough)
		if err != nil || failure != nil {
			failure = cmp.Or(failure, err)
			return true
		}
		return s.keep(s.place(kinks[i].at.At(s.p), r)).sign >= 0
	})
	if failure != nil || first == len(kinks) {
		return false, failure
	}
	atom, err := e.atKink(kinks[first], probability)
	if err != nil {
		return false, err
	}
	if s.above.sign == 0 {
		if !s.sharp(s.above.reading) {
			return false, nil
		}
		return true, mayTie(s.p, q)
	}
	if atom.value.IsZero() {
		return false, nil
	}
	before, err := t.read(ctx, kinks[first].at, probability, nil)
	if err != nil {
		return false, err
	}
	before = before.on(s.side)
	if s.side == lower {
		atom.value = atom.value.Neg()
	}
	before.value, before.err = before.value.Add(atom.value), addLogs(before.err, atom.err)
	s.above = s.place(s.above.x, before)
	return s.above.sign < 0 || s.above.sign == 0 && s.sharp(before), nil
}

// enclose reports the point at which the search ended, with the width of an interval around it
// at whose ends the cdf is clearly below and above the level.
func (s *search) enclose() (num.Estimate, error) {
	x, last := s.above.x, s.above.reading
	bits := min(aliasBits(s.p)-2, s.target.Log2()-last.err-4)
	if s.above.sign != 0 {
		bits = aliasBits(s.p) - 2
	}
	for stride := 3.0; bits >= 1; bits, stride = bits-stride, stride*1.5 {
		clear := true
		for _, direction := range []int{-1, 1} {
			near := x.Add(x.Ldexp(-int(bits)).MulInt(direction))
			r, err := s.read(near)
			if err != nil {
				return num.Estimate{}, err
			}
			if s.place(near, r).sign != direction {
				clear, last = false, r
			}
		}
		if clear {
			last.value, last.err = x, x.Log2()-math.Floor(bits)
			return last.estimate(true)
		}
	}
	last.value, last.err = x, x.Log2()
	return last.estimate(true)
}
