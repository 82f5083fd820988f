package models_test

import (
	"context"
	"fmt"
	"log"

	"github.com/qmoments/qmoments/models"
	_ "github.com/qmoments/qmoments/models/all"
)

func ExampleSolve() {
	model, err := models.Open("../examples/mm1.yaml", map[string]string{"rho": "1 - 1e-30"})
	if err != nil {
		log.Fatal(err)
	}
	result, err := models.Solve(context.Background(), model, []string{"sojourn.moment:1..3"}, models.Options{Digits: 5})
	if err != nil {
		log.Fatal(err)
	}
	for _, value := range result.Values {
		fmt.Println(value.Key, value.Text, value.Digits)
	}
	// Output:
	// sojourn.moment:1 1.0000e+30 5
	// sojourn.moment:2 2.0000e+60 5
	// sojourn.moment:3 6.0000e+90 5
}
