package matrix

import (
	"fmt"

	"github.com/qmoments/qmoments/num"
)

var errClasses = fmt.Errorf("a chain has no unique stationary vector: %w", num.ErrPrecision)

// Stationary returns the stationary row vector of a stochastic matrix or a generator, by the elimination of Grassmann,
// Taksar and Heyman (1985). It reads only the entries off the diagonal and never subtracts, so every probability keeps
// its relative accuracy. Transient states get 0. With several closed classes, the error wraps num.ErrPrecision.
func (m Matrix) Stationary() (num.Vector, error) {
	p, n := m.Precision(), m.order()
	states := make([]int, n)
	for i := range states {
		states[i] = i
	}
	for range n {
		x, absorbing := m.reordered(states).eliminate()
		if absorbing == 0 {
			result := p.Vector(n)
			for i, state := range states {
				result.Set(state, x.At(i))
			}
			if !result.IsFinite() {
				break
			}
			return result, nil
		}
		// That state never reaches the first, and is recurrent: it must be the one that is kept to the end.
		if states[0] != 0 {
			break
		}
		states[0], states[absorbing] = states[absorbing], states[0]
	}
	return num.Vector{}, errClasses
}

// reordered returns a copy of m with its rows and columns in the given order, which is at most one exchange with 0.
func (m Matrix) reordered(states []int) Matrix {
	if states[0] == 0 {
		return m.Clone()
	}
	for range 2 {
		m = m.T()
		m.array().SwapRows(0, states[0], m.Cols())
	}
	return m
}

// eliminate censors the states from the last to the second, overwriting m. It returns the stationary vector, or else
// a state that reaches no earlier one. Row and column k take their updates from the later states as two products.
func (m Matrix) eliminate() (x num.Vector, absorbing int) {
	p, n := m.Precision(), m.Rows()
	into := New(p, n, n) // row k: the rates into k from the earlier states, over the rate out of k
	for k := n - 1; k > 0; k-- {
		out, in := m.row(k).Slice(0, k), m.Slice(0, k, k, k+1).entries
		if k < n-1 {
			out = out.Add(m.Slice(k+1, n, 0, k).VecMul(into.Slice(k+1, n, k, k+1).entries))
			in = in.Add(into.Slice(k+1, n, 0, k).VecMul(m.Slice(k+1, n, k, k+1).entries))
		}
		total := out.Sum()
		if total.IsZero() {
			return num.Vector{}, k
		}
		m.SetBlock(k, 0, shaped(out, 1, k))
		into.SetBlock(k, 0, shaped(in.Scale(total.Inv()), 1, k))
	}
	x = p.Vector(n)
	x.Set(0, p.Int(1))
	for k := 1; k < n; k++ {
		x.Set(k, x.Slice(0, k).Dot(into.row(k).Slice(0, k)))
	}
	total := x.Sum()
	for k := range n {
		x.Set(k, x.At(k).Quo(total))
	}
	return x, 0
}
