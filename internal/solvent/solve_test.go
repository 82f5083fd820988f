package solvent

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// defective has the double eigenvalue 5/8, with one eigenvector.
func defective() matrix.Matrix {
	return rows([]float64{7, 1, 0}, []float64{0, 7, 1}, []float64{4, 0, 4})
}

func equalRows(n int) matrix.Matrix {
	return weights(n, func(_, j int) float64 { return float64(1 + j) })
}

func sticky(eps float64) matrix.Matrix {
	return rows([]float64{1, eps}, []float64{2 * eps, 1})
}

func hardQueues() map[string]queue {
	r, usual := newRand(0), decimal("0.8")
	clustered := newTyped(defective(), 1, usual, 1)
	clustered.arrivals.Set(2, clustered.arrivals.At(2).Add(decimal("1e-40")))
	erlang := func(n int, load num.Number) marked {
		advance := weights(n, func(i, j int) float64 { return indicator(j == i+1) })
		return newMarked(advance, load, []float64{1}, cycle(n).Sub(advance))
	}
	return map[string]queue{
		"one type":              newTyped(cycle(1), 1, usual, 1),
		"dense":                 newTyped(dense(r, 6, 1), 2, usual, 1, 2, 7),
		"heavy traffic":         newTyped(dense(r, 4, 1), 1, belowOne("1e-30"), 1, 2, 7),
		"double zero":           newTyped(weights(4, func(i, j int) float64 { return 1 + 6*indicator(i == j) }), 1, usual, 3, 1, 1, 1),
		"defective":             newTyped(defective(), 1, usual, 1),
		"two defective":         newTyped(rows([]float64{4, 1}, []float64{2, 3}).Kron(defective()), 1, usual, 1, 1, 1, 6, 6, 6),
		"Jordan blocks of 3":    newTyped(defective().Kron(defective()), 1, usual, 1),
		"complex double zeros":  newTyped(cycle(3).Kron(defective()), 1, usual, 1),
		"1e-20 apart":           clustered,
		"zeros at the origin":   newTyped(equalRows(12), 1, usual, 1, 2, 7),
		"shift register":        newTyped(weights(16, func(i, j int) float64 { return indicator(j/2 == i%8) }), 1, usual, 1, 2, 7),
		"periodic":              newTyped(cycle(12), 1, usual, 1, 2, 7),
		"periodic, light":       newTyped(cycle(6), 1, decimal("1e-12"), 1, 2, 7),
		"on the circle":         newTyped(cycle(2), 2, usual, 1, 3),
		"on the circle, heavy":  newTyped(cycle(2), 2, belowOne("1e-20"), 1, 3),
		"three on the circle":   newTyped(cycle(6), 3, belowOne("1e-20"), 1, 3),
		"sticky":                newTyped(sticky(1e-9), 1, usual, 1, 13),
		"sticky, none overload": newTyped(sticky(1e-9), 1, usual, 1, 1.1),
		"sticky, heavy":         newTyped(sticky(1e-9), 1, belowOne("1e-30"), 1, 13),
		"marked":                newMarked(dense(r, 5, 0), usual, []float64{1, 5}, dense(r, 5, 3), dense(r, 5, 0)),
		"Erlang arrivals":       erlang(12, usual),
		"Erlang, light":         erlang(6, decimal("1e-9")),
		"graded null vectors":   erlang(28, usual),
		"stiff":                 newMarked(rows([]float64{0, 1}, []float64{1e-3, 0}), usual, []float64{1}, rows([]float64{1e6, 0}, []float64{0, 1})),
	}
}

// checkQueue solves q at rising precisions, each from the one before.
func checkQueue(t *testing.T, q queue, precisions ...num.Precision) {
	t.Helper()
	var previous *Solvent
	for _, p := range precisions {
		s, err := Solve(t.Context(), q.problem(p), previous)
		require.NoError(t, err, "at %v", p)
		tolerance := float64(allowedLoss + 2 - p.Bits())
		x := s.Matrix()
		assert.Less(t, q.defect(x), tolerance, "equation at %v", p)
		assert.Less(t, s.Residual().Log2(), tolerance+8, "residual at %v", p)
		g, err := s.Boundary()
		require.NoError(t, err)
		drift := x.AddDiagonal(s.problem.Known.Neg()).VecMul(g).Log2() - s.problem.Region.scale()
		assert.Less(t, max(drift, g.Sum().AddInt(-1).Log2()), tolerance, "boundary vector at %v", p)
		previous = s
	}
}

func TestHardQueues(t *testing.T) {
	for name, q := range hardQueues() {
		t.Run(name, func(t *testing.T) {
			checkQueue(t, q, num.Float64())
			checkQueue(t, q, num.Bits(128), num.Bits(192), num.Bits(640))
			if q, ok := q.(typed); ok {
				checkQueue(t, factored{q}, num.Float64(), num.Bits(128))
			}
		})
	}
}

func TestRandomQueues(t *testing.T) {
	// The first four once failed: twins of zeros on the circle, and a slow fallback.
	seeds := []int{1046, 1312, 1578, 2299}
	for seed := range 200 {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
		name, q := randomQueue(seed)
		t.Run(name, func(t *testing.T) { checkQueue(t, q, num.Bits(128), num.Bits(192)) })
	}
}

func TestZerosTooNearForThePrecisionAreRefused(t *testing.T) {
	q := newTyped(sticky(1e-60), 1, decimal("0.8"), 1, 1.1)
	_, err := Solve(t.Context(), q.problem(num.Bits(128)), nil)
	require.ErrorIs(t, err, num.ErrPrecision)
	checkQueue(t, q, num.Bits(320))
}

// A zero just outside the region is as good a root as its neighbour inside, and a warm start
// can lead straight to it.
func TestWarmStartOutsideTheRegionIsRejected(t *testing.T) {
	p := num.Bits(128)
	problem := func(radius num.Number, inner, outer string) Problem {
		return Problem{Region: Disc(p.Int(0), radius), Real: true, Precision: p, Kernel: func(z series.Series) series.Matrix {
			f := z.Plus(decimal(inner).Neg()).Mul(z.Plus(decimal(outer).Neg())).Neg()
			return series.MatrixOf(1, 1, func(_, _ int) series.Series { return f })
		}}
	}
	previous, err := Solve(t.Context(), problem(p.Int(2), "1.01", "3"), nil)
	require.NoError(t, err)
	s, err := Solve(t.Context(), problem(p.Int(1), "0.9", "1.01"), previous)
	require.NoError(t, err)
	assert.Less(t, s.Matrix().At(0, 0).Sub(decimal("0.9")).Log2(), -110.0)
}

func TestComplexShiftsFromNeighbours(t *testing.T) {
	r, p := newRand(1), num.Bits(128)
	for _, n := range []int{1, 2, 5} {
		q := newMarked(dense(r, n, 0), decimal("0.95"), []float64{1, 5}, dense(r, n, 3), dense(r, n, 0))
		var previous *Solvent
		for k := range 40 {
			shift := p.Complex(complex(0.01, 0.02*float64(k*k)))
			s, err := Solve(t.Context(), q.shifted(p, shift), previous)
			require.NoError(t, err)
			x := s.Matrix()
			assert.Less(t, q.residual(x).AddDiagonal(shift.Quo(q.rate).Neg()).Log2(), -100.0)
			values, err := x.Eigenvalues()
			require.NoError(t, err)
			for i := range n {
				assert.Positive(t, values.At(i).Sign())
			}
			previous = s
		}
	}
}

func TestSmallEntriesOfTheBoundaryVectorSettle(t *testing.T) {
	// The second type follows an idle period only after a long service without arrivals.
	q := newTyped(rows([]float64{999, 1}, []float64{1, 0}), 1, decimal("0.5"), 1, 500)
	entry := func(bits int) num.Number {
		s, err := Solve(t.Context(), q.problem(num.Bits(bits)), nil)
		require.NoError(t, err)
		// The last customer of a busy period is of type i with probability (g P⁻¹)_i.
		g, err := s.Boundary()
		require.NoError(t, err)
		last, err := q.transitions.SolveLeft(matrix.Row(g))
		require.NoError(t, err)
		return last.At(0, 1)
	}
	fine := entry(896)
	assert.Less(t, fine.Log2(), -200.0)
	assert.Less(t, entry(448).Quo(fine).AddInt(-1).Log2(), -100.0)
}

func TestErrors(t *testing.T) {
	problem := hardQueues()["dense"].problem(num.Bits(128))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Solve(cancelled, problem, nil)
	require.ErrorIs(t, err, context.Canceled)

	broken, kernel := errors.New("broken"), problem.Kernel
	problem.Kernel = func(z series.Series) series.Matrix {
		if z.Value().AddInt(-1).IsZero() {
			return kernel(z)
		}
		return series.FailedMatrix(broken)
	}
	_, err = Solve(t.Context(), problem, nil)
	require.ErrorIs(t, err, broken)
}

func BenchmarkSolve(b *testing.B) {
	for _, n := range []int{4, 16, 64, 256} {
		r, load := newRand(n), decimal("0.95")
		bursts := matrix.Diagonal(dense(r, n, 0).Row(0)).PowInt(4).Scale(exact.Int(10))
		for name, q := range map[string]queue{
			"marked": newMarked(dense(r, n, 0), load, []float64{1, 2, 5}, bursts.Mul(dense(r, n, 0)), dense(r, n, 0), dense(r, n, 0)),
			"typed":  factored{newTyped(dense(r, n, float64(n)), 1, load, 1, 2, 7)},
		} {
			for mode, precisions := range map[string][]num.Precision{"float64": {num.Float64()}, "checked": {num.Bits(128), num.Bits(192)}} {
				var problems []Problem
				for _, p := range precisions {
					problems = append(problems, q.problem(p))
				}
				b.Run(fmt.Sprintf("%s/%d/%s", name, n, mode), func(b *testing.B) {
					for b.Loop() {
						var s *Solvent
						for _, problem := range problems {
							var err error
							s, err = Solve(b.Context(), problem, s)
							require.NoError(b, err)
						}
					}
				})
			}
		}
	}
}
