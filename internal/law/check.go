package law

import (
	"reflect"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// Check refuses a distribution that is missing, and a user's own whose transform is not that of a
// time or a count. key is its path.
func Check(key string, d Distribution) error {
	if v := reflect.ValueOf(d); d == nil || (v.Kind() == reflect.Pointer || v.Kind() == reflect.Func) && v.IsNil() {
		return spec.Invalid(key, "the distribution is missing; give one")
	}
	if isBuiltin(d) {
		return nil
	}
	switch d := d.(type) {
	case Time:
		return spec.Under(key, checkLST(d.LST, 0))
	case Count:
		return spec.Under(key, checkPGF(d.PGF, 0))
	}
	return spec.Invalid(key, "%T has neither an LST nor a PGF method", d)
}

// CheckBatch is Check for the size of a batch, which must never be 0 and must have a mean.
func CheckBatch(key string, d Count) error {
	if err := Check(key, d); err != nil {
		return err
	}
	t := Of(d)
	if t.Min.IsZero() && (!t.LooseMin || canBeZero(d)) {
		return spec.Invalid(key, "a batch can be empty, of size 0; add \"shift: 1\", or choose a distribution that starts at 1")
	}
	if t.InfiniteMean {
		return spec.Invalid(key, "the mean size of a batch is infinite, and so is the load; choose a distribution with a finite mean")
	}
	return nil
}

// canBeZero reports whether P(X = 0) is more than a rounding error.
func canBeZero(d Count) bool {
	return expandTwice(d.PGF, num.Int(0), 0, Bits(d)).sign(series.Series.Value) > 0
}

// twice is a Taylor series at two precisions, which tells a small number from a rounding error.
type twice struct{ coarse, fine series.Series }

func expandTwice(f Transform, at num.Exact, order, bits int) twice {
	p := num.Bits(128 + 2*bits)
	return twice{series.Taylor(f, at.At(p), order), series.Taylor(f, at.At(p.Raised(128)), order)}
}

// sign returns the sign of a real function of the series, and 0 unless both precisions agree on it.
func (t twice) sign(of func(series.Series) num.Number) int {
	coarse, fine := of(t.coarse), of(t.fine)
	if !fine.IsFinite() || !coarse.IsFinite() || fine.Sub(coarse).Log2() > fine.Log2()-16 {
		return 0
	}
	return fine.Sign()
}

// firstNegative returns the first k at which the coefficient times direction^k is negative or not
// real, or -1.
func (t twice) firstNegative(direction int) int {
	for k, sign := 0, 1; k <= min(t.coarse.Order(), t.fine.Order()); k, sign = k+1, sign*direction {
		if t.sign(func(f series.Series) num.Number { return f.Coef(k).Re().MulInt(sign) }) < 0 ||
			t.sign(func(f series.Series) num.Number { return f.Coef(k).Im() }) != 0 {
			return k
		}
	}
	return -1
}

// checkLST refuses a function that cheap tests show not to be the LST of a time: it must be 1 at 0,
// have possible moments, and be completely monotone at a few points.
func checkLST(f Transform, bits int) error {
	origin := expandTwice(f, num.Int(0), 8, bits)
	if err := checkMoments(origin, "s = 0", -1); err != nil {
		return err
	}
	unit := num.Int(1)
	if slope := origin.fine.Coef(1); slope.IsFinite() && slope.Sign() < 0 {
		unit = num.Computed(func(p num.Precision) num.Number { return p.Round(slope.Re().Neg().Inv()) })
	}
	for _, multiple := range []num.Exact{num.Ratio(1, 7), num.Ratio(8, 7), num.Ratio(37, 7), num.Ratio(170, 7), num.Ratio(2000, 7)} {
		s := unit.Mul(multiple)
		away := expandTwice(f, s, 12, bits)
		if err := away.fine.Err(); err != nil {
			return notATransform("at s = %.4g it has no Taylor series (%v)", s.Float64(), err)
		}
		if k := away.firstNegative(-1); k >= 0 {
			return notATransform("at s = %.4g its derivative of order %d has the wrong sign or is not real, which takes a negative probability", s.Float64(), k)
		}
		if away.sign(func(f series.Series) num.Number { return f.Value().AddInt(-1) }) > 0 {
			return notATransform("at s = %.4g it is %.4g, more than 1", s.Float64(), away.fine.Value().Float64())
		}
	}
	return nil
}

// checkPGF refuses a function that cheap tests show not to be the PGF of a count: it must be 1 at 1,
// have possible moments, and begin with probabilities.
func checkPGF(f Transform, bits int) error {
	const probabilities = 128
	if err := checkMoments(expandTwice(f, num.Int(1), 8, bits), "z = 1", 1); err != nil {
		return err
	}
	pmf := expandTwice(f, num.Int(0), probabilities, bits)
	if err := pmf.fine.Err(); err != nil {
		return notATransform("at z = 0 it has no Taylor series (%v), so its values are not 0, 1, 2 and so on", err)
	}
	if pmf.fine.Order() < probabilities {
		return notATransform("at z = 0 it has a fractional power, so its values are not 0, 1, 2 and so on")
	}
	if k := pmf.firstNegative(1); k >= 0 {
		return notATransform("P(X = %d) would be %s, a negative probability or not a real one", k, brief(pmf.fine.Coef(k)))
	}
	if pmf.sign(func(f series.Series) num.Number { return f.Coefs().Sum().AddInt(-1) }) > 0 {
		return notATransform("its first %d probabilities sum to more than 1, so it has a singularity inside the unit circle or a negative probability", probabilities+1)
	}
	for _, z := range []num.Exact{num.Ratio(4, 7), num.Ratio(61, 63)} {
		if k := expandTwice(f, z, 12, bits).firstNegative(1); k >= 0 {
			return notATransform("at z = %.4g its derivative of order %d is negative or not real, which takes a negative probability", z.Float64(), k)
		}
	}
	return nil
}

// checkMoments tests the series at the origin. direction is -1 for an LST and 1 for a PGF.
func checkMoments(t twice, origin string, direction int) error {
	if err := t.fine.Err(); err != nil {
		return notATransform("at %s it has no Taylor series (%v)", origin, err)
	}
	gap := func(f series.Series) num.Number { return f.Value().AddInt(-1) }
	if !t.fine.Value().IsFinite() {
		return notATransform("at %s it is not finite", origin)
	}
	if t.sign(func(f series.Series) num.Number { return gap(f).Abs() }) != 0 {
		return spec.Invalid("", "at %s a transform must be 1, but this is %s (off by %s); divide it by that value, as --normalize does in the formula commands",
			origin, brief(t.fine.Value()), brief(gap(t.fine)))
	}
	mean := func(f series.Series) num.Number { return f.Coef(1).Re().MulInt(direction) }
	variance := func(f series.Series) num.Number {
		m := mean(f)
		return f.Coef(2).Re().MulInt(2).Add(m.MulInt(max(direction, 0))).Sub(m.Mul(m))
	}
	switch k := t.firstNegative(direction); {
	case t.sign(mean) < 0:
		return notATransform("it has the negative mean %s", brief(mean(t.fine)))
	case t.sign(variance) < 0:
		return notATransform("it has the negative variance %s", brief(variance(t.fine)))
	case k >= 0:
		return notATransform("its derivative of order %d at %s gives a moment that is negative or not real, which takes a negative probability", k, origin)
	}
	return nil
}

func notATransform(format string, args ...any) error {
	return spec.Invalid("", "this is not the transform of a distribution: "+format+"; check its signs and constants", args...)
}

func brief(x num.Number) string {
	if !x.IsReal() {
		return num.Float64().Round(x).String()
	}
	return x.BigFloat().Text('g', 10)
}
