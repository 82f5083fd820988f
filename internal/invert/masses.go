package invert

import (
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// fromMasses reads from the Taylor series at 0. It declines a tail that 1 - cdf would lose.
func (c *Count) fromMasses(n int, what quantity) (reading, bool) {
	const firstMasses = 15
	p, whole := c.precision(), c.Max < mostMasses
	if n >= c.masses.Len() {
		order := max(n, min(max(2*c.masses.Len(), firstMasses), mostMasses))
		if whole {
			order = max(int(c.Max), 1)
		}
		f := c.Moments.Transform(series.Variable(p.Int(0), order))
		if f.Err() != nil || f.Order() < order {
			c.Stable = false
			return reading{}, false
		}
		c.masses = f.Coefs()
	}
	r := rounded(lower, c.masses.At(n).Re())
	if what == probability {
		r = rounded(lower, c.masses.Slice(0, n+1).Sum().Re())
	}
	switch {
	case r.value.IsZero() && p == num.Float64():
		return r, false // it may have underflowed
	case r.value.IsZero() && c.underflows():
		r.err = leastExponent
		return r, true
	case what == density:
		return r, true
	case whole && r.value.Float64() > 0.5:
		return rounded(upper, c.masses.Slice(n+1, c.masses.Len()).Sum().Re()), true
	}
	return r, r.on(upper).bits() > aliasBits(p)
}

// underflows reports whether the masses at small counts are zero only for want of range.
func (c *Count) underflows() bool {
	f, err := c.value(c.precision().Ratio(1, 1<<10))
	return err == nil && f.IsZero()
}
