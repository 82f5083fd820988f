package series

import (
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// Mul returns m n.
func (m Matrix) Mul(n Matrix) Matrix {
	if m, n = alignMatrices(m, n); m.failed() {
		return m
	}
	if m.Cols() != n.Rows() {
		return misfit(m.coefs[0], n.coefs[0])
	}
	sums := newConvolution(m.Rows(), len(m.coefs), n.coefs)
	coefs := make([]matrix.Matrix, min(m.terms, len(m.coefs)+len(n.coefs)-1))
	for k := range coefs {
		if k < len(m.coefs) {
			sums.push(m.coefs[k])
		}
		coefs[k] = sums.term(k)
	}
	return Matrix{coefs: coefs, terms: m.terms}
}

// A convolution gives the terms of x y for a known y, while the terms of x arrive one by one.
type convolution interface {
	// push appends a term to x.
	push(x matrix.Matrix)
	// term returns the sum of x_i y_(k-i) over the terms that both have; there must be one.
	term(k int) matrix.Matrix
}

// newConvolution chooses the method for an x of the given numbers of rows and terms.
func newConvolution(rows, terms int, y []matrix.Matrix) convolution {
	// A term costs one call per entry as dot products, and one per pair of terms as matrix products.
	if pairs := min(terms, len(y)); pairs > 2 && rows*y[0].Cols() <= 2*pairs {
		return newDots(rows, terms, y)
	}
	return &products{y: y}
}

// products is the convolution for large matrices.
type products struct{ x, y []matrix.Matrix }

func (c *products) push(x matrix.Matrix) { c.x = append(c.x, x) }

func (c *products) term(k int) matrix.Matrix {
	first := max(0, k-len(c.y)+1)
	sum := c.x[first].Mul(c.y[k-first])
	for i := first + 1; i <= min(k, len(c.x)-1); i++ {
		sum = sum.Add(c.x[i].Mul(c.y[k-i]))
	}
	return sum
}

// dots is the convolution for small matrices and many terms: each entry is one long dot product.
type dots struct {
	rows           []num.Vector // row i of x_0, x_1, ...
	cols           []num.Vector // column j of ..., y_1, y_0
	inner          int
	xTerms, yTerms int
}

func newDots(rows, terms int, y []matrix.Matrix) *dots {
	p, inner := y[0].Precision(), y[0].Rows()
	c := &dots{inner: inner, yTerms: len(y)}
	for range rows {
		c.rows = append(c.rows, p.Vector(terms*inner))
	}
	for j := range y[0].Cols() {
		col := p.Vector(len(y) * inner)
		for k, term := range y {
			c.span(col, len(y)-1-k, 1).Copy(term.Col(j))
		}
		c.cols = append(c.cols, col)
	}
	return c
}

// span returns the part of a row or column that belongs to n terms from the first on.
func (c *dots) span(v num.Vector, first, n int) num.Vector {
	return v.Slice(first*c.inner, (first+n)*c.inner)
}

func (c *dots) push(x matrix.Matrix) {
	for i, row := range c.rows {
		c.span(row, c.xTerms, 1).Copy(x.Row(i))
	}
	c.xTerms++
}

func (c *dots) term(k int) matrix.Matrix {
	first := max(0, k-c.yTerms+1)
	n := min(k+1, c.xTerms) - first
	sum := matrix.New(c.cols[0].Precision(), len(c.rows), len(c.cols))
	for i, row := range c.rows {
		for j, col := range c.cols {
			sum.Set(i, j, c.span(row, first, n).Dot(c.span(col, c.yTerms-1-k+first, n)))
		}
	}
	return sum
}
