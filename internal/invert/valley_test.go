package invert_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
)

// The odd masses are 3/8 4^-n, and the even ones fall only as 0.9^(n/2).
func TestFaintMassBetweenLargeOnes(t *testing.T) {
	check(t, count(t, "0.375/(1 - z/4) + 0.05/(1 - 0.9*z^2)"), values{"pmf:1201": "3.1621442882023143745e-724"})
}

func TestZerosOfADensityAreZero(t *testing.T) {
	check(t, time(t, "1/(1+s) - 2/(1+s)^2 + 2/(1+s)^3"), values{"pdf:1": "0"}) // (x - 1)² exp(-x)
	check(t, mg1(t, "1", "{dist: deterministic, value: 0}"), values{"wait.pdf:1": "0"})
}

// The density is exp(-1000)/2.
func TestValleyBeforeADelayIsNotAGap(t *testing.T) {
	p := num.Bits(256)
	result, err := models.Solve(t.Context(), time(t, "(1 + exp(-2000*s))/(2 + 2*s)"), []string{"pdf:1000"}, models.Options{Precision: &p})
	require.NoError(t, err)
	assert.Contains(t, result.Values[0].Why, "lost in the errors")
}

func TestExtremeShapes(t *testing.T) {
	check(t, time(t, "(1 + s/1e6)^-1e6"), values{"decay": "1e6"})
	check(t, time(t, "(1 + s)^-1e-6"), values{"cdf:0": "0"})
	check(t, count(t, "(0.5 + 0.5*z)^5000"), values{"decay": "Inf", "pmf:5000": "7.0798112610481728924e-1506"})
}
