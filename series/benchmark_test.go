package series_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

func BenchmarkScalar(b *testing.B) {
	r := sampler{Rand: rand.New(rand.NewPCG(1, 2)), p: num.Bits(256)}
	for _, order := range []int{0, 128} {
		dense, linear := r.series(order, order), r.series(1, order)
		for _, c := range []struct {
			name string
			f    func() series.Series
		}{
			{"mul", func() series.Series { return dense.Mul(dense) }}, {"inv", dense.Inv}, {"exp", dense.Exp}, {"log", dense.Log},
			{"sqrt", dense.Sqrt}, {"sin", dense.Sin}, {"compose", func() series.Series { return dense.Compose(dense) }},
			{"revert", dense.Revert}, {"linear-inv", linear.Inv}, {"linear-exp", linear.Exp}, {"linear-sqrt", linear.Sqrt},
		} {
			b.Run(fmt.Sprintf("%s/%d", c.name, order), func(b *testing.B) {
				for b.Loop() {
					c.f()
				}
			})
		}
	}
}

func BenchmarkSolveLeft(b *testing.B) {
	r := sampler{Rand: rand.New(rand.NewPCG(1, 2)), p: num.Bits(256)}
	for _, size := range [][2]int{{2, 500}, {8, 100}, {64, 10}} {
		n, order := size[0], size[1]
		k, row := r.matrix(n, n, order, order), r.matrix(1, n, order, order)
		b.Run(fmt.Sprintf("%dx%[1]d/%d", n, order), func(b *testing.B) {
			for b.Loop() {
				k.SolveLeft(row)
			}
		})
	}
}
