package mp

import (
	"math"
	"math/big"
	"sync"
)

// Gamma sets z to the gamma function of x: NaN at the negative integers, infinite at 0.
func (z Float) Gamma(x Float) Float {
	if !x.IsRegular() {
		return z.SetFloat64(math.Gamma(x.Float64()))
	}
	if x.Sign() < 0 {
		return z.reflectedGamma(x)
	}
	if x.Exponent() > 27 {
		return z.SetInf()
	}
	n := len(z) + 1
	y, product := New(n).Set(x), New(n).SetInt(1)
	if k, ok := x.Int(); ok && k <= 64*n {
		for j := 2; j < k; j++ {
			product.MulInt(product, j)
		}
		return z.Set(product)
	}
	// A longer shift shortens Stirling's series, whose coefficients cost the cube of its length.
	for shift := int(float64(n*(24+n/8)) - x.Float64()); shift > 0; shift-- {
		product.Mul(product, y)
		y.Add(y, one)
	}
	return z.Quo(y.Exp(logGammaStirling(y)), product)
}

// reflectedGamma uses Gamma(x) Gamma(1 - x) = pi / sin(pi x).
func (z Float) reflectedGamma(x Float) Float {
	n := max(len(z), len(x))
	nearest, r := New(n), New(n)
	nearest.Floor(nearest.Add(x, New(1).SetFloat64(0.5)))
	if r.Sub(x, nearest).IsZero() {
		return z.SetNaN()
	}
	sin, t := New(n), New(n).SetPi()
	SinCos(sin, New(n), r.Mul(r, t))
	if nearest.Scale(-1).Cmp(r.Floor(nearest)) != 0 {
		sin.Negate()
	}
	return z.Quo(t.Quo(t, sin), r.Gamma(r.Sub(one, x)))
}

// logGammaStirling returns (y - 1/2) ln y - y + ln(2 pi)/2 + the sum of B(2k) / (2k (2k-1) y^(2k-1)), for a large y.
func logGammaStirling(y Float) Float {
	n := y.Limbs()
	sum, t, u := New(n).Log(y), New(n), New(n)
	sum.Sub(sum.Mul(sum, t.Sub(y, u.SetFloat64(0.5))), y)
	sum.Add(sum, t.Log(t.SetPi().Scale(1)).Scale(-1))
	terms := 0
	for size := 0.0; size > -64*float64(n); {
		terms++
		size += 2 * (math.Log2(float64(terms)/math.Pi) - y.Log2())
	}
	power := New(n).Quo(one, y)
	step := New(n).Mul(power, power).Negate()
	for i, tangent := range tangentNumbers(terms + 1) {
		k := i + 1 // |B(2k)| = 2k T(k) / (4^k (4^k - 1))
		u.MulInt(u.Sub(u.SetInt(1).Scale(2*k), one), 2*k-1).Scale(2 * k)
		sum.Add(sum, t.Mul(t.Quo(t.SetBigInt(tangent), u), power))
		power.Mul(power, step)
	}
	return sum
}

var tangents struct {
	sync.Mutex
	known []*big.Int
}

// tangentNumbers returns 1, 2, 16, 272, ... by the recurrence of Brent and Harvey (2011).
func tangentNumbers(n int) []*big.Int {
	tangents.Lock()
	defer tangents.Unlock()
	if len(tangents.known) < n {
		t := make([]*big.Int, n+n/8)
		t[0] = big.NewInt(1)
		for k := 1; k < len(t); k++ {
			t[k] = new(big.Int).Mul(t[k-1], big.NewInt(int64(k)))
		}
		var left, right, factor big.Int
		for k := 1; k < len(t); k++ {
			for j := k; j < len(t); j++ {
				left.Mul(t[j-1], factor.SetInt64(int64(j-k)))
				t[j].Add(&left, right.Mul(t[j], factor.SetInt64(int64(j-k+2))))
			}
		}
		tangents.known = t
	}
	return tangents.known[:n]
}
