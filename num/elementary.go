package num

import (
	"math"

	"github.com/qmoments/qmoments/internal/mp"
)

// Sqrt returns the principal square root; that of -1 is i.
func (x Number) Sqrt() Number {
	p := x.Precision()
	switch {
	case x.IsReal() && x.Sign() < 0:
		return Complex(p.Int(0), x.Neg().Sqrt())
	case x.IsReal():
		return x.apply(math.Sqrt, mp.Float.Sqrt)
	}
	large := x.Abs().Ldexp(-1).Add(x.Re().Abs().Ldexp(-1)).Sqrt()
	small := x.Im().Quo(large).Ldexp(-1)
	switch {
	case x.Sign() >= 0:
		return Complex(large, small)
	case x.Im().Sign() < 0:
		return Complex(small.Neg(), large.Neg())
	}
	return Complex(small, large)
}

// Exp returns e^x.
func (x Number) Exp() Number {
	size := x.apply(math.Exp, mp.Float.Exp)
	if x.IsReal() || size.IsZero() {
		return size
	}
	sin, cos := x.Im().sinCos()
	return Complex(cos, sin).Mul(size)
}

// Expm1 returns e^x - 1, accurately also near 0.
func (x Number) Expm1() Number {
	if x.IsReal() {
		return x.apply(math.Expm1, mp.Float.Expm1)
	}
	if math.Abs(x.Float64()) > 1 {
		return x.Exp().AddInt(-1)
	}
	// With x = a + ib, e^x - 1 = (e^a - 1) + e^a (e^ib - 1), and e^ib - 1 = 2i sin(b/2) e^(ib/2).
	growth := x.Re().Expm1()
	sin, cos := x.Im().Ldexp(-1).sinCos()
	return Complex(sin.Neg(), cos).Mul(sin.Ldexp(1).Mul(growth.AddInt(1))).Add(growth)
}

// Log returns the principal logarithm, whose imaginary part is in (-π, π].
func (x Number) Log() Number {
	if x.IsReal() && x.Sign() >= 0 {
		return x.apply(logFloat64, mp.Float.Log)
	}
	if !x.IsReal() && math.Abs(x.Log2()) < 0.5 {
		return Complex(x.AddInt(-1).logAbs1p(), x.Arg())
	}
	return Complex(x.Abs().Log(), x.Arg())
}

// logFloat64 is math.Log, also for subnormal numbers, which it mishandles on some processors.
func logFloat64(x float64) float64 {
	if x < 0x1p-1022 {
		return math.Log(x*0x1p64) - 64*math.Ln2
	}
	return math.Log(x)
}

// Log1p returns the principal logarithm of 1 + x, accurately also near 0.
func (x Number) Log1p() Number {
	switch {
	case x.IsReal() && x.Cmp(hard(-1)) >= 0:
		return x.apply(math.Log1p, mp.Float.Log1p)
	case x.Log2() < -1:
		return Complex(x.logAbs1p(), x.AddInt(1).Arg())
	}
	return x.AddInt(1).Log()
}

// logAbs1p returns ln|1 + x| where |1 + x| is near 1.
func (x Number) logAbs1p() Number {
	re, im := x.Re(), x.Im()
	return re.Mul(re.AddInt(2)).Add(im.Mul(im)).Log1p().Ldexp(-1)
}

// Arg returns the angle of x, in (-π, π].
func (x Number) Arg() Number {
	switch {
	case !x.isHard():
		return wrap(x.Precision().float().Atan2(x.imag(), x.real()))
	case x.im < 0: // math.Atan2 loses the sign where the quotient underflows
		return hard(-math.Atan2(-x.im, x.re+0))
	}
	return hard(math.Atan2(x.im+0, x.re+0))
}

// Pow returns the principal value of x^y. It is 1 if y is 0 or x is 1.
func (x Number) Pow(y Number) Number {
	p := x.Precision()
	y = p.Round(y)
	if twice := 2 * y.Float64(); y.IsReal() && math.Abs(twice) < 1<<40 && twice == math.Floor(twice) && y.Cmp(hard(twice/2)) == 0 {
		if n := int(twice); n%2 == 0 {
			return x.PowInt(n / 2)
		} else if math.Abs(twice) <= 8 {
			return x.Sqrt().PowInt(n)
		}
	}
	switch {
	case x.IsReal() && x.Cmp(hard(1)) == 0 && x.IsFinite():
		return x
	case x.IsZero() && y.Sign() > 0:
		return x
	case x.isHard() && x.im == 0 && y.im == 0 && x.re >= 0:
		return hard(math.Pow(x.re+0, y.re))
	case x.isHard():
		return x.Log().Mul(y).Exp()
	}
	return p.Round(p.Raised(64).Round(x).Log().Mul(y).Exp())
}

// sinCos evaluates at the real part.
func (x Number) sinCos() (sin, cos Number) {
	if x.isHard() {
		s, c := math.Sincos(x.re)
		return hard(s), hard(c)
	}
	z := x.Precision().pair()
	mp.SinCos(z.Re, z.Im, x.real())
	return wrap(z.Re), wrap(z.Im)
}

// sinhCosh evaluates at the real part.
func (x Number) sinhCosh() (sinh, cosh Number) {
	if x.isHard() {
		return hard(math.Sinh(x.re)), hard(math.Cosh(x.re))
	}
	z := x.Precision().pair()
	mp.SinhCosh(z.Re, z.Im, x.real())
	return wrap(z.Re), wrap(z.Im)
}

// Sin returns the sine. It is NaN beyond 2^262144.
func (x Number) Sin() Number {
	sin, cos := x.sinCos()
	if x.IsReal() {
		return sin
	}
	sinh, cosh := x.Im().sinhCosh()
	return Complex(sin.Mul(cosh), cos.Mul(sinh))
}

// Cos returns the cosine. It is NaN beyond 2^262144.
func (x Number) Cos() Number {
	sin, cos := x.sinCos()
	if x.IsReal() {
		return cos
	}
	sinh, cosh := x.Im().sinhCosh()
	return Complex(cos.Mul(cosh), sin.Mul(sinh).Neg())
}

// Sinh returns the hyperbolic sine.
func (x Number) Sinh() Number {
	sinh, cosh := x.sinhCosh()
	if x.IsReal() {
		return sinh
	}
	sin, cos := x.Im().sinCos()
	return Complex(sinh.Mul(cos), cosh.Mul(sin))
}

// Cosh returns the hyperbolic cosine.
func (x Number) Cosh() Number {
	sinh, cosh := x.sinhCosh()
	if x.IsReal() {
		return cosh
	}
	sin, cos := x.Im().sinCos()
	return Complex(cosh.Mul(cos), sinh.Mul(sin))
}

// Gamma returns the gamma function of a real x. It is not finite at the poles, and NaN off the real axis.
func (x Number) Gamma() Number {
	if !x.IsReal() {
		return x.Precision().NaN()
	}
	return x.apply(math.Gamma, mp.Float.Gamma)
}
