package invert

import (
	"context"
	"math"
	"math/big"

	"github.com/qmoments/qmoments/num"
)

// Deep in a valley between two modes a mass is lost in the errors of its inversion, and shrinks
// with them as a true zero would. The tests here tell the two apart by the neighbourhood.

// lost reports whether a reading has no bit, and only for want of precision.
func (r reading) lost() bool { return r.why == "" && r.bits() < 1 }

// shows reports whether a reading is clearly not 0.
func (r reading) shows() bool { return !r.value.IsZero() && r.bits() >= noiseMargin }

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

// offLattice reports whether the count is always the same modulo some period, and n is not. Then a
// root of unity turns the PGF without shrinking it, on a circle that does not damp the counts below n.
func (c *Count) offLattice(ctx context.Context, n num.Number) bool {
	const longestPeriod = 1024
	p := c.precision()
	radius := n.Inv().Neg().Exp()
	full, err := c.value(radius)
	whole, _ := n.BigFloat().Int(nil)
	for period := 2; period <= longestPeriod && err == nil && ctx.Err() == nil; period++ {
		var turned num.Number
		turned, err = c.value(p.RootOfUnity(1, period).Mul(radius))
		turn, rest := turned.Quo(full), new(big.Int).Mod(whole, big.NewInt(int64(period)))
		if err == nil && turn.Abs().AddInt(-1).Log2() < n.Log2()-0.875*float64(p.Bits()) &&
			turn.Sub(p.RootOfUnity(int(rest.Int64()), period)).Log2() > -math.Log2(longestPeriod) {
			return true
		}
	}
	return false
}

// isSum reports whether n is a sum of one or more of the sizes. If n is, so is n plus the first size:
// it is enough to know the least sum with each remainder.
func isSum(n int64, sizes []int) bool {
	first := int64(sizes[0])
	if n <= 0 || first <= 0 {
		return false
	}
	least := map[int64]int64{0: 0}
	for queue := []int64{0}; len(queue) > 0; queue = queue[1:] {
		for _, size := range sizes {
			sum := queue[0] + int64(size)
			if known, ok := least[sum%first]; size > 0 && (!ok || sum < known) {
				least[sum%first], queue = sum, append(queue, sum)
			}
		}
	}
	sum, ok := least[n%first]
	return ok && sum <= n
}

// lostMass improves on a mass that its circle cannot see. A formula can hide a faint part anywhere,
// so its mass is 0 only by periodicity or by its Taylor series at 0.
func (c *Count) lostMass(ctx context.Context, n num.Number, r reading) (reading, error) {
	const longestSeries = 1 << 13
	size, hasSeries := n.Float64(), c.Stable || c.Rate == nil
	if !r.faint {
		var err error
		if r.faint, err = c.inValley(ctx, n); err != nil {
			return r, err
		}
	}
	switch {
	case !hasSeries || size >= mostMasses && !r.faint && c.offLattice(ctx, n):
	case size > longestSeries:
		r.faint = true
	default:
		r = c.sharpened(int(size), r)
	}
	return r, ctx.Err()
}

// sharpened replaces a poor reading of a mass with that of the Taylor series, if the two agree.
func (c *Count) sharpened(n int, r reading) reading {
	if mass, ok := c.fromMasses(n, density); ok && mass.value.Sign() >= 0 && mass.value.Sub(r.value).Log2() < r.err+2 {
		return mass
	}
	return r
}
