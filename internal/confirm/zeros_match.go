package confirm

import (
	"cmp"
	"math"
	"slices"

	"github.com/qmoments/qmoments/contour"
	"github.com/qmoments/qmoments/num"
)

// compareSearches returns the zeros of the later run, if the earlier one confirms them to the
// given digits. It also says whether some were taken for the origin because they only shrink.
func compareSearches(before, now search, digits int) (zeros []Zero, vanishing, ok bool) {
	old, fresh := points(before.zeros), points(now.zeros)
	if len(old) != len(fresh) {
		return nil, false, false
	}
	atOrigin := 0
	for atOrigin < len(fresh) && unsettled(fresh[atOrigin], old) {
		vanishing = vanishing || !fresh[atOrigin].IsZero() || !old[atOrigin].IsZero()
		atOrigin++
	}
	if atOrigin > 0 {
		// Rounding moves an m-fold zero by the m-th root of its error.
		if fresh[atOrigin-1].Log2() > -float64(now.bits)/float64(2*atOrigin) {
			return nil, false, false
		}
		zeros = append(zeros, Zero{Re: zero(digits), Im: zero(digits), Multiplicity: atOrigin, Digits: digits})
	}
	old = old[atOrigin:]
	for _, c := range gather(fresh[atOrigin:], digits) {
		if old, ok = c.claim(old, digits); !ok {
			return nil, false, false
		}
		zeros = append(zeros, c.spell(digits))
	}
	return tidy(zeros), vanishing, true
}

func uncheckedZeros(found []contour.Zero, digits int) []Zero {
	var zeros []Zero
	for _, c := range gather(points(found), digits) {
		z := c.spell(digits)
		z.Digits, z.Re.Digits, z.Im.Digits = 0, 0, 0
		zeros = append(zeros, z)
	}
	return tidy(zeros)
}

// points lists each zero as often as its multiplicity says, by ascending modulus.
func points(zeros []contour.Zero) []num.Number {
	var list []num.Number
	for _, zero := range zeros {
		list = append(list, slices.Repeat([]num.Number{zero.Z}, zero.Multiplicity)...)
	}
	slices.SortStableFunc(list, func(a, b num.Number) int { return cmp.Compare(a.Log2(), b.Log2()) })
	return list
}

// unsettled reports whether z is 0, or shares not even its leading bits with an earlier point.
func unsettled(z num.Number, earlier []num.Number) bool {
	const leadingBits = 8
	return z.IsZero() || !slices.ContainsFunc(earlier, func(w num.Number) bool { return z.Sub(w).Log2() < z.Log2()-leadingBits })
}

// A cluster is a set of points that print as one.
type cluster struct {
	members []num.Number
	// witnesses are the same points in the earlier run.
	witnesses []num.Number
}

// lastPlace is the decimal exponent of the last digit of z, counted from its modulus. Near a power
// of ten it errs to the finer side.
func lastPlace(z num.Number, digits int) float64 {
	return math.Floor(z.Log2()/math.Log2(10)-1e-6) - float64(digits-1)
}

// within reports whether z and w differ by at most a fraction of the last place of z.
func within(z, w num.Number, fraction float64, digits int) bool {
	return z.Sub(w).Log2() <= lastPlace(z, digits)*math.Log2(10)+math.Log2(fraction)
}

// gather groups points so closely that their mean, rounded, is within a last place of each.
func gather(points []num.Number, digits int) []cluster {
	var clusters []cluster
	for _, z := range points {
		i := slices.IndexFunc(clusters, func(c cluster) bool { return within(c.members[0], z, 0.2, digits) })
		if i < 0 {
			i, clusters = len(clusters), append(clusters, cluster{})
		}
		clusters[i].members = append(clusters[i].members, z)
	}
	return clusters
}

// claim takes a witness for each member from the earlier points, and returns the others.
func (c *cluster) claim(earlier []num.Number, digits int) ([]num.Number, bool) {
	for _, z := range c.members {
		i := slices.IndexFunc(earlier, func(w num.Number) bool { return within(z, w, 1.0/16, digits) })
		if i < 0 {
			return nil, false
		}
		c.witnesses = append(c.witnesses, earlier[i])
		earlier = slices.Delete(earlier, i, i+1)
	}
	return earlier, true
}

func (c cluster) spell(digits int) Zero {
	mean := num.VectorOf(c.members...).Sum().QuoInt(len(c.members))
	return Zero{
		Re: c.part(mean, num.Number.Re, digits), Im: c.part(mean, num.Number.Im, digits),
		Multiplicity: len(c.members), Digits: digits,
	}
}

// part spells a part of the mean down to the last place of the modulus, and further, up to the
// given digits, as far as all members and witnesses agree.
func (c cluster) part(mean num.Number, of func(num.Number) num.Number, digits int) Value {
	x := of(mean)
	if x.IsZero() {
		return zero(digits)
	}
	shown := int(lastPlace(x, 1)-lastPlace(mean, digits)) + 1
	if len(c.witnesses) > 0 {
		// Two runs can share more bits by luck than the earlier one has.
		doubt := mean.Log2() - float64(c.witnesses[0].Precision().Bits())
		for _, z := range slices.Concat(c.members, c.witnesses) {
			doubt = max(doubt, x.Sub(of(z)).Log2())
		}
		shown = max(shown, int((x.Log2()-doubt-4)/math.Log2(10)))
	}
	if shown < 1 {
		if x.Log2() < lastPlace(mean, digits)*math.Log2(10)-1 {
			return zero(digits)
		}
		shown = 1
	}
	value := confirmed(num.Estimate{Value: x}, min(shown, digits))
	value.Digits = digits
	return value
}

// tidy sorts zeros as they print, and joins those that print alike.
func tidy(zeros []Zero) []Zero {
	order := func(a, b Value) int {
		if a.Text == b.Text {
			return 0
		}
		return a.Float.Cmp(b.Float)
	}
	slices.SortFunc(zeros, func(a, b Zero) int { return cmp.Or(order(a.Re, b.Re), order(a.Im, b.Im)) })
	joined := []Zero{}
	for _, z := range zeros {
		if n := len(joined) - 1; n >= 0 && joined[n].Re.Text == z.Re.Text && joined[n].Im.Text == z.Im.Text {
			joined[n].Multiplicity += z.Multiplicity
		} else {
			joined = append(joined, z)
		}
	}
	return joined
}
