// Package kerneltest helps to test arithmetic on every kernel path.
package kerneltest

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/qmoments/qmoments/internal/kernel"
)

// Run runs a subtest on each path, with the same random numbers.
func Run(t *testing.T, test func(t *testing.T, r *rand.Rand)) {
	t.Helper()
	kernel.Each(func(p kernel.Path) {
		t.Run(p.String(), func(t *testing.T) { test(t, rand.New(rand.NewPCG(2017, 1996))) })
	})
}

// Words returns n random words. Half of the time they have the runs of zeros and ones that provoke carries.
func Words(r *rand.Rand, n int) []uint64 {
	x, mode := make([]uint64, n), r.IntN(8)
	for i := range x {
		switch {
		case mode == 0:
			x[i] = ^uint64(0)
		case mode < 4:
			x[i] = [...]uint64{0, 0, 1, 1 << 63, ^uint64(0), ^uint64(0), r.Uint64()}[r.IntN(7)]
		default:
			x[i] = r.Uint64()
		}
	}
	return x
}

// Int returns the integer with the given words, least significant first.
func Int(x []uint64) *big.Int {
	words := make([]big.Word, len(x))
	for i, w := range x {
		words[i] = big.Word(w)
	}
	return new(big.Int).SetBits(words)
}

// Float returns a random number of either sign, with a mantissa of n words and an exponent within spread of 0.
func Float(r *rand.Rand, n, spread int) *big.Float {
	words := Words(r, n)
	words[n-1] |= 1 << 63
	x := new(big.Float).SetInt(Int(words))
	if r.IntN(2) == 0 {
		x.Neg(x)
	}
	return x.SetMantExp(x, r.IntN(2*spread+1)-spread-64*n)
}
