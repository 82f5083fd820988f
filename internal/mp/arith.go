package mp

import (
	"math/big"

	"github.com/qmoments/qmoments/internal/limb"
)

// Add sets z to x + y.
func (z Float) Add(x, y Float) Float { return z.add(x, y, 0) }

// Sub sets z to x - y.
func (z Float) Sub(x, y Float) Float { return z.add(x, y, signBit) }

func (z Float) add(x, y Float, flip uint64) Float {
	if !x.IsRegular() || !y.IsRegular() {
		return z.addSpecial(x, y, flip)
	}
	sx, sy := x.sign(), y.sign()^flip
	if x.Exponent() < y.Exponent() {
		x, y, sx, sy = y, x, sy, sx
	}
	// One limb below the longest mantissa keeps a cancelling difference exact; one above takes the carry.
	n := max(len(z), len(x), len(y))
	var buffer [24]uint64
	sum := scratch(buffer[:], n+1)
	limb.Window(sum[:n], y[1:], 64*(y.Limbs()-n)+x.Exponent()-y.Exponent())
	high := sum[n-x.Limbs() : n]
	if sx == sy {
		sum[n] = limb.Add(high, high, x[1:])
	} else if sx = sy; limb.Sub(high, high, x[1:]) != 0 {
		limb.Negate(sum[:n])
		sx ^= signBit
	}
	return z.round(sx, sum, x.Exponent()+64)
}

func (z Float) addSpecial(x, y Float, flip uint64) Float {
	switch {
	case y.IsZero():
		return z.Set(x)
	case x.IsZero() && flip != 0:
		return z.Set(y).Negate()
	case x.IsZero():
		return z.Set(y)
	}
	return z.SetFloat64(x.proxy() + y.proxy()*float64(1-2*int(flip)))
}

// proxy returns a float64 of the same sign and class, to decide operations on zeros, infinities and NaN.
func (x Float) proxy() float64 {
	if x.IsRegular() {
		return float64(x.Sign())
	}
	return x.Float64()
}

// Mul sets z to x y.
func (z Float) Mul(x, y Float) Float {
	if !x.IsRegular() || !y.IsRegular() {
		return z.SetFloat64(x.proxy() * y.proxy())
	}
	a, b := limb.Trim(x[1:]), limb.Trim(y[1:])
	var buffer [24]uint64
	product := scratch(buffer[:], len(a)+len(b))
	limb.Mul(product, a, b)
	return z.round(x.sign()^y.sign(), product, x.Exponent()+y.Exponent())
}

// AddInt sets z to x + n.
func (z Float) AddInt(x Float, n int) Float {
	var y [2]uint64
	return z.Add(x, Float(y[:]).SetInt(n))
}

// MulInt sets z to x n.
func (z Float) MulInt(x Float, n int) Float {
	var y [2]uint64
	return z.Mul(x, Float(y[:]).SetInt(n))
}

// QuoInt sets z to x / n.
func (z Float) QuoInt(x Float, n int) Float {
	if !x.IsRegular() || n == 0 {
		return z.SetFloat64(x.proxy() / float64(n))
	}
	sign, size := splitSign(n)
	return z.quoWord(x.sign()^sign, x, size, 0)
}

func (z Float) quoWord(sign uint64, x Float, w uint64, exp int) Float {
	var buffer [24]uint64
	q := scratch(buffer[:], len(z)+1)
	limb.Window(q, x[1:], 64*(x.Limbs()-len(q)))
	limb.DivWord(q, w)
	return z.round(sign, q, x.Exponent()-exp)
}

// Quo sets z to x / y.
func (z Float) Quo(x, y Float) Float {
	if !x.IsRegular() || !y.IsRegular() {
		return z.SetFloat64(x.proxy() / y.proxy())
	}
	return z.SetBigFloat(new(big.Float).SetPrec(uint(64*z.Limbs())).Quo(x.BigFloat(), y.BigFloat()))
}

// Sqrt sets z to the square root of x, which is NaN if x is negative.
func (z Float) Sqrt(x Float) Float {
	if x.Sign() < 0 {
		return z.SetNaN()
	}
	if !x.IsRegular() {
		return z.Set(x)
	}
	return z.SetBigFloat(new(big.Float).SetPrec(uint(64 * len(z))).Sqrt(x.BigFloat()))
}

// MulAdd sets z to a b + c d, or to a b - c d if subtract is set.
func (z Float) MulAdd(a, b, c, d Float, subtract bool) Float {
	var t arena
	p, q := t.float(len(z)).Mul(a, b), t.float(len(z)).Mul(c, d)
	if subtract {
		return z.Sub(p, q)
	}
	return z.Add(p, q)
}
