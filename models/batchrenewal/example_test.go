package batchrenewal_test

import (
	"context"
	"fmt"
	"log"

	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/models/batchrenewal"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
)

// Three customers come at a time, at intervals between 0 and 2, to a server of rate 4.
func Example() {
	gap, err := lst.Uniform(num.Int(0), num.Int(2))
	if err != nil {
		log.Fatal(err)
	}
	triple, err := pgf.Fixed(3)
	if err != nil {
		log.Fatal(err)
	}
	model, err := batchrenewal.New(batchrenewal.Config{Interarrival: gap, Batch: triple, ServiceRate: num.Int(4)})
	if err != nil {
		log.Fatal(err)
	}
	result, err := models.Solve(context.Background(), model, []string{"customers.mean", "wait.mean"}, models.Options{Digits: 10})
	if err != nil {
		log.Fatal(err)
	}
	for _, value := range result.Values {
		fmt.Println(value.Key, value.Text)
	}
	// Output:
	// customers.mean 3.621563062
	// wait.mean 0.9571876872
}
