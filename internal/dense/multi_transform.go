package dense

import (
	"math"
	"math/bits"

	"github.com/qmoments/qmoments/internal/kernel"
	"github.com/qmoments/qmoments/internal/mp"
	"github.com/qmoments/qmoments/internal/ntt"
)

// transformPays compares estimates in nanoseconds, fitted to BenchmarkArb and BenchmarkGrowth, for a number of products
// summed directly and for a transform of the given length.
func transformPays(f Format, products, length int) bool {
	square := float64(f.Limbs * f.Limbs)
	each := [...]float64{kernel.Generic: 20 + 0.6*square, kernel.ADX: 5 + 0.22*square, kernel.IFMA: 1 + 0.06*square}[kernel.Current()]
	return length <= ntt.MaxLength && float64(20000+10*length*bits.Len(uint(length))) < each*float64(products)
}

// slope returns the change of exponent from one term of a real series to the next, on average.
func (a Array) slope() int {
	first, last := 0, a.support().length-1
	for first < last && a.store.isZero(a.Entry(first)) {
		first++
	}
	rise := mp.Float(a.Entry(last)).Exponent() - mp.Float(a.Entry(first)).Exponent()
	return int(math.Round(float64(rise) / float64(max(1, last-first))))
}

// integers returns the polynomial whose coefficient i is exactly a[i] 2^-(exp + slope i). The closer the exponents
// follow the slope, the shorter are the integers. It reports false if an entry is not finite, or if all are zero.
func (a Array) integers(slope int) (x ntt.Polynomial, exp int, ok bool) {
	least, greatest := math.MaxInt, math.MinInt
	for i := range a.length {
		if term := mp.Float(a.Entry(i)); !term.IsFinite() {
			return x, 0, false
		} else if !term.IsZero() {
			least, greatest = min(least, term.Exponent()-slope*i), max(greatest, term.Exponent()-slope*i)
		}
	}
	at := func(i int) (sign uint64, m []uint64, shift int) {
		term := mp.Float(a.Entry(i))
		if term.IsZero() {
			return 0, nil, 0
		}
		return uint64(1-term.Sign()) / 2, term[1:], term.Exponent() - slope*i - least
	}
	size := 64 * a.store.Limbs
	return ntt.Polynomial{Terms: a.length, Bits: size + greatest - least, At: at}, least - size, least <= greatest
}

// addByTransform adds the coefficients of x y, from the given one on, to z, or subtracts them. The product is exact
// before it is rounded. It declines, and reports false, if summing that many products directly would be faster.
func addByTransform(z, x, y Array, from, products int, subtract bool) bool {
	f, to := z.Format(), from+z.length
	if f.Complex || !transformPays(f, products, to*f.Limbs*3/2) {
		return false
	}
	slope := x.slope()
	if y.length > x.length {
		slope = y.slope()
	}
	a, aExp, aOK := x.integers(slope)
	b, bExp, bOK := y.integers(slope)
	if !aOK || !bOK || !transformPays(f, products, ntt.Length(a, b, from, to)) {
		return false
	}
	ntt.Mul(a, b, from, to, func(k int, sign uint64, m []uint64) {
		if subtract {
			sign ^= 1
		}
		sum := mp.Float(z.Entry(k - from))
		sum.SetSum(sum, sign, m, aExp+bExp+slope*k+64*len(m))
	})
	return true
}
