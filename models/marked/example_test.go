package marked_test

import (
	"context"
	"fmt"
	"log"

	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/models/marked"
	"github.com/qmoments/qmoments/num"
)

// Two Poisson streams share a server: short jobs at rate 3/5 and long ones at rate 1/5.
func twoStreams() *marked.Model {
	short, err := lst.Deterministic(num.Ratio(1, 2))
	if err != nil {
		log.Fatal(err)
	}
	long, err := lst.Exponential(num.Ratio(5, 2))
	if err != nil {
		log.Fatal(err)
	}
	model, err := marked.New(marked.Config{
		D0: [][]num.Exact{{num.Ratio(-4, 5)}},
		Types: []marked.Type{
			{Name: "short", D: [][]num.Exact{{num.Ratio(3, 5)}}, Service: short},
			{Name: "long", D: [][]num.Exact{{num.Ratio(1, 5)}}, Service: long},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	return model
}

func Example() {
	result, err := models.Solve(context.Background(), twoStreams(), []string{"sojourn@short.mean", "customers@long.mean"}, models.Options{Digits: 6})
	if err != nil {
		log.Fatal(err)
	}
	for _, value := range result.Values {
		fmt.Println(value.Key, value.Text)
	}
	// Output:
	// sojourn@short.mean 7.12500
	// customers@long.mean 1.82500
}

// With z = (1, 0) the transform is the probability that a period that a short job opens serves no long one.
func ExampleModel_PeriodTransform() {
	z := []num.Exact{num.Int(1), num.Int(0)}
	value, err := twoStreams().PeriodTransform(context.Background(), marked.Start{Type: 1, Phase: 1}, num.Int(0), z, models.Options{Digits: 6})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(value.Text)
	// Output: 0.870309
}
