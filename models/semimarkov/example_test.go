package semimarkov_test

import (
	"context"
	"fmt"
	"log"

	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/models/semimarkov"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func show(model models.Model, digits int, measures ...string) {
	result := must(models.Solve(context.Background(), model, measures, models.Options{Digits: digits}))
	for _, value := range result.Values {
		fmt.Println(value.Key, value.Text)
	}
}

// M/D/1 at load 0.9.
func ExampleMG1() {
	service := must(lst.Deterministic(num.Int(1)))
	model := must(semimarkov.MG1(num.MustDecimal("0.9"), nil, service))
	show(model, 6, "wait.moment:1..3", "busy_period.std")
	// Output:
	// wait.moment:1 4.50000
	// wait.moment:2 43.5000
	// wait.moment:3 630.000
	// busy_period.std 30.0000
}

// Example 4 of the paper: the queue after 10 departures from an empty system, and in the long run.
func ExampleNew() {
	exponential := func(a, b int) lst.Distribution { return must(lst.Exponential(num.Ratio(a, b))) }
	stay, change := num.Ratio(1, 10), num.Ratio(9, 10)
	model := must(semimarkov.New(semimarkov.Config{
		ArrivalRate: num.Int(1),
		Batch:       must(pgf.Geometric(num.Int(4), 1)),
		Transitions: [][]num.Exact{{stay, change}, {change, stay}},
		Service: [][]lst.Distribution{
			{exponential(5, 4), exponential(5, 36)},
			{exponential(5, 72), exponential(5, 8)},
		},
	}))
	show(model, 5, "transient@10.mean", "customers_at_departure.mean")
	// Output:
	// transient@10.mean 7.3310
	// customers_at_departure.mean 19.696
}

// A distribution of your own needs one method. This one is a sum of two exponential times.
type twoStages struct{ first, second int }

func (d twoStages) LST(s series.Series) series.Series {
	stage := func(rate int) series.Series {
		mu := s.Precision().Int(rate)
		return s.Plus(mu).Inv().Scale(mu)
	}
	return stage(d.first).Mul(stage(d.second))
}

func ExampleMG1_ownDistribution() {
	model := must(semimarkov.MG1(num.Int(1), nil, twoStages{2, 4}))
	show(model, 20, "wait.mean")
	// Output:
	// wait.mean 1.7500000000000000000
}
