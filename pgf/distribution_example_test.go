package pgf_test

import (
	"fmt"
	"log"

	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
)

func ExampleArrivals() {
	service, err := lst.Deterministic(num.Int(2))
	if err != nil {
		log.Fatal(err)
	}
	batch, err := pgf.Table(map[int]num.Exact{1: num.Ratio(3, 4), 3: num.Ratio(1, 4)})
	if err != nil {
		log.Fatal(err)
	}
	arrivals, err := pgf.Arrivals(service, num.Ratio(1, 4), batch)
	if err != nil {
		log.Fatal(err)
	}
	mean, _ := pgf.Mean(arrivals)
	pmf := arrivals.PGF(series.Variable(num.Float64().Int(0), 1))
	fmt.Printf("mean %v, P(0) = %.6f, P(1) = %.6f\n", mean, pmf.Coef(0).Float64(), pmf.Coef(1).Float64())
	// Output: mean 0.75, P(0) = 0.606531, P(1) = 0.227449
}
