// Package heavy computes the LSTs that have no elementary form: those of the lognormal, Weibull
// and Lomax distributions, at unit scale.
//
// With x = e^u, the term of order k at s is the integral of exp(ku - s e^u) against the density of
// u. The integrand is analytic in a strip, so the trapezoidal rule converges geometrically along
// any line Im u = θ inside it, which is a rotated ray of x. A plan in float64 picks the line, the
// step and the range for the accuracy wanted (plan.go), and the sum checks itself against that over
// every other node (quadrature.go). Values come from Taylor polynomials around the points of a
// lattice, because an inversion asks for hundreds that lie close together (transform.go).
package heavy

import (
	"math"

	"github.com/qmoments/qmoments/num"
)

// density is that of u = ln X, continued to complex u.
type density struct {
	// size is the real part of the logarithm at t + iθ. With the terms of s it has one maximum in t.
	size func(t, theta float64) float64
	// log returns the logarithm at precision p, as a function of u and of x = e^u.
	log func(p num.Precision) func(u, x num.Number) num.Number
	// moments returns E X^k for k = 0..order, as far as they are finite.
	moments func(p num.Precision, order int) []num.Number

	widest float64 // the largest |θ| that may be used
	entire bool    // the density falls faster than exp(-sx) can grow
	flat   float64 // left of this t the density is about a power of x; -Inf if it never is
}

// Lognormal returns the transform of exp(sigma N), for a standard normal N.
func Lognormal(sigma num.Exact) *Transform {
	width := sigma.Float64()
	return newTransform(density{
		size: func(t, theta float64) float64 { return (theta - t) * (theta + t) / (2 * width * width) },
		log: func(p num.Precision) func(u, _ num.Number) num.Number {
			twice := sigma.At(p).PowInt(2).MulInt(2)
			curvature, constant := twice.Inv(), twice.Mul(p.Pi()).Log().QuoInt(-2)
			return func(u, _ num.Number) num.Number { return constant.Sub(u.Mul(u).Mul(curvature)) }
		},
		moments: func(p num.Precision, order int) []num.Number {
			half, moments := sigma.At(p).PowInt(2).QuoInt(2), make([]num.Number, order+1)
			for k := range moments {
				moments[k] = half.MulInt(k * k).Exp()
			}
			return moments
		},
		widest: math.Inf(1),
		flat:   math.Inf(-1),
	})
}

// Weibull returns the transform of the time with the tail exp(-x^shape), for a shape other than 1.
func Weibull(shape num.Exact) *Transform {
	a := shape.Float64()
	d := density{
		size: func(t, theta float64) float64 { return a*t - math.Exp(min(a*t, largestExponent))*math.Cos(a*theta) },
		log: func(p num.Precision) func(u, _ num.Number) num.Number {
			a := shape.At(p)
			constant := a.Log()
			return func(u, _ num.Number) num.Number {
				au := u.Mul(a)
				return au.Sub(au.Exp()).Add(constant)
			}
		},
		moments: func(p num.Precision, order int) []num.Number { return weibullMoments(shape, p, order) },
		widest:  math.Inf(1),
	}
	if shape.Cmp(num.Int(1)) > 0 {
		d.widest, d.entire = math.Pi/(2*a), true
	}
	return newTransform(d)
}

// weibullMoments returns Γ(1 + k/shape). For shape = m/n, the moment of order k follows from that of
// order k - m by n products.
func weibullMoments(shape num.Exact, p num.Precision, order int) []num.Number {
	m, n := order+1, 0
	if r, ok := shape.Rat(); ok && shape.Bits() <= 8 {
		m, n = int(r.Num().Int64()), int(r.Denom().Int64())
	}
	inverse, moments := shape.At(p).Inv(), make([]num.Number, order+1)
	for k := range moments {
		x := inverse.MulInt(k)
		if k < m {
			moments[k] = x.AddInt(1).Gamma()
			continue
		}
		moments[k] = moments[k-m]
		for j := range n {
			moments[k] = moments[k].Mul(x.AddInt(-j))
		}
	}
	return moments
}

// Lomax returns the transform of the time with the tail (1 + x)^-shape.
func Lomax(shape num.Exact) *Transform {
	a := shape.Float64()
	return newTransform(density{
		size: func(t, theta float64) float64 {
			small := math.Exp(-math.Abs(t))
			return min(t, -a*t) - (a+1)/2*math.Log1p(small*(small+2*math.Cos(theta)))
		},
		log: func(p num.Precision) func(u, x num.Number) num.Number {
			constant, power := shape.At(p).Log(), shape.At(p).AddInt(1)
			return func(u, x num.Number) num.Number { return u.Sub(x.Log1p().Mul(power)).Add(constant) }
		},
		moments: func(p num.Precision, order int) []num.Number {
			moments := []num.Number{p.Int(1)}
			for k := 1; k <= order && shape.Cmp(num.Int(k)) > 0; k++ {
				moments = append(moments, moments[k-1].MulInt(k).Quo(shape.Sub(num.Int(k)).At(p)))
			}
			return moments
		},
		widest: math.Pi / 2,
		flat:   -math.Log1p(a),
	})
}
