// Package mp is binary floating-point arithmetic on flat arrays of words.
//
// The receiver of an operation is its destination and fixes the precision; operands may have any precision and may be
// the receiver itself. A result is within one unit of its last place, and exact when it is representable.
package mp

import (
	"math"
	"math/bits"

	"github.com/qmoments/qmoments/internal/limb"
)

// Float is a header word followed by a mantissa in [1/2, 1), least significant limb first.
// The header holds the sign, the class and the exponent. A zero header is the number zero, which has no sign.
type Float []uint64

const (
	signBit   = 1
	classMask = 6
	regular   = 2
	infinite  = 4
	undefined = 6
	expShift  = limb.ExponentShift
	topBit    = 1 << 63
)

// The exponent range is that of big.Float, so that conversions are exact.
const (
	MaxExp = math.MaxInt32
	MinExp = math.MinInt32
)

// New returns a zero of the given number of limbs.
func New(limbs int) Float { return make(Float, limbs+1) }

// Limbs returns the length of the mantissa.
func (x Float) Limbs() int { return len(x) - 1 }

// IsZero reports whether x is 0.
func (x Float) IsZero() bool { return x[0] == 0 }

// IsFinite reports whether x is neither infinite nor NaN.
func (x Float) IsFinite() bool { return x[0]&infinite == 0 }

// IsInf reports whether x is infinite.
func (x Float) IsInf() bool { return x[0]&classMask == infinite }

// IsNaN reports whether x is undefined.
func (x Float) IsNaN() bool { return x[0]&classMask == undefined }

// IsRegular reports whether x is finite and not zero.
func (x Float) IsRegular() bool { return x[0]&classMask == regular }

// Exponent returns e such that 2^(e-1) <= |x| < 2^e, for a regular x.
func (x Float) Exponent() int { return int(int64(x[0]) >> expShift) }

func (x Float) sign() uint64 { return x[0] & signBit }

func (x Float) top() uint64 { return x[len(x)-1] }

// Sign returns -1, 0 or 1; it is 0 for NaN.
func (x Float) Sign() int {
	if x.IsZero() || x.IsNaN() {
		return 0
	}
	return 1 - 2*int(x.sign())
}

// Log2 returns log2|x| as a float64.
func (x Float) Log2() float64 {
	if !x.IsRegular() {
		return math.Log2(math.Abs(x.Float64()))
	}
	return float64(x.Exponent()-1) + math.Log(float64(x.top()>>11)*0x1p-52)*math.Log2E
}

func (z Float) setSpecial(header uint64) Float {
	clear(z)
	z[0] = header
	return z
}

// SetZero sets z to 0.
func (z Float) SetZero() Float { return z.setSpecial(0) }

// SetNaN makes z undefined.
func (z Float) SetNaN() Float { return z.setSpecial(undefined) }

// SetInf sets z to positive infinity.
func (z Float) SetInf() Float { return z.setSpecial(infinite) }

// finish writes the header for a normalised mantissa, and handles overflow and underflow.
func (z Float) finish(sign uint64, exp int) Float {
	z[0] = uint64(exp)<<expShift | regular | sign
	if exp != int(int32(exp)) {
		z.outOfRange()
	}
	return z
}

func (z Float) outOfRange() {
	if z.Exponent() > 0 {
		z.setSpecial(infinite | z.sign())
	} else {
		z.SetZero()
	}
}

// round sets z to the nearest value to 0.m x 2^exp. The words m need not be normalised and must not overlap z.
func (z Float) round(sign uint64, m []uint64, exp int) Float {
	top := len(m) - 1
	for top >= 0 && m[top] == 0 {
		top--
		exp -= 64
	}
	if top < 0 {
		return z.SetZero()
	}
	high := m[top]
	s := uint(bits.LeadingZeros64(high)) & 63
	for i := len(z) - 1; i > 0; i-- {
		var low uint64
		if top--; top >= 0 {
			low = m[top]
		}
		z[i] = high<<s | low>>1>>(63-s)
		high = low
	}
	var carry uint64
	z[1], carry = bits.Add64(z[1], high<<s>>63, 0)
	if carry != 0 && limb.Increment(z[2:], 1) != 0 {
		z[len(z)-1] = topBit
		exp++
	}
	return z.finish(sign, exp-int(s))
}

// Set rounds x into z.
func (z Float) Set(x Float) Float {
	switch {
	case len(z) == len(x):
		copy(z, x)
		return z
	case !x.IsRegular():
		return z.setSpecial(x[0])
	}
	return z.round(x.sign(), x[1:], x.Exponent())
}

// Negate changes the sign of z.
func (z Float) Negate() Float {
	if !z.IsZero() && !z.IsNaN() {
		z[0] ^= signBit
	}
	return z
}

// Abs sets z to |x|.
func (z Float) Abs(x Float) Float {
	z.Set(x)[0] &^= signBit
	return z
}

// Scale multiplies z by 2^k.
func (z Float) Scale(k int) Float {
	if !z.IsRegular() {
		return z
	}
	return z.finish(z.sign(), z.Exponent()+max(-4*MaxExp, min(k, 4*MaxExp)))
}

// Cmp returns the sign of x - y; it is 0 if either is NaN.
func (x Float) Cmp(y Float) int {
	sx, sy := x.Sign(), y.Sign()
	switch {
	case x.IsNaN() || y.IsNaN():
		return 0
	case sx < sy:
		return -1
	case sx > sy:
		return 1
	}
	return sx * x.CmpAbs(y)
}

// CmpAbs returns the sign of |x| - |y|.
func (x Float) CmpAbs(y Float) int {
	if cx, cy := x[0]&classMask, y[0]&classMask; cx != cy {
		return order(cx < cy)
	} else if cx != regular {
		return 0
	}
	if ex, ey := x.Exponent(), y.Exponent(); ex != ey {
		return order(ex < ey)
	}
	i, j := len(x)-1, len(y)-1
	for ; i > 0 && j > 0; i, j = i-1, j-1 {
		if x[i] != y[j] {
			return order(x[i] < y[j])
		}
	}
	if longX, longY := len(limb.Trim(x[1:i+1])), len(limb.Trim(y[1:j+1])); longX != longY {
		return order(longX < longY)
	}
	return 0
}

func order(less bool) int {
	if less {
		return -1
	}
	return 1
}

// Floor sets z to the greatest integer that is at most x.
func (z Float) Floor(x Float) Float {
	if !z.Set(x).IsRegular() || z.Exponent() >= 64*z.Limbs() {
		return z
	}
	if z.Exponent() <= 0 {
		return z.SetInt(-int(z.sign()))
	}
	fraction := 64*z.Limbs() - z.Exponent()
	below, edge, mask := z[1:1+fraction/64], &z[1+fraction/64], uint64(1)<<(fraction%64)-1
	inexact := len(limb.Trim(below)) > 0 || *edge&mask != 0
	clear(below)
	*edge &^= mask
	if inexact && z.sign() != 0 {
		z.Sub(z, one)
	}
	return z
}

var (
	one = New(1).SetInt(1)
	two = New(1).SetInt(2)
)
