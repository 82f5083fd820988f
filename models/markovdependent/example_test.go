package markovdependent_test

import (
	"context"
	"fmt"
	"log"

	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/models/markovdependent"
	"github.com/qmoments/qmoments/num"
)

// E2/D/1: the types alternate, and only the second needs service.
func Example() {
	none, err := lst.Deterministic(num.Int(0))
	if err != nil {
		log.Fatal(err)
	}
	constant, err := lst.Deterministic(num.MustDecimal("0.85"))
	if err != nil {
		log.Fatal(err)
	}
	zero, one, two := num.Int(0), num.Int(1), num.Int(2)
	model, err := markovdependent.New(markovdependent.Config{
		ArrivalRates: []num.Exact{two, two},
		Transitions:  [][]num.Exact{{zero, one}, {one, zero}},
		Services:     []lst.Distribution{none, constant},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := models.Solve(context.Background(), model, []string{"wait@2.mean"}, models.Options{Digits: 7})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Values[0].Text)
	// Output: 1.119193
}
