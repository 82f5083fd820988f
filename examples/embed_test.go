package examples_test

import (
	"fmt"
	"io/fs"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/examples"
)

func ExampleOpen() {
	data, err := examples.Open("mm1")
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Print(string(data))
	// Output:
	// # M/M/1: Poisson arrivals, exponential service
	// model: mg1
	// params: {rho: 0.8}
	// arrival_rate: rho
	// service: {dist: exponential, mean: 1}
}

func TestEveryExampleIsDescribed(t *testing.T) {
	require.Contains(t, examples.Names(), "mm1")
	for _, name := range examples.Names() {
		assert.NotEmpty(t, examples.Description(name), name)
	}
}

func TestUnknownNames(t *testing.T) {
	for _, name := range []string{"", "mm2", "../examples/mm1"} {
		_, err := examples.Open(name)
		require.ErrorIs(t, err, fs.ErrNotExist, name)
		assert.Empty(t, examples.Description(name))
	}
}
