package matrix_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/kernel/kerneltest"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

var precisions = []num.Precision{num.Float64(), num.Bits(128), num.Bits(256), num.Bits(704)}

func fill(p num.Precision, rows, cols int, entry func(i, j int) num.Number) matrix.Matrix {
	m := matrix.New(p, rows, cols)
	for k := range rows * cols {
		m.Set(k/cols, k%cols, entry(k/cols, k%cols))
	}
	return m
}

func literal(p num.Precision, rows [][]float64) matrix.Matrix {
	return fill(p, len(rows), len(rows[0]), func(i, j int) num.Number { return p.Float(rows[i][j]) })
}

func random(r *rand.Rand, p num.Precision, rows, cols, spread int, imaginary bool) matrix.Matrix {
	return fill(p, rows, cols, func(_, _ int) num.Number {
		x := complex(r.NormFloat64(), 0)
		if imaginary {
			x += complex(0, r.NormFloat64())
		}
		return p.Complex(x).QuoInt(7).Ldexp(r.IntN(2*spread+1) - spread)
	})
}

// requireClose allows the loss of the given number of bits, relative to the largest entry.
func requireClose(t *testing.T, want, got matrix.Matrix, lost int) {
	t.Helper()
	require.LessOrEqual(t, want.Sub(got).Log2(), want.Log2()-float64(got.Precision().Bits()-lost), "%d rows", got.Rows())
}

func TestMulKeepsEveryEntryAccurate(t *testing.T) {
	kerneltest.Run(t, func(t *testing.T, r *rand.Rand) {
		for _, p := range precisions {
			for i, shape := range [][3]int{{1, 1, 1}, {2, 3, 2}, {1, 20, 9}, {9, 20, 1}, {13, 17, 11}, {12, 16, 12}, {5, 130, 70}, {4, 70, 67}} {
				rows, inner, cols, spread := shape[0], shape[1], shape[2], r.IntN(2)*400
				a, b := random(r, p, rows, inner, spread, i%2 == 1), random(r, p, inner, cols, spread, i%3 == 1)
				got, wide := a.Mul(b), a.Round(p.Raised(64))
				for at := 0; at < rows*cols; at += 1 + rows*cols/100 {
					gap, largest := wide.Precision().Round(got.At(at/cols, at%cols)), math.Inf(-1)
					for k := range inner {
						term := wide.At(at/cols, k).Mul(b.At(k, at%cols))
						gap, largest = gap.Sub(term), max(largest, term.Log2())
					}
					require.Less(t, gap.Log2(), largest+6-float64(p.Bits()))
				}
			}
		}
	})
}

func TestSolveLeavesSmallResiduals(t *testing.T) {
	kerneltest.Run(t, func(t *testing.T, r *rand.Rand) {
		for _, p := range precisions {
			for i, n := range []int{1, 2, 3, 5, 11, 12, 17, 30, 41, 70} {
				if n*p.Bits() > 12000 {
					continue
				}
				a, b := random(r, p, n, n, 0, i%2 == 1), random(r, p, n, 1+r.IntN(2*n), 0, i%3 == 1)
				lu, err := a.LU()
				require.NoError(t, err)
				requireClose(t, b, a.Mul(lu.Solve(b)), 16)
				requireClose(t, b.T(), lu.SolveLeft(b.T()).Mul(a), 16)
				requireClose(t, matrix.Identity(p, n), a.Mul(lu.Inverse()), 16)
				v := b.Col(0)
				requireClose(t, matrix.Row(v), matrix.Row(a.MulVec(lu.SolveVec(v))), 16)
				requireClose(t, matrix.Row(v), matrix.Row(a.VecMul(lu.SolveLeftVec(v))), 16)
			}
		}
	})
}

func TestDeterminantOfAVandermondeMatrix(t *testing.T) {
	for _, p := range precisions {
		lu, err := fill(p, 5, 5, func(i, j int) num.Number { return p.Int(i + 1).PowInt(j) }).LU()
		require.NoError(t, err)
		require.Less(t, lu.Det().AddInt(-288).Log2(), float64(18-p.Bits()))
	}
}

func TestSingularMatricesAskForPrecision(t *testing.T) {
	for _, p := range precisions {
		spoilt := matrix.Identity(p, 30)
		spoilt.Set(3, 20, p.NaN())
		for _, m := range []matrix.Matrix{matrix.New(p, 1, 1), matrix.Ones(p, 3, 3), matrix.Ones(p, 30, 30).Scale(p.Complex(0.3 + 0.7i)), spoilt} {
			_, err := m.Inverse()
			require.ErrorIs(t, err, num.ErrPrecision)
		}
	}
}

func TestShapesAndBlocks(t *testing.T) {
	for _, p := range precisions {
		m := literal(p, [][]float64{{1, 2, 3}, {4, 5, 6}})
		square, turned, framed := m.Slice(0, 2, 1, 3), m.Scale(p.Complex(1+2i)), matrix.New(p, 2, 3)
		framed.SetBlock(1, 1, matrix.Row(num.VectorOf(num.Bits(640).I(), p.Int(8))))
		for want, got := range map[string]interface{ String() string }{
			"[[1 4] [2 5] [3 6]]":       m.T(),
			"[[2 3] [5 6]]":             square,
			"[2 5]":                     m.Col(1),
			"[6 15]":                    m.RowSums(),
			"8":                         square.Trace(),
			"[[3 3] [5 7]]":             square.AddDiagonal(p.Int(1)),
			"[[158 201] [335 426]]":     square.PowInt(3),
			"[[-2 -4 -6] [-8 -10 -12]]": turned.Conj().Im(),
			"[[-1 -2 -3] [-4 -5 -6]]":   turned.Neg().Re(),
			"[[0 0 0] [0 (0+1i) 8]]":    framed,
			"[[2 2 3 3] [5 5 6 6]]":     square.Kron(matrix.Ones(p, 1, 2)),
			"[[3 6] [10 11]]":           matrix.Combine([]num.Number{p.Int(2), p.Int(-1)}, []matrix.Matrix{square, matrix.Identity(p, 2)}),
			"[[0.5 0]]":                 matrix.FromExact(p, [][]num.Exact{{num.Ratio(1, 2), {}}}),
			"[[0 0] [0 0]]":             matrix.New(p, 2, 0).Mul(matrix.New(p, 0, 2)),
		} {
			require.Equal(t, want, got.String())
		}
		require.Panics(t, func() { m.Mul(m) })
		require.Panics(t, func() { m.At(0, 3) })
	}
}

// In a pure birth process the transition probabilities are Poisson's, the smallest of them far below the largest.
func TestExpOfAGeneratorKeepsSmallEntries(t *testing.T) {
	const n = 25
	for _, p := range precisions {
		for _, time := range []float64{1e-6, 0.25, 3, 500} {
			generator := fill(p, n, n, func(i, j int) num.Number { return p.Float(map[int]float64{0: -time, 1: time}[j-i]) })
			got, want := generator.Exp(), p.Raised(64).Float(-time).Exp()
			for k := range n {
				require.Less(t, want.Sub(got.At(0, k)).Quo(want).Log2(), float64(8-p.Bits()), "time %g, %d births", time, k)
				want = want.Mul(p.Float(time)).QuoInt(k + 1)
			}
		}
	}
}

func TestExpOfARotation(t *testing.T) {
	for _, p := range precisions {
		angle := p.Int(100)
		want := matrix.Reshape(num.VectorOf(angle.Cos(), angle.Sin(), angle.Sin().Neg(), angle.Cos()), 2, 2)
		requireClose(t, want, literal(p, [][]float64{{0, 100}, {-100, 0}}).Exp(), 3)
	}
}

// By detailed balance, each state of this birth-and-death chain is 2^-40 times as likely as the one before.
func TestStationaryKeepsSmallProbabilities(t *testing.T) {
	for _, p := range precisions {
		x, err := fill(p, 20, 20, func(i, j int) num.Number { return p.Float(map[int]float64{-1: 3, 0: 99, 1: 0x3p-40}[j-i]) }).Stationary()
		require.NoError(t, err)
		require.Less(t, x.Sum().AddInt(-1).Log2(), float64(4-p.Bits()))
		for k := range 20 {
			require.Less(t, x.At(k).Quo(x.At(0)).Ldexp(40*k).AddInt(-1).Log2(), float64(6-p.Bits()))
		}
	}
}

func TestStationaryOfDenseAndReducibleChains(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, p := range precisions {
		rates := fill(p, 30, 30, func(_, _ int) num.Number { return p.Float(r.Float64()) })
		x, err := rates.Stationary()
		require.NoError(t, err)
		requireClose(t, matrix.Row(x.Mul(rates.RowSums())), matrix.Row(rates.VecMul(x)), 6)
		x, err = literal(p, [][]float64{{0, 1, 0}, {0, 0, 1}, {0, 3, 0}}).Stationary()
		require.NoError(t, err)
		require.Equal(t, "[0 0.75 0.25]", x.String())
		_, err = literal(p, [][]float64{{0, 1, 1}, {0, 0, 0}, {0, 0, 0}}).Stationary()
		require.ErrorIs(t, err, num.ErrPrecision)
	}
}
