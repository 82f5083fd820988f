package chain

import (
	"fmt"
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// Covariance returns before (P - eπ)^n (I - eπ) after, for the transition matrix P with the
// stationary vector π. Without its stationary part the chain forgets geometrically, so far lags
// keep their digits. Only a slower mode that the two vectors do not show can hide them: that is an
// error for want of precision, lest the value be taken for zero.
func Covariance(transitions matrix.Matrix, pi, before, after num.Vector, n int) (num.Number, error) {
	const marginBits = 24
	p := transitions.Precision()
	limit := matrix.Ones(p, pi.Len(), 1).Mul(matrix.Row(pi))
	forget, deviation := transitions.Sub(limit), after.Sub(limit.MulVec(after))
	power, scale := forget.PowInt(n), before.Log2()+after.Log2()
	covariance := power.VecMul(before).Dot(deviation)
	noise := scale + power.Log2() + math.Log2(float64(n+1)) + marginBits - float64(p.Bits())
	if p != num.Float64() && covariance.Log2() < noise && persists(forget, before, deviation, n, scale-float64(p.Bits())/2) {
		return covariance, fmt.Errorf("the correlation is lost in rounding: %w", num.ErrPrecision)
	}
	return covariance, nil
}

// persists reports whether row m^k column is above 2^floor at early lags k that lead to n in equal
// steps. They start at the size of m, by which all that ever dies out has done so.
func persists(m matrix.Matrix, row, column num.Vector, n int, floor float64) bool {
	const window = 32
	if n < m.Rows()+window {
		return false
	}
	var shows [window]bool
	for k := -m.Rows(); k < window; k, row = k+1, m.VecMul(row) {
		if k >= 0 {
			shows[k] = row.Dot(column).Log2() > floor
		}
	}
	for period := 1; period <= window/2; period++ {
		k := (n - m.Rows()) % period
		for k < window && shows[k] {
			k += period
		}
		if k >= window {
			return true
		}
	}
	return false
}
