package fma

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/kernel/kerneltest"
)

// checkRows draws small integers, with which every order of summation is exact.
func checkRows[T Number](t *testing.T, r *rand.Rand, draw func() T) {
	t.Helper()
	fill := func(n int) []T {
		x := make([]T, n)
		for i := range x {
			x[i] = draw()
		}
		return x
	}
	for width := range 90 {
		count, stride, subtract := 1+r.IntN(20), width+r.IntN(3), r.IntN(2) == 0
		got, weights, rows := fill(width+4), fill(count), fill(count*stride)
		want := slices.Clone(got)
		for i := range count * width {
			if term := weights[i/width] * rows[i/width*stride+i%width]; subtract {
				want[i%width] -= term
			} else {
				want[i%width] += term
			}
		}
		AddRows(got[:width], weights, rows, stride, subtract)
		require.Equal(t, want, got)
	}
}

func TestAddRows(t *testing.T) {
	kerneltest.Run(t, func(t *testing.T, r *rand.Rand) {
		small := func() float64 { return float64(r.IntN(201) - 100) }
		checkRows(t, r, small)
		checkRows(t, r, func() complex128 { return complex(small(), small()) })
	})
}
