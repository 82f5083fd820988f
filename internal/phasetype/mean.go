package phasetype

import (
	"slices"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// exactWork is the most word operations, roughly, that go into a mean as a fraction.
const exactWork = 2e7

// mean returns alpha (-S)^-1 e: a fraction where elimination in fractions is cheap, as it is for
// small or sparse matrices, and else a rule.
func (c *Chain) mean() num.Exact {
	if mean, ok := c.fractionalMean(); ok {
		return mean
	}
	alpha := law.RoundedAll(c.Alpha)
	bits := chain.Bits(c.S...)
	return num.Computed(func(p num.Precision) num.Number {
		work := p.Raised(bits)
		times, err := matrix.FromExact(work, c.S).Solve(matrix.Ones(work, len(c.S), 1))
		if err != nil {
			return p.NaN()
		}
		return p.Round(alpha(work).Dot(times.Col(0)).Neg())
	})
}

// fractionalMean eliminates S from the matrix [S e; alpha 0], which leaves the mean in the corner.
// The pivots are never 0, since -S is a regular M-matrix.
func (c *Chain) fractionalMean() (num.Exact, bool) {
	n, work := len(c.S), 0
	rows := append(chain.Clone(c.S), slices.Clone(c.Alpha))
	for i := range rows {
		rows[i] = append(rows[i], num.Int(min(n-i, 1)))
		if slices.ContainsFunc(rows[i], func(x num.Exact) bool { _, ok := x.Rat(); return !ok }) {
			return num.Exact{}, false
		}
	}
	for k, pivot := range rows[:n] {
		for _, row := range rows[k+1:] {
			if row[k].IsZero() {
				continue
			}
			factor := row[k].Quo(pivot[k])
			for j := k + 1; j <= n; j++ {
				if !pivot[j].IsZero() {
					row[j] = row[j].Sub(factor.Mul(pivot[j]))
					words := 16 + row[j].Bits()/64
					work += words * words
				}
			}
			if work > exactWork {
				return num.Exact{}, false
			}
		}
	}
	return rows[n][n], true
}
