package invert_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
)

// The odd masses are 3/8 4^-n, and the even ones fall only as 0.9^(n/2).
func TestFaintMassBetweenLargeOnes(t *testing.T) {
	check(t, count(t, "0.375/(1 - z/4) + 0.05/(1 - 0.9*z^2)"), values{"pmf:1201": "3.1621442882023143745e-724"})
	check(t, count(t, "(1 - 1e-9)/(1 - 1e-9*z)*exp(z^2 - 1)/2 + log(1 - z^2/100)/log(0.99)/2"), values{"pmf:7": "3.0656620066963573e-11"})
}

func TestZerosOfADensityAreZero(t *testing.T) {
	check(t, time(t, "1/(1+s) - 2/(1+s)^2 + 2/(1+s)^3"), values{"pdf:1": "0"}) // (x - 1)² exp(-x)
	check(t, mg1(t, "1", "{dist: deterministic, value: 0}"), values{"wait.pdf:1": "0"})
}

// All these values are far below the errors of one run. Those that are positive must stay unknown.
func TestValleyIsNotAGap(t *testing.T) {
	const uniform, late = "0.5*(1 - exp(-s))/s", "exp(-5*s)/(1 + s)^2"
	for _, c := range []struct {
		name    string
		model   models.Model
		measure string
		zero    bool
	}{
		{"before a delay", time(t, "(1 + exp(-2000*s))/(2 + 2*s)"), "pdf:1000", false},
		{"among hidden kinks", time(t, "0.5/(1 + s) + 0.5*exp(-2000*s)/(2 + s - exp(-s))"), "pdf:1000", false},
		{"a part that has faded", time(t, uniform+" + 250/(s + 1000) + 0.25*"+late), "pdf:3", false},
		{"the same at a kink", time(t, uniform+" + 250/(s + 1000) + 0.25*"+late), "pdf:1", false},
		{"a part yet to come", time(t, uniform+" + 0.5*(1 + s)^-1000"), "pdf:2", false},
		{"a slow start", time(t, uniform+" + 0.5*exp(-2*s)*((1 - exp(-s))/s)^10"), "pdf:2+1e-12", false},
		{"a gap", time(t, uniform+" + 0.5*"+late), "pdf:3", true},
		{"the start of a gap", time(t, uniform+" + 0.5*"+late), "pdf:1", true},
		{"the end of a gap", time(t, uniform+" + 0.5*"+late), "pdf:5", true},
		{"between atoms", time(t, "(exp(-s) + exp(-2*s))/2"), "pdf:1.5", true},
		{"a faint class", count(t, "0.375*z^101/(1 - z/4) + 0.05/(1 - 0.9*z^2)"), "pmf:20001", false},
		{"off the lattice", count(t, "0.001*z/(1 - 0.999*z^3)"), "pmf:20001", true},
	} {
		p := num.Bits(256)
		result, err := models.Solve(t.Context(), c.model, []string{c.measure}, models.Options{Precision: &p})
		require.NoError(t, err, c.name)
		if c.zero {
			assert.Equal(t, "0", result.Values[0].Text, c.name)
		} else {
			assert.Contains(t, result.Values[0].Why, "lost in the errors", c.name)
		}
	}
}

// The mass is exp(-1)/(4 × 930!).
func TestFaintMassBehindAnAtom(t *testing.T) {
	check(t, count(t, "0.5*z^1025 + 0.25*z^100*exp(z - 1) + 0.25*z^1100"), values{"pmf:1030": "1.9275303186038067175e-2360"})
}

// Two services take at least 2. Before that a period is one service without an arrival.
func TestGapOfABusyPeriod(t *testing.T) {
	model := mg1(t, "0.5", "{dist: uniform, min: 1, max: 1.2}")
	check(t, model, values{"busy_period.pdf:1.5": "0", "busy_period.pdf:2.7": "0"})
	p := num.Float64()
	result, err := models.Solve(t.Context(), model, []string{"busy_period.pdf:1.1", "busy_cycle.pdf:1.5"}, models.Options{Precision: &p})
	require.NoError(t, err)
	period, _ := result.Values[0].Float.Float64()
	assert.InDelta(t, 5*math.Exp(-0.55), period, 1e-4)
	assert.Positive(t, result.Values[1].Float.Sign())
}

func TestExtremeShapes(t *testing.T) {
	check(t, time(t, "(1 + s/1e6)^-1e6"), values{"decay": "1e6"})
	check(t, time(t, "(1 + s)^-1e-6"), values{"cdf:0": "0"})
	check(t, count(t, "(0.5 + 0.5*z)^5000"), values{"decay": "Inf", "pmf:5000": "7.0798112610481728924e-1506"})
}
