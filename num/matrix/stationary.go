package matrix

import (
	"fmt"

	"github.com/qmoments/qmoments/internal/dense"
	"github.com/qmoments/qmoments/num"
)

var errClasses = fmt.Errorf("a chain has no unique stationary vector: %w", num.ErrPrecision)

// Stationary returns the stationary row vector of a stochastic matrix or a generator, by the elimination of Grassmann,
// Taksar and Heyman (1985). It reads only the entries off the diagonal and never subtracts, so every probability keeps
// its relative accuracy. Transient states get 0. With several closed classes, the error wraps num.ErrPrecision.
func (m Matrix) Stationary() (num.Vector, error) {
	if m.order() == 0 {
		return num.Vector{}, errClasses
	}
	x, trap := m.Clone().eliminate()
	if trap > 0 {
		// That state is recurrent and never reaches the first, so it must take the first's place.
		for range 2 {
			m = m.T()
			m.array().SwapRows(0, trap, m.Cols())
		}
		x, _ = m.eliminate()
		if x.Len() > 0 {
			dense.Array(x).SwapRows(0, trap, 1)
		}
	}
	if x.Len() == 0 || !x.IsFinite() {
		return num.Vector{}, errClasses
	}
	return x, nil
}

// eliminationBlock is how many states take their updates from the later ones in one matrix product.
const eliminationBlock = 12

// eliminate censors the states from the last to the second, overwriting m. It returns the stationary vector, or else
// a state that reaches no earlier one.
func (m Matrix) eliminate() (x num.Vector, trap int) {
	p, n := m.Precision(), m.Rows()
	into := New(p, n, n) // row k: the rates into k from the earlier states, over the rate out of k
	// detour adds to the given rows and columns the paths through the censored states from to to-1.
	detour := func(r0, r1, c0, c1, from, to int) {
		if from < to && r0 < r1 {
			paths := into.Slice(from, to, r0, r1).T().Mul(m.Slice(from, to, c0, c1))
			m.SetBlock(r0, c0, paths.Add(m.Slice(r0, r1, c0, c1)))
		}
	}
	for high := n; high > 1; high -= eliminationBlock {
		low := max(0, high-eliminationBlock)
		detour(low, high, 0, high, high, n)
		detour(0, low, low, high, high, n)
		for k := high - 1; k >= max(low, 1); k-- {
			detour(k, k+1, 0, k, k+1, high)
			detour(0, k, k, k+1, k+1, high)
			out := m.row(k).Slice(0, k).Sum()
			if out.IsZero() {
				return num.Vector{}, k
			}
			into.row(k).Slice(0, k).Copy(m.Slice(0, k, k, k+1).entries.Scale(out.Inv()))
		}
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
