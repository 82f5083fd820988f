package batchrenewal

import (
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// An equation is z^m = q(z) F(θ + μ - μwz) at one precision, where q(z) = z^m B(1/z). The
// stationary queue has θ = 0 and w = 1; busy periods weigh their length by θ and each service by w.
type equation struct {
	*Model
	q, qSlope num.Vector
	// The argument of F is offset - slope z.
	offset, slope num.Number
}

func (m *Model) equation(p num.Precision, theta, w num.Number) equation {
	e := equation{Model: m, q: m.sizes(p).Slice(m.least, m.largest+1).Reversed(), offset: m.rate(p).Add(theta), slope: m.rate(p).Mul(w)}
	e.qSlope = series.New(e.q).Extend(1).Derivative().Coefs()
	return e
}

// newton returns Newton's step f/f' at z, and the logarithm of the part of it that may be due
// to rounding.
func (e equation) newton(z num.Number) (step num.Number, noise float64, err error) {
	f := e.config.Interarrival.LST(series.Variable(e.offset.Sub(e.slope.Mul(z)), 1))
	if err := f.Err(); err != nil {
		return z, 0, err
	}
	power, q := z.PowInt(e.largest-1), e.q.Polynomial(z)
	value := power.Mul(z).Sub(q.Mul(f.Value()))
	derivative := power.MulInt(e.largest).Sub(e.qSlope.Polynomial(z).Mul(f.Value())).Add(q.Mul(f.Coef(1)).Mul(e.slope))
	// q has positive coefficients, but its terms may cancel at z by hundreds of bits.
	terms := max(
		power.Log2()+z.Log2()+math.Log2(float64(e.largest)),
		e.q.Polynomial(z.Abs()).Log2()+f.Value().Log2(),
		q.Log2()+f.Coef(1).Log2()+e.offset.Log2())
	if z.Precision() == num.Float64() && terms < -900 {
		return z.Precision().NaN(), 0, nil // underflow has eaten the digits
	}
	return value.Quo(derivative), terms + 4 - float64(z.Precision().Bits()) - derivative.Log2(), nil
}

// kernel returns z^m - q(z) F(θ + μ - μwz) for series.
func (m *Model) kernel(z, theta, w series.Series) series.Series {
	p := z.Precision()
	argument := z.Mul(w).Neg().Plus(p.Int(1)).Scale(m.rate(p)).Add(theta)
	return z.PowInt(m.largest).Sub(series.Polynomial(m.sizes(p).Reversed(), z).Mul(m.config.Interarrival.LST(argument)))
}

// gapAt returns F(s).
func (m *Model) gapAt(s num.Number) (num.Number, error) {
	f := m.config.Interarrival.LST(series.Constant(s, 0))
	return f.Value(), f.Err()
}
