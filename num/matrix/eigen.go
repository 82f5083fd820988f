package matrix

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/qmoments/qmoments/num"
)

var errEigen = fmt.Errorf("the eigenvalues of a matrix did not converge: %w", num.ErrPrecision)

// Eigenvalues returns the eigenvalues as Eigen does, without the vectors.
func (m Matrix) Eigenvalues() (num.Vector, error) {
	values, _, err := m.eigen(false)
	return values, err
}

// Eigen returns the eigenvalues, in no particular order, and right eigenvectors of unit length as columns.
// For a real matrix, real eigenvalues and their vectors are exactly real, and the others come in adjacent, exactly
// conjugate pairs, the upper one first. The vectors of a defective matrix are nearly dependent.
// Failure to converge wraps num.ErrPrecision.
func (m Matrix) Eigen() (values num.Vector, right Matrix, err error) { return m.eigen(true) }

func (m Matrix) eigen(vectors bool) (num.Vector, Matrix, error) {
	p, n := m.Precision(), m.order()
	switch {
	case !m.IsFinite():
		return num.Vector{}, Matrix{}, errEigen
	case n <= 1:
		return m.diagonal(), Identity(p, n), nil
	case p == num.Float64() && m.IsReal():
		if values, right, ok := m.Re().eigenGonum(vectors); ok {
			return values, right, nil
		}
	}
	balanced, scales := m.balance()
	s := newSchur(balanced, vectors)
	if !s.triangularize() {
		return num.Vector{}, Matrix{}, errEigen
	}
	values, right := s.t.diagonal(), Matrix{}
	if vectors {
		right = Diagonal(scales).Mul(s.eigenvectors())
	}
	if vectors && m.IsReal() {
		right.restoreSymmetry(values)
	}
	for j := range right.Cols() {
		column := right.Slice(0, n, j, j+1)
		right.SetBlock(0, j, column.Scale(column.length().Inv()))
	}
	return values, right, nil
}

// length returns the Euclidean norm of all the entries.
func (m Matrix) length() num.Number {
	if m.Log2() < math.MinInt32 {
		return m.Precision().Int(0)
	}
	exp := max(int(m.Log2()), -1000)
	m = m.Scale(m.Precision().Int(1).Ldexp(-exp))
	return m.entries.Dot(m.Conj().entries).Re().Sqrt().Ldexp(exp)
}

func (m Matrix) eigenGonum(vectors bool) (values num.Vector, right Matrix, ok bool) {
	p, n, kind := m.Precision(), m.Rows(), mat.EigenNone
	if vectors {
		kind = mat.EigenRight
	}
	var e mat.Eigen
	if !e.Factorize(mat.NewDense(n, n, m.array().Floats()), kind) {
		return values, right, false
	}
	values = p.Vector(n)
	for i, v := range e.Values(nil) {
		values.Set(i, p.Complex(v))
	}
	if vectors {
		right = New(p, n, n)
		right.array().MakeComplex()
		e.VectorsTo(mat.NewCDense(n, n, right.array().Complexes()))
		if values.IsReal() {
			right = right.Re()
		}
	}
	return values, right, values.IsFinite() && right.IsFinite()
}

// balance returns D^-1 m D and the diagonal of D, powers of 2 that even out the sizes of each row and its column.
func (m Matrix) balance() (Matrix, num.Vector) {
	p, n := m.Precision(), m.Rows()
	sizes, powers := make([]float64, n*n), make([]int, n)
	for i := range sizes {
		sizes[i] = m.entries.Slice(i, i+1).Log2()
	}
	for sweep, changed := 0, true; changed && sweep < 100; sweep++ {
		changed = false
		for i := range n {
			row, col := math.Inf(-1), math.Inf(-1)
			for j := range n {
				if j != i {
					shift := float64(powers[j] - powers[i])
					row, col = max(row, sizes[i*n+j]+shift), max(col, sizes[j*n+i]-shift)
				}
			}
			if gap := row - col; math.Abs(gap) > 2 && !math.IsInf(gap, 0) {
				powers[i] += int(gap / 2)
				changed = true
			}
		}
	}
	z, scales := m.Clone(), p.Vector(n)
	for i := range n {
		scales.Set(i, p.Int(1).Ldexp(powers[i]))
		for j := range n {
			z.Set(i, j, m.At(i, j).Ldexp(powers[j]-powers[i]))
		}
	}
	return z, scales
}
