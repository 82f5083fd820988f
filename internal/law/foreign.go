package law

import (
	"fmt"
	"math/rand/v2"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// foreign finds what it can about a user's distribution.
func foreign(d Distribution) Traits {
	t := Traits{Name: fmt.Sprintf("%T", d), Key: UniqueKey(), LooseMin: true}
	switch d := d.(type) {
	case Time:
		t.Mean, t.InfiniteMean = slopeAt(d.LST, 0)
		t.guessPitch(24)
	case Count:
		t.Mean, t.InfiniteMean = slopeAt(d.PGF, 1)
	}
	switch d := d.(type) {
	case interface{ Sample(*rand.Rand) float64 }:
		t.Sampler = Always(d.Sample)
	case interface{ Sample(*rand.Rand) int }:
		t.Sampler = Always(func(r *rand.Rand) float64 { return float64(d.Sample(r)) })
	}
	return t
}

// slopeAt returns the mean of the variable with transform f, whose origin is 0 for an LST and 1
// for a PGF. The mean is infinite if the series there ends before its linear term.
func slopeAt(f Transform, origin int) (mean num.Exact, infinite bool) {
	expand := func(p num.Precision) series.Series { return series.Taylor(f, p.Int(origin), 1) }
	if expand(num.Bits(128)).Order() < 1 {
		return num.Exact{}, true
	}
	return num.Computed(func(p num.Precision) num.Number { return expand(p).Coef(1).Re().MulInt(2*origin - 1) }), false
}

// limitAtInfinity returns the limit of an LST, from values at two vast arguments: they agree if
// there is an atom, and else fall. Smaller arguments serve a formula whose parts overflow.
func limitAtInfinity(f Transform, work, p num.Precision) num.Number {
	work = work.Raised(64)
	at := func(exponent int) num.Number { return f(series.Constant(work.Int(1).Ldexp(exponent), 0)).Value().Re() }
	for _, exponent := range []int{1 << 22, 4 * work.Bits(), 24, 12} {
		near, far := at(exponent), at(2*exponent)
		switch {
		case !near.IsFinite() || !far.IsFinite():
		case far.Log2() < float64(32-work.Bits()):
			return p.Int(0)
		case far.Sub(near).Log2() < far.Log2()-float64(p.Bits()):
			return p.Round(far)
		}
	}
	return p.NaN()
}
