package grid

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var reader = Reader{Digits: 5, Evaluate: func(formula string) (Constant, error) {
	switch formula {
	case "pi":
		return Constant{Value: new(big.Rat).SetFloat64(math.Pi)}, nil
	case "rho/8":
		return Constant{}, ErrNotConstant
	}
	if value, ok := new(big.Rat).SetString(formula); ok {
		return Constant{value, true}, nil
	}
	return Constant{}, errors.New("malformed")
}}

func mustAxis(t *testing.T, text string) Axis {
	axis, err := reader.Axis(text)
	require.NoError(t, err)
	return axis
}

func TestAxisValues(t *testing.T) {
	for text, want := range map[string]string{
		"a=0.1..0.3:3":               "[{0.1 0.1} {0.2 0.2} {0.3 0.3}]",
		"a=0..1:4":                   "[{0 0} {1/3 0.33333} {2/3 0.66667} {1 1}]",
		"a = 1..-1 , 1000":           "[{1 1} {0 0} {-1 -1} {1000 1000}]",
		"a=2..5:0.2e1":               "[{2 2} {5 5}]",
		"a=2..5:1":                   "[{2 2}]",
		"a=0.99999999999,rho/8":      "[{0.99999999999 0.99999999999} {rho/8 rho/8}]",
		"a=pi,2999999999/3000000000": "[{pi 3.1416} {2999999999/3000000000 0.9999999997}]",
		"a=1..10:3:log":              "[{1 1} {3.16228 3.16228} {10 10}]",
		"1-a=1e-3..1e-12:4:log":      "[{1-(1e-3) 0.001} {1-(1e-6) 1e-6} {1-(1e-9) 1e-9} {1-(1e-12) 1e-12}]",
		"a=1e-900..1e-500:3:LOG":     "[{1e-900 1e-900} {1e-700 1e-700} {1e-500 1e-500}]",
		"a=1e-30..0.3e-29:3,1/64":    "[{1e-30 1e-30} {2e-30 2e-30} {3e-30 3e-30} {1/64 0.015625}]",
	} {
		axis := mustAxis(t, text)
		var got []Value
		for i := range axis.Len() {
			got = append(got, axis.At(i))
		}
		assert.Equal(t, want, fmt.Sprint(got), text)
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"a": "NAME=", "=1": "NAME=", "a=": "missing", "a=1,,2": "missing", "a=x": "malformed",
		"a=0..0.5": "number of points", "a=0..1:0": "whole number", "a=0..1:0.1": "whole number",
		"a=0:0.1:1": "A..B:COUNT", "a=0...1:3": "A..B:COUNT", "a=0..1:3:lin": ":log", "a=0..1:3:log": "positive",
		"a=1..1:3:log": "too close", "a=0..rho/8:3": "must be a number", "a=0..1:99999999999999999999": "limit",
		"a=0..1e30": "limit",
	} {
		_, err := reader.Axis(text)
		assert.ErrorContains(t, err, want, text)
	}
	_, err := New(mustAxis(t, "a=1"), mustAxis(t, "1-A=2"))
	require.ErrorContains(t, err, "twice")
	_, err = New(mustAxis(t, "a=1..100000"), mustAxis(t, "b=1..100000"))
	require.ErrorContains(t, err, "limit")
}

func TestLastAxisRunsFastest(t *testing.T) {
	grid, err := New(mustAxis(t, "a=1,2"), mustAxis(t, "b=3..5"))
	require.NoError(t, err)
	var got []string
	for i := range grid.Len() {
		got = append(got, grid.At(i)[0].Label+grid.At(i)[1].Label)
	}
	assert.Equal(t, []string{"13", "14", "15", "23", "24", "25"}, got)
}

func TestShardsCoverTheGridOnce(t *testing.T) {
	for size := range 12 {
		for parts := 1; parts < 15; parts++ {
			covered := 0
			for part := 1; part <= parts; part++ {
				start, end, err := Shard(fmt.Sprintf("%d/%d", part, parts), size)
				require.NoError(t, err)
				require.Equal(t, covered, start)
				require.InDelta(t, float64(size)/float64(parts), end-start, 0.99)
				covered = end
			}
			require.Equal(t, size, covered)
		}
	}
	for _, text := range []string{"0/2", "3/2", "1", "1/0", "a/b"} {
		_, _, err := Shard(text, 10)
		assert.Error(t, err, text)
	}
}
