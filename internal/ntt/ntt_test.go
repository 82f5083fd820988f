package ntt

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/kernel/kerneltest"
)

func signed(sign uint64, m []uint64) *big.Int {
	x := kerneltest.Int(m)
	return x.Mul(x, big.NewInt(1-2*int64(sign)))
}

func randomPolynomial(r *rand.Rand) (Polynomial, []*big.Int) {
	terms, words, spread := 1+r.IntN(20), 1+r.IntN(6), r.IntN(2)*r.IntN(300)
	signs, ms, shifts, values := make([]uint64, terms), make([][]uint64, terms), make([]int, terms), make([]*big.Int, terms)
	for i := range terms {
		signs[i], ms[i], shifts[i] = r.Uint64N(2), kerneltest.Words(r, words*min(1, r.IntN(6))), r.IntN(spread+1)
		values[i] = new(big.Int).Lsh(signed(signs[i], ms[i]), uint(shifts[i]))
	}
	return Polynomial{terms, 64*words + spread, func(i int) (uint64, []uint64, int) { return signs[i], ms[i], shifts[i] }}, values
}

func TestMulAgainstMathBig(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		x, a := randomPolynomial(r)
		y, b := randomPolynomial(r)
		from := r.IntN(len(a) + len(b))
		next, to := from, from+1+r.IntN(20)
		Mul(x, y, from, to, func(k int, sign uint64, m []uint64) {
			want := new(big.Int)
			for i := max(0, k-len(b)+1); i <= min(k, len(a)-1); i++ {
				want.Add(want, new(big.Int).Mul(a[i], b[k-i]))
			}
			require.Equal(t, next, k)
			require.Zero(t, want.Cmp(signed(sign, m)))
			next++
		})
		require.Equal(t, to, next)
	}
}

func TestTheLongestTransformHoldsTheLargestSums(t *testing.T) {
	ones := slices.Repeat([]uint64{^uint64(0)}, 5)
	x := Polynomial{MaxLength / 7, 320, func(int) (uint64, []uint64, int) { return 0, ones, 0 }}
	require.Equal(t, MaxLength, Length(x, x, x.Terms-1, x.Terms))
	want, got := kerneltest.Int(ones), new(big.Int)
	Mul(x, x, x.Terms-1, x.Terms, func(_ int, sign uint64, m []uint64) { got = signed(sign, m) })
	require.Zero(t, got.Cmp(want.Mul(want, want).Mul(want, big.NewInt(int64(x.Terms)))))
}
