// Package phasetype computes with the absorbing Markov chain behind a phase-type distribution.
package phasetype

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/spec"
)

// Chain is a valid representation, in which every phase can be reached.
type Chain struct {
	Alpha []num.Exact
	S     [][]num.Exact
	Exit  []num.Exact // minus the row sums of S
	Mean  num.Exact
	Notes []string
}

// New checks a representation, repairs sums that are off by rounding, and drops the phases that
// are never entered.
func New(alpha []num.Exact, s [][]num.Exact) (*Chain, error) {
	if err := chain.Square("S", s, len(s)); err != nil {
		return nil, err
	}
	if len(alpha) != len(s) {
		return nil, spec.Invalid("alpha", "alpha has length %d, but S has %d rows; give a probability for each phase", len(alpha), len(s))
	}
	alpha, notes, err := chain.Probabilities("alpha", alpha)
	if err != nil {
		return nil, err
	}
	c := &Chain{Alpha: alpha, S: chain.Clone(s), Exit: make([]num.Exact, len(s)), Notes: notes}
	for i := range s {
		if err := c.checkRow(i); err != nil {
			return nil, err
		}
	}
	ends := reach(c.Exit, func(i, j int) num.Exact { return c.S[j][i] })
	if trap := slices.Index(ends, false); trap >= 0 {
		return nil, spec.Invalid(fmt.Sprintf("S[%d]", trap+1), "from phase %d the time never ends, so S is singular; some row that it leads to must sum to less than 0", trap+1)
	}
	c.keep(reach(c.Alpha, c.rate))
	c.Mean = c.mean()
	return c, nil
}

func (c *Chain) rate(i, j int) num.Exact { return c.S[i][j] }

// checkRow sets the exit rate of phase i.
func (c *Chain) checkRow(i int) error {
	row := c.S[i]
	for j, rate := range row {
		if sign := rate.Sign(); j != i && sign < 0 || j == i && sign >= 0 {
			return spec.Invalid(fmt.Sprintf("S[%d][%d]", i+1, j+1), "the rate %v in row %d has the wrong sign; those on the diagonal must be negative, and no other may be", rate, i+1)
		}
	}
	sum := chain.Sum(row)
	if sum.Sign() <= 0 {
		c.Exit[i] = sum.Neg()
		return nil
	}
	if sum.Cmp(row[i].Mul(num.MustDecimal("-1e-12"))) > 0 {
		return spec.Invalid(fmt.Sprintf("S[%d]", i+1), "row %d sums to %v; it must sum to 0 or less", i+1, sum)
	}
	row[i] = row[i].Sub(sum)
	if note := "S: a row's sum is above 0 by at most 1e-12 of its diagonal entry, which was lowered to make it 0"; !slices.Contains(c.Notes, note) {
		c.Notes = append(c.Notes, note)
	}
	return nil
}

// reach marks the phases to which positive rates lead from those of positive weight.
func reach(weights []num.Exact, rate func(i, j int) num.Exact) []bool {
	reached := make([]bool, len(weights))
	var visit func(int)
	visit = func(i int) {
		reached[i] = true
		for j := range weights {
			if !reached[j] && rate(i, j).Sign() > 0 {
				visit(j)
			}
		}
	}
	for i, weight := range weights {
		if !reached[i] && weight.Sign() > 0 {
			visit(i)
		}
	}
	return reached
}

func (c *Chain) keep(phases []bool) {
	c.Alpha, c.Exit, c.S = only(c.Alpha, phases), only(c.Exit, phases), submatrix(c.S, phases)
}

func submatrix(m [][]num.Exact, wanted []bool) [][]num.Exact {
	m = only(m, wanted)
	for i := range m {
		m[i] = only(m[i], wanted)
	}
	return m
}

func only[T any](all []T, wanted []bool) []T {
	var kept []T
	for i, x := range all {
		if wanted[i] {
			kept = append(kept, x)
		}
	}
	return kept
}

// Faster returns the chain with all rates multiplied by factor.
func (c *Chain) Faster(factor num.Exact) *Chain {
	faster := &Chain{Alpha: c.Alpha, S: chain.Clone(c.S), Exit: slices.Clone(c.Exit), Mean: c.Mean.Quo(factor), Notes: c.Notes}
	for _, row := range append(slices.Clone(faster.S), faster.Exit) {
		for j := range row {
			row[j] = row[j].Mul(factor)
		}
	}
	return faster
}

// Decay returns the least decay rate among the classes of phases. Within a class the rightmost
// eigenvalue is simple, so it keeps its digits also where that of S is defective.
func (c *Chain) Decay(p num.Precision) num.Number {
	least, done := p.Inf(), make([]bool, len(c.S))
	for i := range c.S {
		if done[i] {
			continue
		}
		start := make([]num.Exact, len(c.S))
		start[i] = num.Int(1)
		class, back := reach(start, c.rate), reach(start, func(i, j int) num.Exact { return c.S[j][i] })
		for j := range class {
			class[j] = class[j] && back[j]
			done[j] = done[j] || class[j]
		}
		block := submatrix(c.S, class)
		root, err := chain.Perron(matrix.FromExact(p.Raised(64+chain.Bits(block...)), block))
		if err != nil {
			return p.NaN()
		}
		if rate := p.Round(root.Neg()); rate.Cmp(least) < 0 {
			least = rate
		}
	}
	return least
}

// Draw returns a function that follows the chain until it is absorbed.
func (c *Chain) Draw() law.Draw {
	n := len(c.S)
	first, next, stay := law.Chooser(c.Alpha), make([]func(*rand.Rand) int, n), make([]float64, n)
	for i, row := range c.S {
		rates := append(slices.Clone(row), c.Exit[i])
		rates[i] = num.Exact{}
		next[i], stay[i] = law.Chooser(rates), -1/row[i].Float64()
	}
	return func(r *rand.Rand) (time float64) {
		for i := first(r); i < n; i = next[i](r) {
			time += stay[i] * r.ExpFloat64()
		}
		return time
	}
}
