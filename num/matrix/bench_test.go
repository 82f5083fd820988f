package matrix_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

func BenchmarkMatrix(b *testing.B) {
	operations := []struct {
		name string
		run  func(m matrix.Matrix)
	}{
		{"mul", func(m matrix.Matrix) { m.Mul(m) }},
		{"inverse", func(m matrix.Matrix) { _, _ = m.Inverse() }},
		{"eigen", func(m matrix.Matrix) { _, _, _ = m.Eigen() }},
		{"stationary", func(m matrix.Matrix) { _, _ = m.Stationary() }},
	}
	for _, operation := range operations {
		for _, p := range []num.Precision{num.Float64(), num.Bits(128), num.Bits(256), num.Bits(512)} {
			for i, kind := range []string{"real", "complex"} {
				for _, n := range []int{2, 4, 8, 12, 16, 24, 64} {
					b.Run(fmt.Sprintf("%s/%v/%s/%d", operation.name, p, kind, n), func(b *testing.B) {
						m := random(rand.New(rand.NewPCG(1, 2)), p, n, n, 0, i == 1)
						for b.Loop() {
							operation.run(m)
						}
					})
				}
			}
		}
	}
}
