package matrix_test

import (
	"fmt"
	"log"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

func ExampleMatrix_Stationary() {
	generator := matrix.FromExact(num.Bits(128), [][]num.Exact{
		{num.Int(-1), num.Int(1)},
		{num.Int(3), num.Int(-3)},
	})
	probabilities, err := generator.Stationary()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(probabilities)
	// Output: [0.75 0.25]
}

// The Hilbert matrix of order 20 is beyond float64. The entries of its inverse sum to 20^2.
func ExampleMatrix_Inverse() {
	p := num.Bits(256)
	hilbert := matrix.New(p, 20, 20)
	for i := range 20 {
		for j := range 20 {
			hilbert.Set(i, j, p.Ratio(1, i+j+1))
		}
	}
	inverse, err := hilbert.Inverse()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(inverse.RowSums().Sum().Float64())
	// Output: 400
}
