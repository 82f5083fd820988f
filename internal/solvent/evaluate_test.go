package solvent

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

func oneByOne(s series.Series) series.Matrix {
	return series.MatrixOf(1, 1, func(_, _ int) series.Series { return s })
}

// assertClose compares two series term by term, each relative to its own size.
func assertClose(t *testing.T, want, got series.Matrix, bits float64) {
	t.Helper()
	require.Equal(t, want.Order(), got.Order())
	for k := range want.Order() + 1 {
		assert.Less(t, got.Coef(k).Sub(want.Coef(k)).Log2()-want.Coef(k).Log2(), -bits, "term %d", k)
	}
}

func generator(m matrix.Matrix) matrix.Matrix { return m.Sub(matrix.Diagonal(m.RowSums())) }

// For K = zI - m - u b the solvent is m + u b, whose rational functions are plain series algebra.
func TestFunctionsOfAMatrix(t *testing.T) {
	p, r := num.Bits(256), newRand(2)
	zero := p.Int(0)
	for name, rates := range map[string]matrix.Matrix{
		"dense":     dense(r, 5, 0),
		"cyclic":    cycle(5),
		"defective": defective(),
		"repeated":  equalRows(4),
		"pairs":     cycle(3).Kron(defective()),
	} {
		t.Run(name, func(t *testing.T) {
			m := generator(rates).Neg().Round(p)
			n, size := m.Rows(), p.Int(32)
			b, row := dense(r, n, 0).Round(p), dense(r, n, 0).Slice(0, 2, 0, n).Round(p)
			s, err := OfMatrix(t.Context(), m, HalfPlane(zero, size, size), &zero)
			require.NoError(t, err)
			family := func(z, u series.Series) series.Matrix {
				return series.Combine([]series.Series{u}, []matrix.Matrix{b}).AddConst(m).Neg().AddDiagonal(z)
			}
			lst := func(z series.Series) series.Matrix { return oneByOne(z.Plus(p.Int(1)).Inv()) }
			// The same times a row, but computed as 0/0 at every eigenvalue of m.
			removable := func(z series.Series) series.Matrix {
				kernel := series.ConstantMatrix(m.Neg(), z.Order()).AddDiagonal(z)
				value := series.ConstantMatrix(row, z.Order()).Scale(lst(z).At(0, 0)).Mul(kernel)
				if z.Value().IsZero() {
					return kernel.SolveLeftSingular(value)
				}
				return kernel.SolveLeft(value)
			}
			for _, order := range []int{0, 1, 6} {
				got, err := s.Evaluate(t.Context(), family, order, lst, removable)
				require.NoError(t, err)
				want := series.NewMatrix(m.AddDiagonal(p.Int(1)), b).Extend(order).Truncate(order).Inverse()
				assertClose(t, want, got[0], 170)
				assertClose(t, want.ConstMul(row), got[1], 130)
			}
		})
	}
}

// The number served in a busy period of M/D/1 has Borel's distribution, with mean 1/(1 - load)
// and variance load/(1 - load)³.
func TestBusyPeriodInHeavyTraffic(t *testing.T) {
	p, gap := num.Bits(256), decimal("1e-30")
	problem := newTyped(cycle(1), 1, belowOne("1e-30"), 1).problem(p)
	s, err := Solve(t.Context(), problem, nil)
	require.NoError(t, err)
	got, err := s.Evaluate(t.Context(), counting(problem), 100, oneByOne)
	require.NoError(t, err)
	served := got[0].At(0, 0)
	require.Equal(t, 100, served.Order())
	mean := served.Coef(1)
	variance := served.Coef(2).MulInt(2).Add(mean).Sub(mean.Mul(mean))
	assert.Less(t, mean.Mul(gap).AddInt(-1).Log2(), -140.0)
	assert.Less(t, variance.Mul(gap.PowInt(3)).Quo(belowOne("1e-30")).AddInt(-1).Log2(), -140.0)
	assertClose(t, got[0], oneByOne(served.Plus(p.Int(-1)).Scale(belowOne("1e-30")).Exp().Mul(series.Variable(p.Int(1), 100))), 140)
}

// counting returns the family zI - (1 + u) A(z) of a kernel zI - A(z).
func counting(problem Problem) Family {
	return func(z, u series.Series) series.Matrix {
		return problem.Kernel(z).AddDiagonal(z.Neg()).Scale(u.Plus(u.Precision().Int(1))).AddDiagonal(z)
	}
}

// The series of G(1 + u) must predict the solvent of the kernel at a small u.
func TestSeriesPredictsANeighbour(t *testing.T) {
	const order = 5
	p, queues := num.Bits(256), hardQueues()
	u := p.Int(-1).Ldexp(-24)
	for _, name := range []string{"dense", "two defective", "zeros at the origin", "on the circle", "periodic, light"} {
		t.Run(name, func(t *testing.T) {
			problem := queues[name].problem(p)
			s, err := Solve(t.Context(), problem, nil)
			require.NoError(t, err)
			family := counting(problem)
			got, err := s.Evaluate(t.Context(), family, order, oneByOne)
			require.NoError(t, err)
			problem.Known = nil
			problem.Kernel = func(z series.Series) series.Matrix { return family(z, z.Constant(u)) }
			neighbour, err := Solve(t.Context(), problem, s)
			require.NoError(t, err)
			miss := neighbour.Matrix()
			for k := range order {
				miss.AddScaled(u.PowInt(k).Neg(), got[0].Coef(k))
			}
			last := got[0].Coef(order).Scale(u.PowInt(order))
			assert.Less(t, miss.Sub(last).Log2(), max(last.Log2()-12, -200))
		})
	}
}

func TestInfiniteMomentsShortenTheResult(t *testing.T) {
	problem := hardQueues()["dense"].problem(num.Bits(128))
	s, err := Solve(t.Context(), problem, nil)
	require.NoError(t, err)
	want, err := s.Evaluate(t.Context(), counting(problem), 2, oneByOne)
	require.NoError(t, err)
	got, err := s.Evaluate(t.Context(), func(z, u series.Series) series.Matrix {
		if z.Value().AddInt(-1).IsZero() {
			return counting(problem)(z, u).Truncate(2)
		}
		return counting(problem)(z, u)
	}, 9, oneByOne)
	require.NoError(t, err)
	assertClose(t, want[0], got[0], 70)
}
