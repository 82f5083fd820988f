package contour_test

import (
	"context"
	"fmt"

	"github.com/qmoments/qmoments/contour"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// The kernel of a queue with two servers and fixed service times has a zero on the unit circle.
func ExampleZeros() {
	p := num.Bits(128)
	kernel := func(z series.Series) series.Series {
		return z.PowInt(2).Sub(z.Plus(p.Int(-1)).Exp())
	}
	zeros, err := contour.Zeros(context.Background(), p, kernel, contour.Circle(p.Int(0), p.Int(1)).Closed())
	if err != nil {
		fmt.Println(err)
	}
	for _, zero := range zeros {
		fmt.Printf("%.30f, multiplicity %d\n", zero.Z.BigFloat(), zero.Multiplicity)
	}
	// Output:
	// -0.477670062263215564787041247729, multiplicity 1
	// 1.000000000000000000000000000000, multiplicity 1
}
