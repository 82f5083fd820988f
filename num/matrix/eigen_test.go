package matrix_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// requireSpectrum checks that each wanted value has its own computed one within 2^tolerance.
func requireSpectrum(t *testing.T, m matrix.Matrix, want func(k int) num.Number, tolerance int) {
	t.Helper()
	got, err := m.Eigenvalues()
	require.NoError(t, err)
	for k := range got.Len() {
		nearest, distance := 0, math.Inf(1)
		for i := range got.Len() {
			if d := got.At(i).Sub(want(k)).Log2(); d < distance {
				nearest, distance = i, d
			}
		}
		require.Less(t, distance, float64(tolerance), "%v at %v bits", want(k), m.Precision())
		got.Set(nearest, m.Precision().Inf())
	}
}

func TestEigenpairsOfRandomMatrices(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 9))
	for _, p := range precisions {
		for i, n := range []int{1, 2, 2, 3, 3, 4, 7, 8, 14, 15} {
			m := random(r, p, n, n, 3, i%2 == 0)
			values, right, err := m.Eigen()
			require.NoError(t, err)
			requireClose(t, m.Mul(right), right.Mul(matrix.Diagonal(values)), 12)
			require.InDelta(t, float64(n), right.Conj().T().Mul(right).Trace().Float64(), 1e-12)
			for k := 0; m.IsReal() && k < n; k++ {
				if values.At(k).IsReal() {
					require.True(t, right.Col(k).IsReal())
					continue
				}
				require.Positive(t, values.At(k).Im().Sign())
				require.True(t, values.At(k).Conj().Sub(values.At(k+1)).IsZero())
				k++
			}
		}
	}
}

func TestEigenvaluesOfCycles(t *testing.T) {
	for _, p := range precisions {
		for _, n := range []int{2, 3, 4, 8, 13} {
			cycle := fill(p, n, n, func(i, j int) num.Number { return p.Int(map[int]int{1: 1}[(j-i+n)%n]) })
			requireSpectrum(t, cycle, func(k int) num.Number { return p.RootOfUnity(k, n) }, 8-p.Bits())
			requireSpectrum(t, cycle.Scale(p.I()), func(k int) num.Number { return p.RootOfUnity(k, n).Mul(p.I()) }, 8-p.Bits())
		}
	}
}

// A Jordan block of size n determines its eigenvalue to a 1/n share of the bits.
func TestEigenvaluesOfDefectiveMatrices(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for _, p := range precisions {
		for _, n := range []int{2, 3, 6} {
			for _, value := range []num.Number{p.Int(0), p.Int(2), p.I()} {
				block := fill(p, n, n, func(i, j int) num.Number { return p.Int(map[int]int{1: 1}[j-i]) }).AddDiagonal(value)
				basis := random(r, p, n, n, 0, false).AddDiagonal(p.Int(1))
				hidden, err := basis.Solve(block.Mul(basis))
				require.NoError(t, err)
				for _, m := range []matrix.Matrix{block, block.T(), hidden} {
					requireSpectrum(t, m, func(int) num.Number { return value }, (8-p.Bits())/n)
					_, right, err := m.Eigen()
					require.NoError(t, err)
					require.True(t, right.IsFinite())
				}
			}
		}
	}
}

// The second difference matrix has the eigenvalues 2 cos(k pi / (n + 1)), whatever the units of its states.
func TestBalancingUndoesBadScaling(t *testing.T) {
	const n = 6
	for _, p := range precisions {
		m := fill(p, n, n, func(i, j int) num.Number { return p.Int(map[int]int{-1: 1, 1: 1}[j-i]).Ldexp(100 * (j - i)) })
		requireSpectrum(t, m, func(k int) num.Number { return p.RootOfUnity(k+1, 2*n+2).Re().MulInt(2) }, 14-p.Bits())
		m.Set(0, 0, p.NaN())
		_, err := m.Eigenvalues()
		require.ErrorIs(t, err, num.ErrPrecision)
	}
}

// Sparse matrices of small integers are often reducible, nilpotent or defective. The trace of the square checks them.
func TestEigenvaluesOfSparseIntegerMatrices(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	for i := range 900 {
		p, n := precisions[i%3], 2+r.IntN(6)
		m := fill(p, n, n, func(_, _ int) num.Number { return p.Int([]int{0, 0, 0, 0, 1, 1, -1}[r.IntN(7)]) })
		if i%2 == 0 {
			m = m.Scale(p.Complex(1 + 2i))
		}
		values, right, err := m.Eigen()
		require.NoError(t, err, "%v", m)
		require.Less(t, values.Dot(values).Sub(m.Mul(m).Trace()).Log2(), float64(16-p.Bits()), "%v", m)
		require.Less(t, m.Mul(right).Sub(right.Mul(matrix.Diagonal(values))).Log2(), float64(16-p.Bits()), "%v", m)
	}
}
