package batchrenewal

import (
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// A point is the argument z of a PGF, in the forms that keep their digits.
type point struct {
	z, offset series.Series // offset is z - 1
	// inverse is 1/z, if that is linear.
	inverse *series.Series
}

func countPoint(z series.Series) point {
	return point{z: z, offset: z.Plus(z.Precision().Int(-1))}
}

// timePoint is z = μ/(μ + s), which turns a number of customers into the time to serve them.
func (m *Model) timePoint(s series.Series) point {
	x := s.Scale(m.rate(s.Precision()).Inv())
	inverse := x.Plus(s.Precision().Int(1))
	return point{z: inverse.Inv(), offset: x.Div(inverse).Neg(), inverse: &inverse}
}

// polynomial returns Σ coefs[k] z^k.
func (a point) polynomial(coefs num.Vector) series.Series {
	if a.inverse == nil || a.z.Order() == 0 {
		return series.Polynomial(coefs, a.z)
	}
	sum := a.z.Constant(coefs.At(coefs.Len() - 1))
	for k := coefs.Len() - 2; k >= 0; k-- {
		sum = sum.Div(*a.inverse).Plus(coefs.At(k))
	}
	return sum
}

// A stationary holds the parts of the stationary transforms.
type stationary struct {
	*ladder
	// rises are the coefficients of (H(z) - H(1))/(z - 1), divided by 1 - H(1).
	rises num.Vector
	// ahead is the distribution of the number ahead of a customer in its own batch.
	ahead      num.Vector
	load, idle num.Number
}

func (s *solution) newStationary(l *ladder) *stationary {
	return &stationary{
		ladder: l,
		rises:  tailSums(l.heights).Scale(l.empty.Inv()),
		ahead:  s.beyond(s.p).Scale(s.meanBatch.At(s.p).Inv()),
		load:   s.load.At(s.p),
		idle:   num.Int(1).Sub(s.load).At(s.p),
	}
}

// atBatchArrival is π(z) = (1 - H(1))/(1 - H(z)): Soloviev and Sobolev, Theorem 1.
func (t *stationary) atBatchArrival(z point) series.Series {
	one := z.z.Precision().Int(1)
	if z.offset.Value().Log2() < -4 {
		return z.offset.Mul(z.polynomial(t.rises)).Neg().Plus(one).Inv()
	}
	return z.polynomial(t.heights).Neg().Plus(one).Inv().Scale(t.empty)
}

// atBusyArrival is the same, given that the batch finds somebody.
func (t *stationary) atBusyArrival(z point) series.Series {
	return t.atBatchArrival(z).Mul(z.polynomial(t.heights.Scale(t.heights.Sum().Inv())))
}

// atArrival adds those ahead in the batch. Departures leave the same distribution behind.
func (t *stationary) atArrival(z point) series.Series {
	return t.atBatchArrival(z).Mul(z.polynomial(t.ahead))
}

// withArrival adds the arriving customer itself.
func (t *stationary) withArrival(z point) series.Series { return t.atArrival(z).Mul(z.z) }

// customers is P(z): Soloviev and Sobolev, Theorem 2.
func (t *stationary) customers(z point) series.Series {
	return t.withArrival(z).Scale(t.load).Plus(t.idle)
}

// queue leaves out the customer in service.
func (t *stationary) queue(z point) series.Series {
	return t.atArrival(z).Scale(t.load).Plus(t.idle)
}
