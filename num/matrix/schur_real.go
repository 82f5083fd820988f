package matrix

import (
	"math"

	"github.com/qmoments/qmoments/num"
)

// doubleSweep is Francis's step: two QR steps on the rows low to high, three at least, in real arithmetic.
// The shifts are the eigenvalues of the last 2 x 2 block, whose diagonal is a, d and whose other entries multiply to bc.
func (s schur) doubleSweep(low, high, steps int) {
	t := s.t
	a, d, bc := t.At(high-1, high-1), t.At(high, high), t.At(high-1, high).Mul(t.At(high, high-1))
	if steps%displaceEvery == 0 {
		sin, cos := math.Sincos(float64(steps))
		radius := t.At(high, high-1).Abs().Add(t.At(high-1, high-2).Abs())
		height := radius.Mul(num.Float64().Float(0.75 * sin))
		d = d.Add(radius.Mul(num.Float64().Float(0.75 * cos)))
		a, bc = d, height.Mul(height).Neg()
	}
	// (x, y, z) starts the first column of the product of the two shifted matrices.
	first, below := t.At(low, low), t.At(low+1, low)
	x := first.Sub(a).Mul(first.Sub(d)).Sub(bc).Add(t.At(low, low+1).Mul(below))
	y, z := below.Mul(first.Sub(a).Add(t.At(low+1, low+1).Sub(d))), below.Mul(t.At(low+2, low+1))
	last := min(low+3, high) + 1
	s.rotate(low+1, y, z, low, last)
	s.rotate(low, x, num.Complex(y, z).Abs(), low, last)
	for k := low + 1; k < high; k++ {
		for i := min(k+1, high-1); i >= k; i-- {
			s.rotate(i, t.At(i, k-1), t.At(i+1, k-1), k-1, min(k+3, high)+1)
			t.Set(i+1, k-1, num.Number{})
		}
	}
}

// splitBlocks makes the 2 x 2 blocks that real arithmetic leaves triangular, with exactly conjugate diagonals.
func (s schur) splitBlocks() {
	t := s.t
	for i := range t.Rows() - 1 {
		below, corner := t.At(i+1, i), t.At(i+1, i+1)
		if below.IsZero() {
			continue
		}
		half := t.At(i, i).Sub(corner).Ldexp(-1)
		root := half.Mul(half).Add(below.Mul(t.At(i, i+1))).Sqrt()
		if root.IsReal() && half.Sign() < 0 {
			root = root.Neg()
		}
		s.rotate(i, half.Add(root), below, i, i+2)
		t.Set(i+1, i, num.Number{})
		if value := corner.Add(half).Add(root); !root.IsReal() {
			t.Set(i, i, value)
			t.Set(i+1, i+1, value.Conj())
		}
	}
}

// restoreSymmetry makes the columns of m, eigenvectors of a real matrix, as real or conjugate as their values are.
func (m Matrix) restoreSymmetry(values num.Vector) {
	for j := range m.Cols() {
		switch column := m.Col(j); values.At(j).Im().Sign() {
		case 0:
			m.SetBlock(0, j, Column(column.Scale(largest(column).Inv())).Re())
		case 1:
			m.SetBlock(0, j+1, Column(column).Conj())
		}
	}
}

func largest(v num.Vector) (x num.Number) {
	for i := range v.Len() {
		if y := v.At(i); y.Log2() > x.Log2() {
			x = y
		}
	}
	return x
}
