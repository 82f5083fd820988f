package chain

import (
	"fmt"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// Perron returns the rightmost eigenvalue of a real matrix with no negative entry off the diagonal.
// A matrix that is not finite gives +Inf.
func Perron(m matrix.Matrix) (num.Number, error) {
	p := m.Precision()
	if !m.IsFinite() {
		return p.Inf(), nil
	}
	var root num.Number
	for i, block := range irreducibleBlocks(m) {
		candidate, err := noda(balanced(block))
		if err != nil {
			return candidate, err
		}
		if i == 0 || candidate.Cmp(root) > 0 {
			root = candidate
		}
	}
	return root, nil
}

// irreducibleBlocks returns the diagonal blocks of m's communicating classes.
func irreducibleBlocks(m matrix.Matrix) []matrix.Matrix {
	n := m.Rows()
	var blocks []matrix.Matrix
	taken := make([]bool, n)
	for state := range n {
		if taken[state] {
			continue
		}
		forward := reached(n, state, func(i, j int) bool { return !m.At(i, j).IsZero() })
		backward := reached(n, state, func(j, i int) bool { return !m.At(i, j).IsZero() })
		var class []int
		for j := range n {
			if forward[j] && backward[j] {
				class, taken[j] = append(class, j), true
			}
		}
		if len(class) == n {
			return []matrix.Matrix{m}
		}
		block := matrix.New(m.Precision(), len(class), len(class))
		for a, i := range class {
			for b, j := range class {
				block.Set(a, b, m.At(i, j))
			}
		}
		blocks = append(blocks, block)
	}
	return blocks
}

// noda is the inverse iteration of Noda (1971), whose upper bounds on the Perron root of an
// irreducible matrix fall quadratically in the end.
func noda(m matrix.Matrix) (num.Number, error) {
	p, n := m.Precision(), m.Rows()
	if n == 1 {
		return m.At(0, 0), nil
	}
	x := matrix.Ones(p, 1, n).Row(0)
	upper := p.Inf()
	for range 200 + 2*p.Bits() {
		low, high := ratios(m.MulVec(x), x)
		if high.Cmp(upper) >= 0 {
			return upper, nil
		}
		if upper = high; high.Sub(low).Log2() < high.Log2()-float64(p.Bits()-4) {
			return upper, nil
		}
		next, ok := positiveSolution(m.Neg().AddDiagonal(upper), x)
		if !ok {
			return upper, nil
		}
		x = next.Scale(next.Sum().Inv())
	}
	return upper, fmt.Errorf("the Perron root does not converge: %w", num.ErrPrecision)
}

// positiveSolution solves m y = x. The solution stops being positive once the shift in m is the
// eigenvalue to within rounding.
func positiveSolution(m matrix.Matrix, x num.Vector) (num.Vector, bool) {
	lu, err := m.LU()
	if err != nil {
		return x, false
	}
	y := lu.SolveVec(x)
	for i := range y.Len() {
		if y.At(i).Sign() <= 0 {
			return x, false
		}
	}
	return y, y.IsFinite()
}

// ratios returns the least and the greatest of y_i/x_i, which enclose the Perron root.
func ratios(y, x num.Vector) (low, high num.Number) {
	for i := range x.Len() {
		ratio := y.At(i).Quo(x.At(i))
		if i == 0 || ratio.Cmp(low) < 0 {
			low = ratio
		}
		if i == 0 || ratio.Cmp(high) > 0 {
			high = ratio
		}
	}
	return low, high
}
