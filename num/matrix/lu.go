package matrix

import (
	"fmt"
	"sync"

	"github.com/qmoments/qmoments/internal/dense"
	"github.com/qmoments/qmoments/num"
)

var errSingular = fmt.Errorf("a matrix is singular or not finite: %w", num.ErrPrecision)

// LU is a factorisation with row pivoting. It is immutable and safe for concurrent use.
type LU struct{ f *factors }

type factors struct {
	lu    Matrix
	swaps []int

	transposeOnce sync.Once
	transposed    Matrix
}

// LU factorises a square matrix. If a pivot is zero or an entry is not finite, the error wraps num.ErrPrecision.
func (m Matrix) LU() (LU, error) {
	f := &factors{lu: m.Clone(), swaps: make([]int, m.order())}
	if a := f.lu.array(); !a.Plugin().Factor(a, f.swaps) || !f.lu.IsFinite() {
		return LU{}, errSingular
	}
	return LU{f}, nil
}

// solve returns X with m X = b, or with m' X = b if transposed is set.
func (f *factors) solve(b Matrix, transposed bool) Matrix {
	lu, n := f.lu, len(f.swaps)
	need(b.Rows() == n, "a right-hand side of the wrong shape")
	if transposed {
		f.transposeOnce.Do(func() { f.transposed = f.lu.T() })
		lu = f.transposed
	}
	a, format := lu.array(), lu.array().Format()
	x := b.array().As(dense.Format{Limbs: format.Limbs, Complex: format.Complex || b.array().Format().Complex})
	if x == b.array() {
		x = x.Clone()
	}
	for k := 0; !transposed && k < n; k++ {
		x.SwapRows(k, f.swaps[k], b.Cols())
	}
	switch {
	case x.Len() == 0:
	case x.Format() == format:
		a.Plugin().Substitute(x, a, n, b.Cols(), transposed)
	default: // real factors solve for the two parts alike
		a.Plugin().Substitute(x.Interleaved(), a, n, 2*b.Cols(), transposed)
	}
	for k := n - 1; transposed && k >= 0; k-- {
		x.SwapRows(k, f.swaps[k], b.Cols())
	}
	return b.with(num.Vector(x))
}

// Solve returns X with m X = b.
func (lu LU) Solve(b Matrix) Matrix { return lu.f.solve(b, false) }

// SolveLeft returns X with X m = b.
func (lu LU) SolveLeft(b Matrix) Matrix {
	if b.rows == 1 {
		return b.with(lu.SolveLeftVec(b.entries))
	}
	return lu.f.solve(b.T(), true).T()
}

// SolveVec returns the column x with m x = v.
func (lu LU) SolveVec(v num.Vector) num.Vector {
	return lu.f.solve(shaped(v, v.Len(), 1), false).entries
}

// SolveLeftVec returns the row x with x m = v.
func (lu LU) SolveLeftVec(v num.Vector) num.Vector {
	return lu.f.solve(shaped(v, v.Len(), 1), true).entries
}

// Inverse returns the inverse of the factorised matrix.
func (lu LU) Inverse() Matrix { return lu.Solve(Identity(lu.f.lu.Precision(), len(lu.f.swaps))) }

// Det returns the determinant of the factorised matrix.
func (lu LU) Det() num.Number {
	det := lu.f.lu.Precision().Int(1)
	for k, other := range lu.f.swaps {
		if det = det.Mul(lu.f.lu.At(k, k)); other != k {
			det = det.Neg()
		}
	}
	return det
}

// Solve returns X with m X = b, or the error of LU.
func (m Matrix) Solve(b Matrix) (Matrix, error) {
	lu, err := m.LU()
	if err != nil {
		return Matrix{}, err
	}
	return lu.Solve(b), nil
}

// SolveLeft returns X with X m = b, or the error of LU.
func (m Matrix) SolveLeft(b Matrix) (Matrix, error) {
	lu, err := m.LU()
	if err != nil {
		return Matrix{}, err
	}
	return lu.SolveLeft(b), nil
}

// Inverse returns the inverse, or the error of LU.
func (m Matrix) Inverse() (Matrix, error) {
	lu, err := m.LU()
	if err != nil {
		return Matrix{}, err
	}
	return lu.Inverse(), nil
}
