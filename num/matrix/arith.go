package matrix

import (
	"math/bits"

	"github.com/qmoments/qmoments/internal/dense"
	"github.com/qmoments/qmoments/num"
)

func (m Matrix) mustMatch(b Matrix) { need(m.rows == b.rows && m.cols == b.cols, "different shapes") }

func (m Matrix) order() int {
	need(m.rows == m.cols, "not square")
	return m.Rows()
}

// Add returns m + b.
func (m Matrix) Add(b Matrix) Matrix {
	m.mustMatch(b)
	return m.with(m.entries.Add(b.entries))
}

// Sub returns m - b.
func (m Matrix) Sub(b Matrix) Matrix {
	m.mustMatch(b)
	return m.with(m.entries.Sub(b.entries))
}

// Neg returns -m.
func (m Matrix) Neg() Matrix { return m.with(m.entries.Neg()) }

// Scale returns x m.
func (m Matrix) Scale(x num.Number) Matrix { return m.with(m.entries.Scale(x)) }

// AddScaled adds x b to m, in place.
func (m Matrix) AddScaled(x num.Number, b Matrix) {
	m.mustMatch(b)
	m.entries.AddScaled(x, b.entries)
}

// AddDiagonal returns m + x I.
func (m Matrix) AddDiagonal(x num.Number) Matrix {
	z := m.Clone()
	for i := range min(m.Rows(), m.Cols()) {
		z.Set(i, i, m.At(i, i).Add(x))
	}
	return z
}

// Combine returns the sum of weights[i] terms[i], at the precision of the first term. There must be one at least.
func Combine(weights []num.Number, terms []Matrix) Matrix {
	need(len(weights) == len(terms) && len(terms) > 0, "as many weights as terms are needed, and one at least")
	sum := terms[0].Scale(weights[0])
	for i := 1; i < len(terms); i++ {
		if !weights[i].IsZero() {
			sum.AddScaled(weights[i], terms[i])
		}
	}
	return sum
}

// Mul returns the matrix product m b.
func (m Matrix) Mul(b Matrix) Matrix {
	need(m.cols == b.rows, "shapes that cannot be multiplied")
	z := dense.Product(m.array(), b.array(), m.Rows(), m.Cols(), b.Cols())
	return Matrix{num.Vector(z), m.rows, b.cols}
}

// MulVec returns m v, for a column v.
func (m Matrix) MulVec(v num.Vector) num.Vector { return m.Mul(shaped(v, v.Len(), 1)).entries }

// VecMul returns v m, for a row v, at the precision of m.
func (m Matrix) VecMul(v num.Vector) num.Vector {
	if v.Precision() != m.Precision() {
		v = v.Round(m.Precision())
	}
	return shaped(v, 1, v.Len()).Mul(m).entries
}

// RowSums returns the sum of each row.
func (m Matrix) RowSums() num.Vector {
	sums := m.Precision().Vector(m.Rows())
	for i := range m.Rows() {
		sums.Set(i, m.row(i).Sum())
	}
	return sums
}

func (m Matrix) diagonal() num.Vector {
	return num.Vector(m.array().Gather(0, 1, 0, m.order(), m.Cols()+1))
}

// Trace returns the sum of the diagonal.
func (m Matrix) Trace() num.Number { return m.diagonal().Sum() }

// Kron returns the Kronecker product, whose block (i, j) is m[i][j] b.
func (m Matrix) Kron(b Matrix) Matrix {
	z := New(m.Precision(), m.Rows()*b.Rows(), m.Cols()*b.Cols())
	b = b.Round(m.Precision())
	for i := range m.Rows() {
		for j := range m.Cols() {
			if x := m.At(i, j); !x.IsZero() {
				z.SetBlock(i*b.Rows(), j*b.Cols(), b.Scale(x))
			}
		}
	}
	return z
}

// PowInt returns m^n. A negative power of a singular matrix is NaN.
func (m Matrix) PowInt(n int) Matrix {
	if n == 0 {
		return Identity(m.Precision(), m.order())
	}
	if n < 0 {
		inverse, err := m.Inverse()
		if err != nil {
			return m.Scale(m.Precision().NaN())
		}
		m, n = inverse, -n
	}
	z := m.Clone()
	for bit := bits.Len(uint(n)) - 2; bit >= 0; bit-- {
		if z = z.Mul(z); n>>bit&1 != 0 {
			z = z.Mul(m)
		}
	}
	return z
}
