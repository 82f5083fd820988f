package groupservice_test

import (
	"context"
	"fmt"
	"log"

	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/models/groupservice"
	"github.com/qmoments/qmoments/num"
)

// Example 1 of Chakravarthy (2022), with Poisson arrivals at load 0.8: a group of r takes an
// Erlang time of 6 - r phases, with the mean 0.8 r.
func ExampleNew() {
	gap, err := lst.Exponential(num.Int(1))
	if err != nil {
		log.Fatal(err)
	}
	config := groupservice.Config{Interarrival: gap}
	for r := 1; r <= 5; r++ {
		service, err := lst.Erlang(6-r, num.Ratio(4*r, 5))
		if err != nil {
			log.Fatal(err)
		}
		config.Service = append(config.Service, service)
	}
	model, err := groupservice.New(config)
	if err != nil {
		log.Fatal(err)
	}
	result, err := models.Solve(context.Background(), model, []string{"caudal", "group_size.mean", "wait.mean"}, models.Options{Digits: 10})
	if err != nil {
		log.Fatal(err)
	}
	for _, value := range result.Values {
		fmt.Println(value.Key, value.Text)
	}
	// Output:
	// caudal 0.9265193606
	// group_size.mean 2.821949256
	// wait.mean 3.977010287
}
