package limb

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/kernel"
	"github.com/qmoments/qmoments/internal/kernel/kerneltest"
)

var integer = kerneltest.Int

// requireJustBelow checks that 0 <= want - got < slack.
func requireJustBelow(t *testing.T, want, got, slack *big.Int) {
	t.Helper()
	gap := new(big.Int).Sub(want, got)
	require.True(t, gap.Sign() >= 0 && gap.Cmp(slack) < 0, "short by %x", gap)
}

func TestAddMulAgainstMathBig(t *testing.T) {
	kerneltest.Run(t, func(t *testing.T, r *rand.Rand) {
		for i := range 2000 {
			z, x, w := kerneltest.Words(r, i%40), kerneltest.Words(r, i%40), kerneltest.Words(r, 1)
			want := integer(x)
			want.Mul(want, integer(w)).Add(want, integer(z))
			carry := AddMul(z, x, w[0])
			require.Zero(t, want.Cmp(integer(append(z, carry))))
		}
	})
}

func TestMulHighAgainstMathBig(t *testing.T) {
	sizes := []int{127, 313, 1000, 2049, digitsUpTo, digitsUpTo + 1}
	for i := range 2000 {
		sizes = append(sizes, 1+i%80)
	}
	kerneltest.Run(t, func(t *testing.T, r *rand.Rand) {
		for _, n := range sizes {
			ones := slices.Repeat([]uint64{^uint64(0)}, n)
			for _, pair := range [][2][]uint64{{kerneltest.Words(r, n), kerneltest.Words(r, n)}, {ones, ones}} {
				x, y, z, swapped := pair[0], pair[1], kerneltest.Words(r, n+2), make([]uint64, n+2)
				MulHigh(z, x, y)
				MulHigh(swapped, y, x)
				require.True(t, slices.Equal(z, swapped), "not symmetric at %d words", n)
				want := new(big.Int).Mul(integer(x), integer(y))
				requireJustBelow(t, want.Rsh(want.Lsh(want, 128), uint(64*n)), integer(z), integer([]uint64{0, uint64(n)}))
			}
		}
	})
}

func TestDivHighAgainstMathBig(t *testing.T) {
	kerneltest.Run(t, func(t *testing.T, r *rand.Rand) {
		for range 20000 {
			n := 1 + r.IntN(7)
			q, u, v := make([]uint64, n), kerneltest.Words(r, n+2), kerneltest.Words(r, 2+r.IntN(n+1))
			v[len(v)-1] |= 1 << 63
			u[n+1] >>= 1
			want := new(big.Int).Lsh(integer(u), uint(64*(len(v)-2)))
			want.Quo(want, integer(v))
			DivHigh(q, u, v)
			requireJustBelow(t, want, integer(q), big.NewInt(2))
		}
	})
}

func TestAssemblyAccumulatesTheSameBitsAsGo(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for i := range 1000 {
		n, count := 1+i%Unrolled, 1+r.IntN(20)
		floats := func() Run {
			words := kerneltest.Words(r, count*(n+1))
			for at := 0; at < len(words); at += n + 1 {
				words[at] = uint64(-r.IntN(40*n))<<ExponentShift | uint64(r.IntN(2))
			}
			return Run{Words: words, Step: n + 1}
		}
		x, y := floats(), floats()
		var sums [][]uint64
		kernel.Each(func(kernel.Path) {
			acc := make([]uint64, AccumulatorWords(n))
			Accumulate(acc, n, &x, &y, count, 0, uint64(i/Unrolled%2))
			sums = append(sums, acc[:2*n+4])
			require.Equal(t, sums[0], acc[:2*n+4])
		})
	}
}

// BenchmarkMulHigh calibrates digitsFrom.
func BenchmarkMulHigh(b *testing.B) {
	for _, n := range []int{4, 16, 24, 32, 48, 110, 313, 2048} {
		x, z := slices.Repeat([]uint64{0x9e3779b97f4a7c15}, n), make([]uint64, n+2)
		kernel.Each(func(p kernel.Path) {
			multiply := MulHigh
			if p == kernel.IFMA {
				multiply = mulHighDigits
			}
			b.Run(fmt.Sprintf("%d/%s", n, p), func(b *testing.B) {
				for b.Loop() {
					multiply(z, x, x)
				}
			})
		})
	}
}
