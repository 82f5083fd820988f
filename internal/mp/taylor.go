package mp

import (
	"math"
	"math/bits"

	"github.com/qmoments/qmoments/internal/limb"
)

// ratios gives the divisor d(k) >= k of a series whose term k is term k-1 times x / d(k).
type ratios func(k int) int

// taylor sets z to 1 + x/d(1) + x^2/(d(1) d(2)) + ... for |x| < 1/2.
//
// It is Horner's rule in fixed point with rectangular splitting (Smith, 1989), which needs only about 2 sqrt(terms)
// full products. The sum is kept multiplied by the divisors so far, and divided only when they fill a word.
func (z Float) taylor(x Float, d ratios) Float {
	n := z.Limbs()
	if x.IsZero() || x.Exponent() < -64*n {
		return z.SetInt(1)
	}
	terms := 0
	for gained := 0; gained < 64*n; {
		terms++
		gained += bits.Len(uint(d(terms))) - 1 - x.Exponent()
	}
	// A power has n + 1 words after the point; the sum has n, and one before it. Each lies above two spare words.
	width := max(1, int(math.Sqrt(float64(terms))))
	var buffer [80]uint64
	table := scratch(buffer[:], (width+2)*(n+3))
	slot := func(k int) []uint64 { return table[k*(n+3):][:n+3] }
	limb.Window(slot(1)[2:], x[1:], 64*(x.Limbs()-n-1)-x.Exponent())
	for k := 2; k <= width; k++ {
		limb.MulHigh(slot(k), slot(k / 2)[2:], slot(k - k/2)[2:])
	}
	sum, product, scale := slot(0)[2:], slot(width+1), uint64(1)
	for k := terms - 1; k >= 0; k-- {
		if k%width == width-1 && k < terms-1 {
			limb.MulHigh(product, sum, slot(width)[2:])
			copy(sum, product[2:])
		}
		divisor := uint64(d(k + 1))
		if bits.Len64(scale)+bits.Len64(divisor) > 62 {
			limb.DivWord(sum, scale)
			scale = 1
		}
		if scale *= divisor; x.sign() != 0 {
			limb.Negate(sum)
		}
		if k%width == 0 {
			sum[n] += scale
		} else {
			sum[n] += limb.AddMul(sum[:n], slot(k % width)[3:], scale)
		}
	}
	limb.DivWord(sum, scale)
	return z.round(0, sum, 64)
}

// arcTangent sets z to atan(x), or to atanh(x) if hyperbolic is set, for a tiny x.
func (z Float) arcTangent(x Float, hyperbolic bool) Float {
	if x.IsZero() {
		return z.SetZero()
	}
	var a arena
	n := z.Limbs()
	square, power, term := a.float(n).Mul(x, x), a.float(n).Set(x), a.float(n)
	if !hyperbolic {
		square.Negate()
	}
	z.Set(x)
	for k := 3; power.Mul(power, square).IsRegular() && power.Exponent() > z.Exponent()-64*n; k += 2 {
		z.Add(z, term.QuoInt(power, k))
	}
	return z
}

// halvings returns how often to halve x before summing a series of n limbs.
func halvings(x Float, n int) int {
	return max(0, x.Exponent()+2+int(math.Sqrt(float64(3*n))))
}
