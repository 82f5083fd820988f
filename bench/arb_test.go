package bench

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// inverseRoots returns the n coefficients 1/sqrt(slope k + offset).
func inverseRoots(p num.Precision, n, slope, offset int) num.Vector {
	v := p.Vector(n)
	for k := range n {
		v.Set(k, p.Int(slope*k+offset).Sqrt().Inv())
	}
	return v
}

// BenchmarkArb repeats the work of the Arb peer, on its inputs and under its names: operation, size, bits.
func BenchmarkArb(b *testing.B) {
	for _, bits := range []int{128, 256, 1024} {
		p := num.Bits(bits)
		run := func(operation string, n int, work func() error) {
			b.Run(fmt.Sprintf("%s/%d/%d", operation, n, bits), func(b *testing.B) {
				for b.Loop() {
					if err := work(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
		for _, n := range []int{32, 128, 1024} {
			x, y := series.New(inverseRoots(p, n, 1, 2)), series.New(inverseRoots(p, n, 2, 3))
			run("mul", n, func() error { return x.Mul(y).Err() })
			run("div", n, func() error { return x.Div(y).Err() })
			run("exp", n, func() error { return x.Exp().Err() })
		}
		for _, n := range []int{16, 64} {
			x := matrix.Identity(p, n)
			for i := range n {
				x.Flat().Slice(i*n, (i+1)*n).AddScaled(p.Int(1), inverseRoots(p, n, 2, i+2))
			}
			y := x.T()
			run("matmul", n, func() error { x.Mul(y); return nil })
			run("solve", n, func() error { _, err := x.Solve(y); return err })
		}
	}
}

// BenchmarkBigFloat is the product BenchmarkArb/mul/128/256 as a plain loop over big.Float, with its storage reused.
func BenchmarkBigFloat(b *testing.B) {
	const n, bits = 128, 256
	left, right := inverseRoots(num.Bits(bits), n, 1, 2), inverseRoots(num.Bits(bits), n, 2, 3)
	var x, y, z [n]*big.Float
	for k := range n {
		x[k], y[k], z[k] = left.At(k).BigFloat(), right.At(k).BigFloat(), new(big.Float).SetPrec(bits)
	}
	term, spare := new(big.Float).SetPrec(bits), new(big.Float).SetPrec(bits)
	for b.Loop() {
		for k := range n {
			z[k].SetInt64(0)
			for i := range k + 1 {
				z[k], spare = spare.Add(z[k], term.Mul(x[i], y[k-i])), z[k]
			}
		}
	}
}

// BenchmarkGrowth shows how the series product grows with the order and with the precision.
func BenchmarkGrowth(b *testing.B) {
	for _, c := range [][2]int{{200, 700}, {2000, 700}, {200, 7000}, {2000, 7000}} {
		b.Run(fmt.Sprintf("mul/%d/%d", c[0], c[1]), func(b *testing.B) {
			x := series.New(inverseRoots(num.Bits(c[1]), c[0], 1, 2))
			for b.Loop() {
				x.Mul(x)
			}
		})
	}
}
