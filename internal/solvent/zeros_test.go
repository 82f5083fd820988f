package solvent

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/contour"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

func TestZeros(t *testing.T) {
	queues, p := hardQueues(), num.Bits(192)
	for name, want := range map[string][]int{
		"dense":                {1, 1, 1, 1, 1, 1},
		"double zero":          {1, 1, 2},
		"defective":            {1, 2},
		"two defective":        {1, 1, 2, 2},
		"Jordan blocks of 3":   {1, 4, 4},
		"complex double zeros": {1, 1, 1, 2, 2, 2},
		"1e-20 apart":          {1, 1, 1},
		"on the circle":        {1, 1},
	} {
		t.Run(name, func(t *testing.T) {
			problem := queues[name].problem(p)
			s, err := Solve(t.Context(), problem, nil)
			require.NoError(t, err)
			zeros, err := s.Zeros(t.Context())
			require.NoError(t, err)
			var got []int
			for _, zero := range zeros {
				got = append(got, zero.Multiplicity)
				// Newton's step on the last derivative of the determinant that vanishes.
				det := problem.Kernel(series.Variable(exact.Round(zero.Z), zero.Multiplicity)).Det()
				assert.Less(t, det.Coef(zero.Multiplicity-1).Quo(det.Coef(zero.Multiplicity)).Log2(), -160.0)
			}
			assert.ElementsMatch(t, want, got)
		})
	}
}

func zerosAt(t *testing.T, q queue, precisions ...int) [][]contour.Zero {
	t.Helper()
	var s *Solvent
	var runs [][]contour.Zero
	for _, bits := range precisions {
		var err error
		s, err = Solve(t.Context(), q.problem(num.Bits(bits)), s)
		require.NoError(t, err)
		zeros, err := s.Zeros(t.Context())
		require.NoError(t, err)
		runs = append(runs, zeros)
	}
	return runs
}

// Two runs that agree on a zero are believed, so noise around the origin must not be handed on.
func TestNoiseAtTheOriginNeverRepeats(t *testing.T) {
	for n := 2; n <= 4; n++ {
		transitions := weights(n, func(_, j int) float64 { return []float64{5, 2, 3, 10}[j] })
		runs := zerosAt(t, factored{newTyped(transitions, 1, decimal("0.8"), 1, 2, 7)}, 192, 256, 1408, 1472, 1536)
		for i := 1; i < len(runs); i++ {
			now, before := runs[i][0].Z, runs[i-1][0].Z
			assert.True(t, now.IsZero() || now.Sub(before).Log2() > now.Log2()-4, "%d types, run %d", n, i)
		}
	}
}

// Rare types with long services have zeros near exp(-arrivals), far below the precision. To
// leading order, each is that times a pivot of the elimination of P.
func TestTinyZerosKeepTheirDigits(t *testing.T) {
	transitions := rows([]float64{1e9, 1, 1}, []float64{4, 5, 1}, []float64{5, 2, 3})
	for _, n := range []int{2, 3} {
		q := newTyped(transitions.Slice(0, n, 0, n), 1, decimal("0.5"), 1, 1e4, 1e6)
		for _, zeros := range zerosAt(t, q, 128, 192) {
			for k := 1; k < n; k++ {
				minor := func(size int) num.Number {
					lu, err := q.transitions.Slice(0, size, 0, size).LU()
					require.NoError(t, err)
					return lu.Det()
				}
				want := minor(k + 1).Quo(minor(k)).Mul(q.arrivals.At(k).Neg().Exp())
				require.Less(t, want.Log2(), -5000.0)
				assert.Less(t, zeros[n-1-k].Z.Quo(want).AddInt(-1).Log2(), -100.0, "zero %d of %d", k, n)
			}
		}
	}
}
