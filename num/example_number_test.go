package num_test

import (
	"fmt"

	"github.com/qmoments/qmoments/num"
)

// One function serves every precision. Ramanujan's constant needs more than float64 to be told from an integer.
func Example() {
	gap := func(p num.Precision) num.Number {
		x := p.Int(163).Sqrt().Mul(p.Pi()).Exp()
		return x.Floor().AddInt(1).Sub(x)
	}
	fmt.Printf("%.6e\n", gap(num.Bits(192)).Float64())
	// Output: 7.499274e-13
}

func ExampleNumber_Sqrt() {
	p := num.Bits(128)
	fmt.Println(p.Int(2).Sqrt())
	fmt.Println(p.Int(-4).Sqrt())
	// Output:
	// 1.4142135623730950488016887242096980786
	// (0+2i)
}

// The Fibonacci numbers are the coefficients of z / (1 - z - z^2).
func ExampleVector_Deconvolve() {
	p := num.Bits(128)
	z := p.Vector(10)
	z.Set(1, p.Int(1))
	fmt.Println(z.Deconvolve(num.VectorOf(p.Int(1), p.Int(-1), p.Int(-1))))
	// Output: [0 1 1 2 3 5 8 13 21 34]
}
