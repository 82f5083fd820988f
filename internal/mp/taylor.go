package mp

import (
	"math"
	"math/bits"
)

// ratios gives the divisor d(k) >= k of a series whose term k is term k-1 times x / d(k).
type ratios func(k int) int

// taylor sets z to 1 + x/d(1) + x^2/(d(1) d(2)) + ... for |x| < 1/2.
// Rectangular splitting (Smith, 1989) needs only about 2 sqrt(terms) full products.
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
	var a arena
	width := max(1, int(math.Sqrt(float64(terms))))
	table := a.float(width*(n+1) - 1)
	power := func(k int) Float { return table[(k-1)*(n+1) : k*(n+1)] }
	power(1).Set(x)
	for k := 2; k <= width; k++ {
		power(k).Mul(power(k/2), power(k-k/2))
	}
	z.SetZero()
	for k := terms - 1; k >= 0; k-- {
		if k%width == width-1 {
			z.Mul(z, power(width))
		}
		z.QuoInt(z, d(k+1))
		if k%width == 0 {
			z.Add(z, one)
		} else {
			z.Add(z, power(k%width))
		}
	}
	return z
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
	return max(0, x.Exponent()+3+int(2*math.Cbrt(float64(64*n))))
}
