// Package chain holds what the queues share about finite Markov chains: validation, stationary
// means, Perron roots, and the convex equations that give decay rates.
package chain

import (
	"fmt"
	"slices"

	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// pasted is the relative error of a sum that is put down to float64 and repaired.
var pasted = num.MustDecimal("1e-12")

var one = num.Int(1)

// Sum adds exact numbers.
func Sum(terms []num.Exact) num.Exact {
	var sum num.Exact
	for _, term := range terms {
		sum = sum.Add(term)
	}
	return sum
}

// Bits is the largest [num.Exact.Bits] in the rows.
func Bits(rows ...[]num.Exact) int {
	bits := 0
	for _, row := range rows {
		for _, x := range row {
			bits = max(bits, x.Bits())
		}
	}
	return bits
}

func negligible(gap, scale num.Exact) bool {
	bound := pasted.Mul(scale)
	return gap.Cmp(bound) <= 0 && gap.Neg().Cmp(bound) <= 0
}

// Probabilities returns a copy of weights that sums to 1 exactly, with a note if it had to be
// repaired.
func Probabilities(key string, weights []num.Exact) ([]num.Exact, []string, error) {
	scaled, repaired, err := normalize(key, "the list", weights)
	if repaired {
		return scaled, []string{key + ": the sum is off 1 by at most 1e-12; the probabilities were divided by it"}, nil
	}
	return scaled, nil, err
}

func normalize(key, what string, weights []num.Exact) (scaled []num.Exact, repaired bool, err error) {
	for j, w := range weights {
		if w.Sign() < 0 {
			return nil, false, spec.Invalid(fmt.Sprintf("%s[%d]", key, j+1), "the probability %v is negative; it must lie in [0, 1]", w)
		}
	}
	sum, scaled := Sum(weights), append([]num.Exact(nil), weights...)
	gap := sum.Sub(one)
	if gap.IsZero() {
		return scaled, false, nil
	}
	if !negligible(gap, one) {
		return nil, false, spec.Invalid(key, "%s sums to %v, not 1; a formula such as 1 - p or 1/3 keeps a sum exact", what, sum)
	}
	for j := range scaled {
		scaled[j] = scaled[j].Quo(sum)
	}
	return scaled, true, nil
}

// Square checks that m has n rows of n entries, and that n is within the limit. A matrix that
// sets the size itself passes n = len(m).
func Square(key string, m [][]num.Exact, n int) error {
	switch {
	case len(m) == 0:
		return spec.Invalid(key, "the matrix is empty; give it as a list of rows")
	case len(m) > limits.Types:
		return spec.Invalid(key, "%d rows are beyond the limit of %d", len(m), limits.Types)
	case len(m) != n:
		return spec.Invalid(key, "the matrix has %d rows, but the model needs %d by %d", len(m), n, n)
	}
	for i, row := range m {
		if len(row) != n {
			return spec.Invalid(fmt.Sprintf("%s[%d]", key, i+1), "row %d has length %d, but a square matrix of %d rows needs %d", i+1, len(row), n, n)
		}
	}
	return nil
}

// Stochastic checks that p is the transition matrix of an irreducible chain, and returns a copy
// whose rows sum to 1 exactly, with a note if they had to be repaired.
func Stochastic(key string, p [][]num.Exact) ([][]num.Exact, []string, error) {
	if err := Square(key, p, len(p)); err != nil {
		return nil, nil, err
	}
	var notes []string
	rows := make([][]num.Exact, len(p))
	for i := range p {
		row, repaired, err := normalize(fmt.Sprintf("%s[%d]", key, i+1), fmt.Sprintf("row %d", i+1), p[i])
		if err != nil {
			return nil, nil, err
		}
		if rows[i] = row; repaired {
			notes = []string{key + ": rows whose sum is off 1 by at most 1e-12 were divided by it"}
		}
	}
	return rows, notes, Irreducible(key, "type", rows)
}

// Rates is a matrix of arrival rates with its key in the model file.
type Rates struct {
	Key    string
	Matrix [][]num.Exact
}

// Generator checks that d0 and the arrival matrices add up to an irreducible generator with some
// arrivals. It returns a copy of d0 for which the rows sum to 0 exactly, the generator, and a note
// if the diagonal had to be repaired.
func Generator(key string, d0 [][]num.Exact, arrivals []Rates) (repaired, generator [][]num.Exact, notes []string, err error) {
	n := len(d0)
	if err := checkRates(Rates{key, d0}, n, true); err != nil {
		return nil, nil, nil, err
	}
	repaired, generator = Clone(d0), Clone(d0)
	arrives := false
	for _, rates := range arrivals {
		if err := checkRates(rates, n, false); err != nil {
			return nil, nil, nil, err
		}
		for i, row := range rates.Matrix {
			for j, rate := range row {
				generator[i][j], arrives = generator[i][j].Add(rate), arrives || rate.Sign() > 0
			}
		}
	}
	for i, row := range generator {
		gap := Sum(row)
		if gap.IsZero() {
			continue
		}
		if !negligible(gap, d0[i][i].Neg()) {
			return nil, nil, nil, spec.Invalid(fmt.Sprintf("%s[%d]", key, i+1),
				"row %d, with the same row of the arrival matrices, sums to %v, not 0; its diagonal entry must be %v", i+1, gap, d0[i][i].Sub(gap))
		}
		repaired[i][i], generator[i][i] = d0[i][i].Sub(gap), generator[i][i].Sub(gap)
		notes = []string{key + ": the diagonal was adjusted in rows whose sum is off 0 by at most 1e-12 of it"}
	}
	if !arrives {
		return nil, nil, nil, spec.Invalid(key, "all arrival rates are 0, so nobody ever comes; give an arrival matrix with a positive entry")
	}
	return repaired, generator, notes, Irreducible(key, "phase", generator)
}

func checkRates(rates Rates, n int, freeDiagonal bool) error {
	if err := Square(rates.Key, rates.Matrix, n); err != nil {
		return err
	}
	for i, row := range rates.Matrix {
		for j, rate := range row {
			if rate.Sign() < 0 && (i != j || !freeDiagonal) {
				return spec.Invalid(fmt.Sprintf("%s[%d][%d]", rates.Key, i+1, j+1),
					"the rate %v in row %d, column %d is negative; only the diagonal of D0 may be", rate, i+1, j+1)
			}
		}
	}
	return nil
}

// Clone returns a copy of m that shares no row with it.
func Clone(m [][]num.Exact) [][]num.Exact {
	var rows [][]num.Exact
	for _, row := range m {
		rows = append(rows, append([]num.Exact(nil), row...))
	}
	return rows
}

// Irreducible checks that the positive entries of m lead from every state to every other. state
// is the word for a state in the message.
func Irreducible(key, state string, m [][]num.Exact) error {
	const message = "the chain is reducible: %[1]s %[2]d never leads to %[1]s %[3]d; connect them, or model each class by itself"
	if j := slices.Index(reached(len(m), 0, func(i, j int) bool { return m[i][j].Sign() > 0 }), false); j >= 0 {
		return spec.Invalid(key, message, state, 1, j+1)
	}
	if i := slices.Index(reached(len(m), 0, func(j, i int) bool { return m[i][j].Sign() > 0 }), false); i >= 0 {
		return spec.Invalid(key, message, state, i+1, 1)
	}
	return nil
}

// reached marks the states that some path from start meets.
func reached(n, start int, edge func(from, to int) bool) []bool {
	seen := make([]bool, n)
	seen[start] = true
	for stack := []int{start}; len(stack) > 0; {
		from := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for to := range n {
			if !seen[to] && edge(from, to) {
				seen[to], stack = true, append(stack, to)
			}
		}
	}
	return seen
}
