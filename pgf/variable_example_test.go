package pgf_test

import (
	"context"
	"fmt"
	"log"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
)

// The number in an M/M/1 queue at load 0.8, whose generating function is 1/(5 - 4z).
func ExampleNewVariable() {
	p := num.Bits(128)
	customers := pgf.NewVariable(p, func(z series.Series) series.Series {
		return z.Scale(p.Int(-4)).Plus(p.Int(5)).Inv()
	})

	ctx := context.Background()
	tail, err := customers.Tail(ctx, num.Int(3000))
	if err != nil {
		log.Fatal(err)
	}
	quantile, err := customers.Quantile(ctx, num.Ratio(99, 100))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.15g %v\n", tail.Value.BigFloat(), quantile.Value)
	// Output: 1.48953585888196e-291 20
}
