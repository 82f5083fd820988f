package matrix

import (
	"math"

	"github.com/qmoments/qmoments/num"
)

// schur holds the decomposition m = Q t Q* while unitary steps make t triangular. The field q holds the transpose of Q,
// and is empty if no vectors are wanted.
type schur struct {
	t, q Matrix
	// Rotations leave out the rows of t before top and the columns from right on, which only the vectors depend on.
	top, right int
}

// newSchur reduces m, which it overwrites, to Hessenberg form.
func newSchur(m Matrix, vectors bool) schur {
	s, n := schur{t: m, right: m.Rows()}, m.Rows()
	if vectors {
		s.q = Identity(m.Precision(), n)
	}
	for k := range n - 2 {
		for i := n - 2; i > k; i-- {
			if below := m.At(i+1, k); !below.IsZero() {
				s.rotate(i, m.At(i, k), below, k, n)
				m.Set(i+1, k, num.Number{})
			}
		}
	}
	return s
}

// rotate applies the similarity in the plane (i, i+1) that sends the column (a, b) to a multiple of (1, 0).
// The two rows are zero before column first, and the two columns from row last on.
func (s schur) rotate(i int, a, b num.Number, first, last int) {
	length := num.Complex(a.Abs(), b.Abs()).Abs()
	if length.IsZero() {
		return
	}
	a, b = a.Quo(length), b.Quo(length)
	g := shaped(num.VectorOf(a.Conj(), b.Conj(), b.Neg(), a), 2, 2)
	n, conj := s.t.Rows(), g.Conj()
	s.t.SetBlock(i, first, g.Mul(s.t.Slice(i, i+2, first, s.right)))
	s.t.SetBlock(s.top, i, s.t.Slice(s.top, last, i, i+2).Mul(conj.T()))
	if s.q.rows > 0 {
		s.q.SetBlock(i, 0, conj.Mul(s.q.Slice(i, i+2, 0, n)))
	}
}

// triangularize runs the shifted QR iteration and reports whether it converged. Near a defective eigenvalue it
// converges only linearly, so its patience grows with the precision.
func (s schur) triangularize() bool {
	bits, norm := s.t.Precision().Bits(), s.t.Log2()
	steps, isReal := 0, s.t.IsReal()
	for high := s.t.Rows() - 1; high > 0; {
		low := high
		for low > 0 && !s.deflate(low, norm, steps > 30+bits) {
			low--
		}
		if low == high || isReal && low == high-1 {
			high, steps = low-1, 0
			continue
		}
		if steps++; steps > 300+8*bits {
			return false
		}
		active := s
		if s.q.rows == 0 {
			active.top, active.right = low, high+1
		}
		if isReal {
			active.doubleSweep(low, high, steps)
		} else {
			active.sweep(low, high, s.shift(high, steps))
		}
	}
	s.splitBlocks()
	return s.t.IsFinite()
}

// deflate sets the entry left of the diagonal in row i to zero, if it is negligible beside its neighbours on the
// diagonal or, where they vanish or progress has stalled, beside the norm.
func (s schur) deflate(i int, norm float64, stalled bool) bool {
	scale := max(s.t.At(i, i).Log2(), s.t.At(i-1, i-1).Log2())
	if stalled || math.IsInf(scale, -1) {
		scale = norm
	}
	if s.t.At(i, i-1).Log2() > scale+1-float64(s.t.Precision().Bits()) {
		return false
	}
	s.t.Set(i, i-1, num.Number{})
	return true
}

// displaceEvery is how many steps without a deflation call for a displaced shift.
const displaceEvery = 12

// shift returns Wilkinson's shift, and now and then a displaced one, which breaks the symmetry of cyclic matrices.
func (s schur) shift(i, steps int) num.Number {
	corner, below := s.t.At(i, i), s.t.At(i, i-1)
	if steps%displaceEvery == 0 {
		sin, cos := math.Sincos(float64(steps))
		return corner.Add(below.Abs().Mul(num.Float64().Complex(0.75 * complex(cos, sin))))
	}
	product, half := below.Mul(s.t.At(i-1, i)), s.t.At(i-1, i-1).Sub(corner).Ldexp(-1)
	if product.IsZero() {
		return corner
	}
	root := half.Mul(half).Add(product).Sqrt()
	if half.Conj().Mul(root).Sign() < 0 {
		root = root.Neg()
	}
	return corner.Sub(product.Quo(half.Add(root)))
}

// sweep is one implicit QR step on the rows low to high.
func (s schur) sweep(low, high int, shift num.Number) {
	s.rotate(low, s.t.At(low, low).Sub(shift), s.t.At(low+1, low), low, min(low+2, high)+1)
	for i := low + 1; i < high; i++ {
		s.rotate(i, s.t.At(i, i-1), s.t.At(i+1, i-1), i-1, min(i+2, high)+1)
		s.t.Set(i+1, i-1, num.Number{})
	}
}

// eigenvectors solves for those of t by back substitution, and maps them back.
func (s schur) eigenvectors() Matrix {
	p, n := s.t.Precision(), s.t.Rows()
	rows := Identity(p, n)
	for k := range n {
		x, value := rows.row(k), s.t.At(k, k)
		least := p.Int(1).Ldexp(int(max(value.Log2(), s.t.Log2()-float64(p.Bits()), math.MinInt32)) - p.Bits())
		for i := k - 1; i >= 0; i-- {
			sum := s.t.row(i).Slice(i+1, k+1).Dot(x.Slice(i+1, k+1))
			if sum.IsZero() {
				continue
			}
			gap := value.Sub(s.t.At(i, i))
			if gap.Log2() < least.Log2() {
				gap = least
			}
			if x.Set(i, sum.Quo(gap)); x.At(i).Log2() > 200 {
				rows.SetBlock(k, 0, Row(x.Scale(x.At(i).Inv())))
			}
		}
	}
	return rows.Mul(s.q).T()
}
