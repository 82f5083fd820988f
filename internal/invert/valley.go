package invert

import (
	"context"
	"math/big"

	"github.com/qmoments/qmoments/num"
)

// Deep in a valley between two modes a density or mass is lost in the errors of its inversion, and
// shrinks with them as a true zero would. The tests here tell the two apart by the neighbourhood.

// lost reports whether a reading has no bit, and only for want of precision.
func (r reading) lost() bool { return r.why == "" && r.bits() < 1 }

// shows reports whether a reading is clearly not 0.
func (r reading) shows() bool { return !r.value.IsZero() && r.bits() >= noiseMargin }

// inValley reports whether the density, which is lost at x, is positive there. Between kinks it is
// analytic: unless it is 0 on that whole stretch, its zeros are isolated, and it shows beside them.
func (t *Time) inValley(ctx context.Context, x num.Exact) (bool, error) {
	start, known := t.lastKink(x)
	if !known || start.Cmp(x) >= 0 {
		return false, nil
	}
	step := x.Sub(start).Quo(num.Int(257))
	if t.findDelays() == nil {
		if mean, err := t.Moments.Moment(ctx, 1); err == nil && mean.Value.IsZero() {
			return false, nil
		}
	} else if first, err := t.read(ctx, start.Add(step), density, nil); err != nil || !first.shows() {
		return false, ctx.Err()
	}
	beside, err := t.read(ctx, x.Sub(step), density, nil)
	return err == nil && beside.lost(), ctx.Err()
}

// lastKink returns the last kink up to x, or 0, if the kinks are known.
func (t *Time) lastKink(x num.Exact) (at num.Exact, known bool) {
	d := t.findDelays()
	if t.hidesDelays() {
		return at, false
	} else if d == nil {
		return at, true
	}
	e := d.expansionAt(x.At(t.precision()))
	if e == nil {
		return at, false
	}
	for _, k := range e.kinks {
		if k.at.Cmp(x) <= 0 {
			at = k.at
		}
	}
	return at, true
}

// inValley reports whether the mass, which is lost at n, should be positive: because the small
// counts leave no gap in some arithmetic progression that leads to n.
func (c *Count) inValley(ctx context.Context, n num.Number) (bool, error) {
	const window = 32
	from := c.precision().Int(int(c.Min)).AddInt(window)
	if n.Cmp(from.AddInt(window)) < 0 {
		return false, nil
	}
	var shows [window]bool
	for k := range shows {
		r, err := c.read(ctx, from.AddInt(k), density)
		if err != nil {
			return false, ctx.Err()
		}
		shows[k] = r.shows()
	}
	distance, _ := n.Sub(from).BigFloat().Int(nil)
	for period := 1; period <= window/2; period++ {
		k := int(new(big.Int).Mod(distance, big.NewInt(int64(period))).Int64())
		for k < window && shows[k] {
			k += period
		}
		if k >= window {
			return true, nil
		}
	}
	return false, nil
}

// lostMass improves on a mass that its circle cannot see. A formula or a stable count has it in its
// Taylor series at 0, at a cost that only a doubt justifies.
func (c *Count) lostMass(ctx context.Context, n num.Number, r reading) (reading, error) {
	const longestSeries = 1 << 13
	if !r.faint {
		var err error
		if r.faint, err = c.inValley(ctx, n); err != nil {
			return r, err
		}
	}
	size := n.Float64()
	if (c.Stable || c.Rate == nil) && (size < mostMasses || r.faint && size <= longestSeries) {
		if mass, ok := c.fromMasses(int(size), density); ok && mass.value.Sign() >= 0 && mass.value.Log2() < r.err {
			return mass, nil
		}
	}
	return r, nil
}
