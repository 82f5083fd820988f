package invert

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
)

// A density that is lost in the errors of its inversion may lie in a gap of the support, or just as
// well in a deep valley. It counts as 0 only on the evidence gathered here.

// vanishes reports whether the density, which is lost at x, is 0 there.
func (t *Time) vanishes(ctx context.Context, x num.Exact) bool {
	if mean, err := t.Moments.Moment(ctx, 1); x.Sign() <= 0 || err == nil && mean.Value.IsZero() {
		return true
	}
	if t.hidesDelays() {
		return false
	}
	d := t.findDelays()
	if d == nil {
		return t.showsBefore(ctx, num.Exact{}, x)
	}
	e := d.expansionAt(x.At(t.precision()))
	if e == nil {
		return false
	}
	next, atKink := slices.BinarySearchFunc(e.kinks, x, func(k kink, x num.Exact) int { return k.at.Cmp(x) })
	if !e.polynomial(e.kinks[:next], x) {
		return !atKink && t.showsBefore(ctx, e.kinks[next-1].at, x)
	}
	if atKink || t.showsBefore(ctx, e.kinks[next-1].at, x) {
		return true
	}
	// A polynomial of low degree has no valley, but may still be faint right after its start.
	end := x.Add(x.Quo(num.Int(256)))
	if next < len(e.kinks) && e.kinks[next].at.Cmp(end) < 0 {
		end = e.kinks[next].at
	}
	after, err := t.read(ctx, x.Add(end).Quo(num.Int(2)), density, nil)
	return err == nil && (after.lost() || after.value.IsZero())
}

// showsBefore reports whether the density shows just before x. It is analytic from start to x, so
// that it has an isolated zero there.
func (t *Time) showsBefore(ctx context.Context, start, x num.Exact) bool {
	beside, err := t.read(ctx, x.Sub(x.Sub(start).Quo(num.Int(257))), density, nil)
	return err == nil && beside.shows()
}

// polynomial reports whether the terms of the kinks are polynomials of low degree, as those of
// uniform and constant times are. Their F_k are then polynomials in 1/s, which differences at
// points in geometric progression annihilate.
func (e *expansion) polynomial(kinks []kink, x num.Exact) bool {
	const degrees, ratioBits = 24, 3
	p := e.time.precision()
	first := x.At(p).Mul(p.Float(0.37)).Inv() // the odd fraction avoids removable singularities
	var rows [degrees + 1]num.Vector
	for j := range rows {
		var err error
		if rows[j], err = e.coefficients(first.Ldexp(-ratioBits*j), e.order); err != nil {
			return false
		}
	}
	for _, k := range kinks {
		var values [degrees + 1]num.Number
		var sizes [degrees + 1]float64
		for j, row := range rows {
			values[j], sizes[j] = row.At(k.power), row.At(k.power).Log2()
		}
		for degree := range degrees {
			for j := range degrees - degree {
				values[j] = values[j+1].Ldexp(-ratioBits * degree).Sub(values[j])
				sizes[j] = addLogs(sizes[j+1]-float64(ratioBits*degree), sizes[j])
			}
		}
		if values[0].Log2() > sizes[0]-0.75*float64(p.Bits()) {
			return false
		}
	}
	return true
}

// A span is an interval of times.
type span struct{ from, to float64 }

// outOfReach reports whether x is clearly no sum of draws from the summands.
func outOfReach(summands []law.Time, x float64) bool {
	const mostWork, margin = 1 << 16, 1e-9
	if len(summands) == 0 || !(x > 1e-290 && x < 1e290) {
		return false
	}
	var steps []span
	for _, d := range summands {
		least, greatest, bounded := law.Bounds(d)
		if !bounded {
			steps = append(steps, span{least.Float64() * (1 - margin), math.Inf(1)})
		} else if !greatest.IsZero() {
			steps = append(steps, span{least.Float64() * (1 - margin), greatest.Float64() * (1 + margin)})
		}
	}
	for sums, work := []span{{}}, 0; len(sums) > 0; {
		if work += len(sums) * len(steps); work > mostWork {
			return false
		}
		sums = addSpans(sums, steps, x)
		if len(sums) > 0 && sums[len(sums)-1].to >= x {
			return false
		}
	}
	return true
}

// addSpans returns the sums of a span of each list that start by limit, merged and in rising order.
func addSpans(a, b []span, limit float64) []span {
	var all, merged []span
	for _, u := range a {
		for _, v := range b {
			if u.from+v.from <= limit {
				all = append(all, span{u.from + v.from, u.to + v.to})
			}
		}
	}
	slices.SortFunc(all, func(u, v span) int { return cmp.Compare(u.from, v.from) })
	for _, u := range all {
		if last := len(merged) - 1; last >= 0 && u.from <= merged[last].to {
			merged[last].to = max(merged[last].to, u.to)
		} else {
			merged = append(merged, u)
		}
	}
	return merged
}
