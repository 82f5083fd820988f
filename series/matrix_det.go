package series

import (
	"fmt"
	"math"

	"github.com/qmoments/qmoments/num/matrix"
)

// Det returns the determinant, with no loss of order also where the constant term is singular.
func (m Matrix) Det() Series {
	switch {
	case m.failed():
		return Failed(m.err)
	case m.Rows() != m.Cols():
		return Failed(fmt.Errorf("a %d x %d matrix has no determinant", m.Rows(), m.Cols()))
	}
	if m.Order() <= 1 || len(m.coefs) == 1 {
		if lu, err := m.coefs[0].LU(); err == nil {
			return m.jacobi(lu)
		}
	}
	return eliminate(m.entries())
}

// jacobi returns the determinant up to its linear term, det(m_0) trace(m_0^-1 m_1).
func (m Matrix) jacobi(lu matrix.LU) Series {
	det := Constant(lu.Det(), m.Order())
	if len(m.coefs) == 1 {
		return det
	}
	return det.Add(det.Scale(lu.Solve(m.coefs[1]).Trace()).ShiftUp(1))
}

// eliminate returns a determinant by Gaussian elimination with complete pivoting. Near a zero of
// the determinant a pivot would be a series of tiny radius, and dividing by it would ruin the higher
// terms; so the block that is left by then goes to a method that does not divide.
func eliminate(a [][]Series) Series {
	det := a[0][0].Constant(a[0][0].Precision().Int(1))
	for len(a) > 2 {
		i, j := pivot(a)
		if !dominant(a[i][j].value.Log2(), a) {
			break
		}
		if det = det.Mul(a[i][j]); (i+j)%2 == 1 {
			det = det.Neg()
		}
		a = complement(a, i, j)
	}
	return det.Mul(bird(a))
}

func pivot(a [][]Series) (row, col int) {
	largest := math.Inf(-1)
	for i := range a {
		for j, s := range a[i] {
			if size := s.value.Log2(); size > largest {
				row, col, largest = i, j, size
			}
		}
	}
	return row, col
}

// dominant reports whether a pivot of the given binary size is not dwarfed by the linear terms.
func dominant(size float64, a [][]Series) bool {
	const slack = 12
	for i := range a {
		for _, s := range a[i] {
			if s.size > 1 && s.Coef(1).Log2() > size+slack {
				return false
			}
		}
	}
	return !math.IsInf(size, -1)
}

// complement returns the Schur complement of one entry.
func complement(a [][]Series, row, col int) [][]Series {
	rest := make([][]Series, 0, len(a)-1)
	for i := range a {
		if i == row {
			continue
		}
		factor, next := a[i][col].Div(a[row][col]), make([]Series, 0, len(a)-1)
		for j := range a {
			if j != col {
				next = append(next, a[i][j].Sub(factor.Mul(a[row][j])))
			}
		}
		rest = append(rest, next)
	}
	return rest
}

// bird returns a determinant without dividing, by the n - 1 matrix products of Bird (2011).
func bird(entries [][]Series) Series {
	n := len(entries)
	switch n {
	case 1:
		return entries[0][0]
	case 2:
		return entries[0][0].Mul(entries[1][1]).Sub(entries[0][1].Mul(entries[1][0]))
	}
	a := MatrixOf(n, n, func(i, j int) Series { return entries[i][j] })
	zero := entries[0][0].Constant(a.Precision().Int(0))
	for range n - 1 {
		// Keep what is above the diagonal; on it, put minus the sum of the diagonal further down.
		below := zero
		for i := n - 1; i >= 0; i-- {
			entries[i][i], below = below, below.Sub(entries[i][i])
			for j := range i {
				entries[i][j] = zero
			}
		}
		entries = MatrixOf(n, n, func(i, j int) Series { return entries[i][j] }).Mul(a).entries()
	}
	if n%2 == 0 {
		return entries[0][0].Neg()
	}
	return entries[0][0]
}
