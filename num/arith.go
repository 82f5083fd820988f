package num

import (
	"math"
	"math/bits"

	"github.com/qmoments/qmoments/internal/mp"
)

// Add returns x + y.
func (x Number) Add(y Number) Number {
	if len(x.big)|len(y.big) == 0 {
		return Number{re: x.re + y.re, im: x.im + y.im}
	}
	return x.add(y, false)
}

// Sub returns x - y.
func (x Number) Sub(y Number) Number {
	if len(x.big)|len(y.big) == 0 {
		return Number{re: x.re - y.re, im: x.im - y.im}
	}
	return x.add(y, true)
}

func (x Number) add(y Number, subtract bool) Number {
	p, op := x.Precision(), mp.Float.Add
	if subtract {
		op = mp.Float.Sub
	}
	switch y = p.Round(y); {
	case x.isHard() && subtract:
		return x.Sub(y)
	case x.isHard():
		return x.Add(y)
	case x.IsReal() && y.IsReal():
		return wrap(op(p.float(), x.real(), y.real()))
	}
	z := p.pair()
	op(z.Re, x.real(), y.real())
	op(z.Im, x.imag(), y.imag())
	return wrapPair(z)
}

// Mul returns x y.
func (x Number) Mul(y Number) Number {
	p := x.Precision()
	y = p.Round(y)
	if x.isHard() {
		if x.im == 0 && y.im == 0 {
			return hard(x.re * y.re)
		}
		// The conversions forbid fused operations, with which x times its conjugate would not be real.
		return Number{re: x.re*y.re - x.im*y.im, im: float64(x.re*y.im) + float64(x.im*y.re)}
	}
	if x.IsReal() {
		x, y = y, x
	}
	if x.IsReal() {
		return wrap(p.float().Mul(x.real(), y.real()))
	}
	z := p.pair()
	if y.IsReal() {
		z.Re.Mul(x.real(), y.real())
		z.Im.Mul(x.imag(), y.real())
	} else {
		z.Mul(x.parts(), y.parts())
	}
	return wrapPair(z)
}

// Quo returns x / y.
func (x Number) Quo(y Number) Number {
	p := x.Precision()
	y = p.Round(y)
	switch {
	case !x.isHard():
	case x.im == 0 && y.im == 0:
		return hard(x.re / (y.re + 0))
	case y.im == 0:
		return Number{re: x.re / y.re, im: x.im / y.re}
	case x.re == y.re && x.im == y.im && x.IsFinite():
		return hard(1)
	default:
		return hardComplex(x.hard() / y.hard())
	}
	if x.IsReal() && y.IsReal() {
		return wrap(p.float().Quo(x.real(), y.real()))
	}
	z := p.pair()
	if y.IsReal() {
		z.Re.Quo(x.real(), y.real())
		z.Im.Quo(x.imag(), y.real())
	} else {
		z.Quo(x.parts(), y.parts())
	}
	return wrapPair(z)
}

// Inv returns 1 / x.
func (x Number) Inv() Number { return x.Precision().Int(1).Quo(x) }

// eachPart returns a copy of a big x in which change has been applied to each part.
func (x Number) eachPart(change func(part mp.Float)) Number {
	words, n := x.cloneWords(), x.limbs()
	if change(words[:n+1]); len(words) > n+1 {
		change(words[n+1:])
	}
	return own(words, n)
}

func (x Number) cloneWords() []uint64 {
	from := x.words()
	words := make([]uint64, len(from))
	copy(words, from)
	return words
}

// Neg returns -x.
func (x Number) Neg() Number {
	if x.isHard() {
		return Number{re: 0 - x.re, im: 0 - x.im}
	}
	return x.eachPart(func(z mp.Float) { z.Negate() })
}

// Conj returns the complex conjugate.
func (x Number) Conj() Number {
	switch {
	case x.IsReal():
		return x
	case x.isHard():
		return Number{re: x.re, im: -x.im}
	}
	words := x.cloneWords()
	mp.Float(words[x.limbs()+1:]).Negate()
	return own(words, x.limbs())
}

// AddInt returns x + n.
func (x Number) AddInt(n int) Number {
	if x.isHard() {
		return Number{re: x.re + float64(n), im: x.im}
	}
	words := x.cloneWords()
	mp.Float(words[:x.limbs()+1]).AddInt(x.real(), n)
	return own(words, x.limbs())
}

// MulInt returns x n.
func (x Number) MulInt(n int) Number {
	if x.isHard() {
		return Number{re: x.re * float64(n), im: x.im * float64(n)}
	}
	return x.eachPart(func(z mp.Float) { z.MulInt(z, n) })
}

// QuoInt returns x / n.
func (x Number) QuoInt(n int) Number {
	if x.isHard() {
		return x.Quo(hard(float64(n)))
	}
	return x.eachPart(func(z mp.Float) { z.QuoInt(z, n) })
}

// Ldexp returns x 2^k.
func (x Number) Ldexp(k int) Number {
	if x.isHard() {
		k = max(-4096, min(k, 4096))
		return Number{re: math.Ldexp(x.re, k), im: math.Ldexp(x.im, k)}
	}
	return x.eachPart(func(z mp.Float) { z.Scale(k) })
}

// PowInt returns x^n; x^0 is 1 for every x.
func (x Number) PowInt(n int) Number {
	p, size := x.Precision(), uint(max(n, -n))
	if n == 0 {
		return p.Int(1)
	}
	// Each squaring doubles the error so far, so long chains get guard bits.
	if size > 8 && !x.isHard() || size > 64 {
		x = p.Raised(64).Round(x)
	}
	if n < 0 {
		x = x.Inv()
	}
	z := x
	for bit := bits.Len(size) - 2; bit >= 0; bit-- {
		if z = z.Mul(z); size>>bit&1 != 0 {
			z = z.Mul(x)
		}
	}
	return p.Round(z)
}

// Abs returns |x|.
func (x Number) Abs() Number {
	switch {
	case x.isHard() && x.im == 0:
		return hard(math.Abs(x.re))
	case x.isHard():
		return hard(math.Hypot(x.re, x.im))
	case !x.IsReal():
		return wrap(x.Precision().float().Hypot(x.parts()))
	case x.Sign() < 0:
		return x.Neg()
	}
	return x
}

// Floor returns the greatest integer that is at most the real part.
func (x Number) Floor() Number { return x.apply(math.Floor, mp.Float.Floor) }

// apply evaluates a real function at the real part of x.
func (x Number) apply(inHardware func(float64) float64, inLimbs func(z, x mp.Float) mp.Float) Number {
	if x.isHard() {
		return hard(inHardware(x.re + 0))
	}
	return wrap(inLimbs(x.Precision().float(), x.real()))
}
