package mp

import "math"

// expm1Small sets z to e^x - 1 for |x| < 1, losing a few bits.
func (z Float) expm1Small(x Float) Float {
	if x.IsZero() {
		return z.SetZero()
	}
	var a arena
	n := z.Limbs()
	steps := halvings(x, n)
	r, t := a.float(n).Set(x).Scale(-steps), a.float(n)
	z.Mul(r, t.taylor(r, func(k int) int { return k + 1 }))
	for range steps {
		z.Mul(z, t.Add(z, two))
	}
	return z
}

// Exp sets z to e^x.
func (z Float) Exp(x Float) Float {
	if !x.IsRegular() || x.Exponent() > 31 {
		return z.SetFloat64(math.Exp(x.Float64()))
	}
	var a arena
	k := int(math.Round(x.Float64() * math.Log2E))
	r := ln2.round(a.float(len(z)))
	r.Sub(x, r.MulInt(r, k))
	return z.Add(r.expm1Small(r), one).Scale(k)
}

// Expm1 sets z to e^x - 1.
func (z Float) Expm1(x Float) Float {
	var a arena
	t := a.float(len(z))
	if x.IsRegular() && x.Exponent() < 0 {
		return z.Set(t.expm1Small(x))
	}
	return z.Sub(t.Exp(x), one)
}

// guessLimbs is the precision up to which logarithms and angles start from a float64 guess.
const guessLimbs = 24

// log1pSmall sets z to ln(1 + x) for |x| <= 1/2, as y + ln((1 + x) e^-y) for a guess y.
func (z Float) log1pSmall(x Float) Float {
	var a arena
	n := z.Limbs()
	guess, t, e := a.float(1+n/16), a.float(n).Set(x), a.float(n)
	if x.IsRegular() && x.Exponent() > -50 {
		if n <= guessLimbs {
			guess.SetFloat64(math.Log1p(x.Float64()))
		} else {
			guess.log1pSmall(x)
		}
		e.expm1Small(guess)
	}
	// ln((1 + x)/(1 + e)) = 2 atanh((x - e)/(2 + x + e)).
	t.Sub(t, e)
	t.Quo(t, e.Add(e.Add(e, x), two))
	return z.Add(guess, t.arcTangent(t, true).Scale(1))
}

// Log sets z to ln x, which is NaN if x is negative.
func (z Float) Log(x Float) Float {
	if !x.IsRegular() || x.Sign() < 0 {
		return z.SetFloat64(math.Log(x.proxy()))
	}
	var a arena
	k := x.Exponent()
	if x.top() < 0xb5<<56 { // below sqrt(1/2)
		k--
	}
	m := a.float(max(len(z), x.Limbs())).Set(x).Scale(-k)
	fraction, whole := a.float(len(z)).log1pSmall(m.Sub(m, one)), ln2.round(a.float(len(z)))
	return z.Add(fraction, whole.MulInt(whole, k))
}

// Log1p sets z to ln(1 + x).
func (z Float) Log1p(x Float) Float {
	var a arena
	t := a.float(len(z))
	if x.IsRegular() && x.Exponent() < -1 {
		return z.Set(t.log1pSmall(x))
	}
	return z.Log(t.Add(x, one))
}

// SinhCosh sets sinh and cosh to the hyperbolic functions of x. Neither may be x.
func SinhCosh(sinh, cosh, x Float) {
	var a arena
	n := len(sinh)
	e, t := a.float(n), a.float(n)
	e.Expm1(t.Abs(x))
	if !e.IsFinite() {
		sinh.Set(e)
		cosh.Set(e)
	} else {
		t.Quo(e, t.Add(e, one)) // 1 - e^-|x|
		sinh.Add(e, t).Scale(-1)
		cosh.Add(t.Mul(t, e).Scale(-1), one)
	}
	if x.Sign() < 0 {
		sinh.Negate()
	}
}
