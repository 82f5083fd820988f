package chain

import (
	"math/big"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// Mean returns the stationary mean of values, one for each state of an irreducible chain.
// Only the entries of m off the diagonal count, so it may hold probabilities or rates.
//
// The mean is a fraction if the inputs are, and if either the chain is small or the mean is so
// near 1 that rounding could misjudge a load.
func Mean(m [][]num.Exact, values []num.Exact) num.Exact {
	const smallChain, nearOneBits = 8, 200
	mean := num.Computed(func(p num.Precision) num.Number {
		stationary, err := matrix.FromExact(p, m).Stationary()
		if err != nil {
			return p.NaN()
		}
		return stationary.Dot(matrix.FromExact(p, [][]num.Exact{values}).Row(0))
	})
	if len(m) > smallChain {
		p := num.Bits(nearOneBits + 16)
		if mean.At(num.Float64()).AddInt(-1).Log2() > -40 || mean.At(p).AddInt(-1).Log2() > -nearOneBits {
			return mean
		}
	}
	if fraction, ok := rationalMean(m, values); ok {
		return fraction
	}
	return mean
}

// rationalMean finds the mean μ from the Poisson equation Q h + μ e = values, with h₁ = 0, by
// the fraction-free elimination of Bareiss. Q without its first row and column is a regular
// M-matrix, so with that row last no pivot is 0.
func rationalMean(m [][]num.Exact, values []num.Exact) (num.Exact, bool) {
	n := len(m)
	system := make([][]*big.Int, n)
	for i := range m {
		row := append([]num.Exact(nil), m[i]...)
		row[i] = num.Exact{}
		row[i] = Sum(row).Neg()
		integers, ok := clearDenominators(append(row[1:], one, values[i]))
		if !ok {
			return num.Exact{}, false
		}
		system[(i+n-1)%n] = integers
	}
	divisor, product := big.NewInt(1), new(big.Int)
	for k, pivot := range system[:n-1] {
		for _, row := range system[k+1:] {
			for j := k + 1; j <= n; j++ {
				row[j].Mul(row[j], pivot[k]).Sub(row[j], product.Mul(row[k], pivot[j])).Quo(row[j], divisor)
			}
		}
		divisor = pivot[k]
	}
	return num.Rat(new(big.Rat).SetFrac(system[n-1][n], system[n-1][n-1])), true
}

func clearDenominators(row []num.Exact) ([]*big.Int, bool) {
	fractions, common := make([]*big.Rat, len(row)), big.NewInt(1)
	for j, x := range row {
		fraction, ok := x.Rat()
		if !ok {
			return nil, false
		}
		fractions[j] = fraction
		shared := new(big.Int).GCD(nil, nil, common, fraction.Denom())
		common.Mul(common, shared.Quo(fraction.Denom(), shared))
	}
	integers := make([]*big.Int, len(row))
	for j, fraction := range fractions {
		integers[j] = new(big.Int).Quo(common, fraction.Denom())
		integers[j].Mul(integers[j], fraction.Num())
	}
	return integers, true
}
