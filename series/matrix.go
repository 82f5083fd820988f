package series

import (
	"fmt"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// Matrix is a power series with matrix coefficients, or equally a matrix of series. It follows
// the conventions of [Series]; a row vector is a matrix of one row. Coefficients are shared, not
// copied: do not change a matrix that went into a series or came out of one.
type Matrix struct {
	coefs []matrix.Matrix // the first terms; the other known ones are zero
	terms int             // terms that are known; 0 in a failed series
	err   error
}

// NewMatrix returns the series with the given coefficients, the constant term first.
func NewMatrix(coefs ...matrix.Matrix) Matrix {
	for _, c := range coefs {
		if c.Rows() != coefs[0].Rows() || c.Cols() != coefs[0].Cols() {
			return misfit(coefs[0], c)
		}
	}
	return Matrix{coefs: append([]matrix.Matrix(nil), coefs...), terms: len(coefs)}
}

// ConstantMatrix returns m + 0u + 0u² + ... up to the given order.
func ConstantMatrix(m matrix.Matrix, order int) Matrix {
	if order < 0 {
		return Matrix{}
	}
	return Matrix{coefs: []matrix.Matrix{m}, terms: order + 1}
}

// FailedMatrix returns a series that carries err through all operations.
func FailedMatrix(err error) Matrix { return Matrix{err: err} }

func misfit(a, b matrix.Matrix) Matrix {
	return FailedMatrix(fmt.Errorf("a %d x %d matrix does not fit a %d x %d one", a.Rows(), a.Cols(), b.Rows(), b.Cols()))
}

// MatrixOf returns the matrix with the given entries, which are counted from 0.
func MatrixOf(rows, cols int, entry func(i, j int) Series) Matrix {
	entries := make([]Series, 0, rows*cols)
	for i := range rows {
		for j := range cols {
			entries = append(entries, entry(i, j))
		}
	}
	size, terms, err := extent(entries)
	if err != nil {
		return FailedMatrix(err)
	}
	coefs := make([]matrix.Matrix, size)
	for k := range coefs {
		coefs[k] = matrix.New(entries[0].Precision(), rows, cols)
		for at, s := range entries {
			if k < s.size {
				coefs[k].Set(at/cols, at%cols, s.Coef(k))
			}
		}
	}
	return Matrix{coefs: coefs, terms: terms}
}

// extent returns how many terms it takes to store a list of series, and how many are known of all.
func extent(list []Series) (size, terms int, err error) {
	if len(list) == 0 {
		return 0, 0, ErrIndeterminate
	}
	terms = list[0].terms
	for _, s := range list {
		if s.failed() {
			return 0, 0, s.Err()
		}
		size, terms = max(size, s.size), min(terms, s.terms)
	}
	return min(size, terms), terms, nil
}

// Combine returns the sum of weights[i] terms[i].
func Combine(weights []Series, terms []matrix.Matrix) Matrix {
	size, known, err := extent(weights)
	if err != nil {
		return FailedMatrix(err)
	}
	if len(weights) != len(terms) {
		return FailedMatrix(fmt.Errorf("%d weights do not fit %d matrices", len(weights), len(terms)))
	}
	p, rows, cols := weights[0].Precision(), terms[0].Rows(), terms[0].Cols()
	for _, term := range terms {
		if term.Rows() != rows || term.Cols() != cols {
			return misfit(terms[0], term)
		}
	}
	if size == 1 {
		sum := matrix.New(p, rows, cols)
		for i, w := range weights {
			sum.AddScaled(w.value, terms[i])
		}
		return ConstantMatrix(sum, known-1)
	}
	left, right := matrix.New(p, size, len(terms)), matrix.New(p, len(terms), rows*cols)
	for i, w := range weights {
		for k := range min(size, w.size) {
			left.Set(k, i, w.Coef(k))
		}
		right.SetBlock(i, 0, matrix.Reshape(terms[i].Flat(), 1, rows*cols))
	}
	return unstack(left.Mul(right), rows, cols, known)
}

// unstack returns the series whose k-th coefficient is laid out in row k of stack.
func unstack(stack matrix.Matrix, rows, cols, terms int) Matrix {
	coefs := make([]matrix.Matrix, stack.Rows())
	for k := range coefs {
		coefs[k] = matrix.Reshape(stack.Row(k), rows, cols)
	}
	return Matrix{coefs: coefs, terms: terms}
}

func (m Matrix) failed() bool { return m.terms == 0 }

// Err returns the reason for which the series failed, or nil.
func (m Matrix) Err() error {
	if m.err == nil && m.failed() {
		return ErrIndeterminate
	}
	return m.err
}

// Order returns the degree of the last known term, or -1 for a failed series.
func (m Matrix) Order() int { return m.terms - 1 }

// Rows returns the number of rows, which is 0 for a failed series.
func (m Matrix) Rows() int { return m.Coef(0).Rows() }

// Cols returns the number of columns, which is 0 for a failed series.
func (m Matrix) Cols() int { return m.Coef(0).Cols() }

// Precision returns the precision of the coefficients.
func (m Matrix) Precision() num.Precision { return m.Coef(0).Precision() }

// Coef returns the coefficient of u^k. Its entries are NaN if it is not known.
func (m Matrix) Coef(k int) matrix.Matrix {
	switch {
	case m.failed():
		return matrix.New(num.Float64(), 0, 0)
	case k < 0 || k >= m.terms:
		return matrix.Ones(m.Precision(), m.Rows(), m.Cols()).Scale(m.Precision().NaN())
	case k >= len(m.coefs):
		return matrix.New(m.Precision(), m.Rows(), m.Cols())
	}
	return m.coefs[k]
}

// At returns the entry in row i and column j, counted from 0.
func (m Matrix) At(i, j int) Series {
	switch len(m.coefs) {
	case 0:
		return Failed(m.err)
	case 1:
		return Constant(m.coefs[0].At(i, j), m.Order())
	}
	entry := m.Precision().Vector(len(m.coefs))
	for k, c := range m.coefs {
		entry.Set(k, c.At(i, j))
	}
	return wrap(entry, m.terms)
}

// entries returns all entries, by row and column.
func (m Matrix) entries() [][]Series {
	entries := make([][]Series, m.Rows())
	for i := range entries {
		entries[i] = make([]Series, m.Cols())
		for j := range entries[i] {
			entries[i][j] = m.At(i, j)
		}
	}
	return entries
}

// each applies a linear map to all coefficients.
func (m Matrix) each(linear func(matrix.Matrix) matrix.Matrix) Matrix {
	coefs := make([]matrix.Matrix, len(m.coefs))
	for k, c := range m.coefs {
		coefs[k] = linear(c)
	}
	m.coefs = coefs
	return m
}

// Truncate forgets the terms beyond the given order. It never lengthens m.
func (m Matrix) Truncate(order int) Matrix {
	if m.failed() || order >= m.Order() {
		return m
	}
	terms := max(order+1, 0)
	return Matrix{coefs: m.coefs[:min(len(m.coefs), terms)], terms: terms}
}

// Extend declares k more terms to be zero, which is right when m is a polynomial.
func (m Matrix) Extend(k int) Matrix {
	if k < 0 {
		return m.Truncate(m.Order() + k)
	}
	if !m.failed() {
		m.terms += k
	}
	return m
}

// ShiftDown drops the first k >= 0 terms, whatever they are, and divides by u^k.
func (m Matrix) ShiftDown(k int) Matrix {
	switch {
	case m.failed() || k <= 0:
		return m
	case k >= len(m.coefs):
		return ConstantMatrix(m.Coef(k), m.Order()-k)
	}
	return Matrix{coefs: m.coefs[k:], terms: m.terms - k}
}

// Slice returns rows r0..r1-1 of columns c0..c1-1.
func (m Matrix) Slice(r0, r1, c0, c1 int) Matrix {
	return m.each(func(c matrix.Matrix) matrix.Matrix { return c.Slice(r0, r1, c0, c1) })
}

// T returns the transpose.
func (m Matrix) T() Matrix { return m.each(matrix.Matrix.T) }

// Round returns m at the precision p.
func (m Matrix) Round(p num.Precision) Matrix {
	if m.Precision() == p {
		return m
	}
	return m.each(func(c matrix.Matrix) matrix.Matrix { return c.Round(p) })
}
