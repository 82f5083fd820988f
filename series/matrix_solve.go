package series

import (
	"fmt"

	"github.com/qmoments/qmoments/num/matrix"
)

// SolveLeft returns the x with x m = b, from one factorisation of the constant term of m.
// If that is singular, the error wraps both [ErrPole] and num.ErrPrecision.
func (m Matrix) SolveLeft(b Matrix) Matrix {
	if m, b = alignMatrices(m, b); m.failed() {
		return m
	}
	if m.Rows() != m.Cols() || b.Cols() != m.Cols() {
		return misfit(m.coefs[0], b.coefs[0])
	}
	lu, err := m.coefs[0].LU()
	if err != nil {
		return FailedMatrix(fmt.Errorf("%w: %w", ErrPole, err))
	}
	if len(m.coefs) == 1 {
		return b.each(lu.SolveLeft)
	}
	known := newConvolution(b.Rows(), m.terms, m.coefs[1:])
	x := []matrix.Matrix{lu.SolveLeft(b.coefs[0])}
	for k := range m.Order() {
		known.push(x[k])
		x = append(x, lu.SolveLeft(b.Coef(k+1).Sub(known.term(k))))
	}
	return Matrix{coefs: x, terms: m.terms}
}

// Solve returns the x with m x = b. It fails as [Matrix.SolveLeft] does.
func (m Matrix) Solve(b Matrix) Matrix { return m.T().SolveLeft(b.T()).T() }

// Inverse returns the inverse of m. It fails as [Matrix.SolveLeft] does.
func (m Matrix) Inverse() Matrix {
	return m.SolveLeft(ConstantMatrix(matrix.Identity(m.Precision(), m.Rows()), m.Order()))
}

// SolveLeftSingular returns the x with x m = b where the rows of m(0) and of b(0) sum to zero, as
// those of a generator do. Then (x m e)/u = (b e)/u, with e all ones, takes the place of one
// column's equation, which makes the system regular and the result one order shorter.
func (m Matrix) SolveLeftSingular(b Matrix) Matrix {
	if m, b = alignMatrices(m, b); m.failed() {
		return m
	}
	if m.Rows() != m.Cols() || b.Cols() != m.Cols() {
		return misfit(m.coefs[0], b.coefs[0])
	}
	// The largest column is the one that is best recovered from the others.
	column := 0
	for j := range m.Cols() {
		if m.coefs[0].At(j, j).Log2() > m.coefs[0].At(column, column).Log2() {
			column = j
		}
	}
	return m.deflate(column).SolveLeft(b.deflate(column))
}

// deflate puts the row sums, divided by u, in the place of a column.
func (m Matrix) deflate(column int) Matrix {
	sums := m.RowSums().ShiftDown(1)
	m = m.Truncate(m.Order() - 1).each(matrix.Matrix.Clone)
	for k, c := range m.coefs {
		c.SetBlock(0, column, sums.Coef(k))
	}
	return m
}
