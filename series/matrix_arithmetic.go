package series

import (
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// alignMatrices is align for matrices.
func alignMatrices(m, n Matrix) (Matrix, Matrix) {
	switch {
	case m.failed():
		return m, m
	case n.failed():
		return n, n
	}
	return m.Truncate(n.Order()), n.Truncate(m.Order()).Round(m.Precision())
}

// Add returns m + n.
func (m Matrix) Add(n Matrix) Matrix { return m.termwise(n, matrix.Matrix.Add) }

// Sub returns m - n.
func (m Matrix) Sub(n Matrix) Matrix { return m.termwise(n, matrix.Matrix.Sub) }

func (m Matrix) termwise(n Matrix, op func(a, b matrix.Matrix) matrix.Matrix) Matrix {
	if m, n = alignMatrices(m, n); m.Rows() != n.Rows() || m.Cols() != n.Cols() {
		return misfit(m.Coef(0), n.Coef(0))
	}
	coefs := make([]matrix.Matrix, max(len(m.coefs), len(n.coefs)))
	for k := range coefs {
		if k < len(n.coefs) {
			coefs[k] = op(m.Coef(k), n.coefs[k])
		} else {
			coefs[k] = m.coefs[k]
		}
	}
	m.coefs = coefs
	return m
}

// Neg returns -m.
func (m Matrix) Neg() Matrix { return m.each(matrix.Matrix.Neg) }

// AddConst returns m + c.
func (m Matrix) AddConst(c matrix.Matrix) Matrix { return m.Add(ConstantMatrix(c, m.Order())) }

// MulConst returns m c.
func (m Matrix) MulConst(c matrix.Matrix) Matrix { return m.Mul(ConstantMatrix(c, m.Order())) }

// ConstMul returns c m.
func (m Matrix) ConstMul(c matrix.Matrix) Matrix {
	if m.failed() {
		return m
	}
	return ConstantMatrix(c, m.Order()).Round(m.Precision()).Mul(m)
}

// beside gives a matrix and a scalar operand the same order and precision; the matrix fails if
// either has.
func (m Matrix) beside(s Series) (Matrix, Series) {
	if s.failed() && !m.failed() {
		return FailedMatrix(s.err), s
	}
	return m.Truncate(s.Order()), s.Truncate(m.Order()).Round(m.Precision())
}

// AddDiagonal returns m + s I.
func (m Matrix) AddDiagonal(s Series) Matrix {
	m, s = m.beside(s)
	if m.failed() {
		return m
	}
	coefs := make([]matrix.Matrix, max(len(m.coefs), s.size))
	for k := range coefs {
		if coefs[k] = m.Coef(k); k < s.size {
			coefs[k] = coefs[k].AddDiagonal(s.Coef(k))
		}
	}
	m.coefs = coefs
	return m
}

// Scale returns s m.
func (m Matrix) Scale(s Series) Matrix {
	m, s = m.beside(s)
	switch {
	case m.failed():
		return m
	case s.size == 1:
		return m.each(func(c matrix.Matrix) matrix.Matrix { return c.Scale(s.value) })
	case m.Rows()*m.Cols() <= m.terms && len(m.coefs) > 1:
		return MatrixOf(m.Rows(), m.Cols(), func(i, j int) Series { return m.At(i, j).Mul(s) })
	}
	weights := make([]Series, len(m.coefs))
	for k := range weights {
		weights[k] = s.ShiftUp(k)
	}
	return Combine(weights, m.coefs)
}

// RowSums returns the column m e, where e is all ones.
func (m Matrix) RowSums() Matrix {
	return m.each(func(c matrix.Matrix) matrix.Matrix { return matrix.Column(c.RowSums()) })
}

// Sum returns the sum of all entries.
func (m Matrix) Sum() Series {
	if m.failed() {
		return Failed(m.err)
	}
	sums := m.Precision().Vector(len(m.coefs))
	for k, c := range m.coefs {
		sums.Set(k, c.Flat().Sum())
	}
	return wrap(sums, m.terms)
}

// Compose returns F(g), where m holds the Taylor coefficients of F at the point g.Value().
func (m Matrix) Compose(g Series) Matrix {
	m, g = m.beside(g)
	switch {
	case len(m.coefs) <= 1:
		return m
	case g.size == 1:
		return ConstantMatrix(m.coefs[0], m.Order())
	case g.size == 2:
		return m.dilate(g.Coef(1))
	}
	// An entry by itself takes about sqrt(n) products; all entries together share n powers.
	if entries := m.Rows() * m.Cols(); entries*entries < len(m.coefs) {
		return MatrixOf(m.Rows(), m.Cols(), func(i, j int) Series { return m.At(i, j).Compose(g) })
	}
	return Combine(g.withValue(m.Precision().Int(0)).powers(len(m.coefs)-1), m.coefs)
}

// dilate returns m(x u).
func (m Matrix) dilate(x num.Number) Matrix {
	if x.AddInt(-1).IsZero() {
		return m
	}
	coefs, power := []matrix.Matrix{m.coefs[0]}, x
	for _, c := range m.coefs[1:] {
		coefs, power = append(coefs, c.Scale(power)), power.Mul(x)
	}
	m.coefs = coefs
	return m
}
