package semimarkov_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/qmoments/qmoments/internal/modeltest"
	"github.com/qmoments/qmoments/models"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func example(t testing.TB, name string, set ...string) models.Model {
	t.Helper()
	params := map[string]string{}
	for i := 0; i < len(set); i += 2 {
		params[set[i]] = set[i+1]
	}
	model, err := models.Open("../../examples/"+name+".yaml", params)
	require.NoError(t, err)
	return model
}

// floats solves to 15 digits, for comparison with a method in float64.
func floats(t testing.TB, model models.Model, measures ...string) []float64 {
	t.Helper()
	var values []float64
	for _, value := range modeltest.Solve(t, model, 15, measures...) {
		f, _ := value.Float64()
		values = append(values, f)
	}
	return values
}

func TestReferences(t *testing.T) { modeltest.References(t, "testdata/references.json") }

func TestTable1(t *testing.T) {
	for p11, want := range map[string][3]string{
		"0.1": {"17.8281", "374.4642", "374.4631"},
		"0.3": {"14.9263", "237.6202", "237.6198"},
		"0.5": {"14.5781", "223.8303", "223.8303"},
		"0.7": {"14.9263", "237.6184", "237.6198"},
		"0.9": {"17.8281", "374.4185", "374.4631"},
	} {
		for name, variance := range map[string]string{"abhishek-1": want[1], "abhishek-1-independent": want[2]} {
			got := floats(t, example(t, name, "p11", p11), "customers_at_departure.mean", "customers_at_departure.variance")
			assert.Equal(t, want[0]+" "+variance, fmt.Sprintf("%.4f %.4f", got[0], got[1]), "%s at %s", name, p11)
		}
	}
}

// The paper prints 6.263 at 0.65.
func TestTable2(t *testing.T) {
	for p11, want := range map[string]string{
		"0.1": "20.377 8.327", "0.3": "17.931 7.056", "0.5": "16.969 6.493", "0.65": "16.747 6.262",
		"0.7": "16.780 6.214", "0.788": "17.060 6.175", "0.9": "18.587 6.333",
	} {
		got := floats(t, example(t, "abhishek-3", "p11", p11), "customers_at_departure.mean", "arrivals_per_service.variance")
		assert.Equal(t, want, fmt.Sprintf("%.3f %.3f", got[0], got[1]), p11)
	}
}

func TestExample2HasItsMinimumBesideOneHalf(t *testing.T) {
	mean := func(p11 string) float64 {
		return floats(t, example(t, "abhishek-2", "p11", p11), "customers_at_departure.mean")[0]
	}
	assert.Less(t, mean("0.500411"), mean("0.500410"))
	assert.Less(t, mean("0.500411"), mean("0.500412"))
}

func TestExample4(t *testing.T) {
	for want, model := range map[string]models.Model{
		"16.224": example(t, "abhishek-4-deterministic"),
		"16.918": example(t, "abhishek-4", "k", "5"),
		"19.696": example(t, "abhishek-4", "k", "1"),
		"23.168": example(t, "abhishek-4", "k", "1/2"),
	} {
		got := floats(t, model, "customers_at_departure.mean", "transient@0..200.mean")
		assert.Equal(t, want, fmt.Sprintf("%.3f", got[0]))
		assert.IsIncreasing(t, append(got[1:], got[0]), "Figure 4")
	}
}

// Section 5 solves two types explicitly, from the one zero inside the disc.
func TestTwoTypeFormulas(t *testing.T) {
	const rate, meanBatch = 0.3, 1.6
	p := [2][2]float64{{0.2, 0.8}, {0.45, 0.55}}
	mean := [2][2]float64{{3, 0.5}, {2.5, 1.25}}
	model := modeltest.Read(t, `
model: semi-markov
arrival_rate: 0.3
batch: {dist: table, pmf: {1: 0.7, 3: 0.3}}
transitions: [[0.2, 0.8], [0.45, 0.55]]
service:
  - [{dist: deterministic, value: 3}, {dist: deterministic, value: 0.5}]
  - [{dist: deterministic, value: 2.5}, {dist: deterministic, value: 1.25}]`)
	const pairs = 0.3 * 3 * 2 // E[B(B - 1)]
	batch := func(z float64) float64 { return 0.7*z + 0.3*z*z*z }
	a := func(i, j int, z float64) float64 { return p[i][j] * math.Exp(-mean[i][j]*rate*(1-batch(z))) }
	det := func(z float64) float64 { return (z-a(0, 0, z))*(z-a(1, 1, z)) - a(0, 1, z)*a(1, 0, z) }
	low, zero := -1.0, 0.9
	for range 60 {
		if middle := (low + zero) / 2; det(middle) > 0 {
			low = middle
		} else {
			zero = middle
		}
	}
	var alpha [2][2]float64
	var load, second float64
	for i, pi := range []float64{p[1][0] / (p[0][1] + p[1][0]), p[0][1] / (p[0][1] + p[1][0])} {
		for j := range 2 {
			arrivals := rate * meanBatch * mean[i][j]
			alpha[i][j] = p[i][j] * arrivals
			load += pi * alpha[i][j]
			second += pi * p[i][j] * (arrivals*arrivals + rate*mean[i][j]*(pairs+meanBatch))
		}
	}
	c1 := (a(0, 0, zero) - zero) / (a(0, 0, zero) + a(0, 1, zero) - zero)
	c2 := (a(1, 1, zero) - zero) / (a(1, 0, zero) + a(1, 1, zero) - zero)
	f1, f2 := (1-load)/meanBatch*c1, (1-load)/meanBatch*c2
	const z = 0.8
	pgf := (1 - load) * (batch(z) - 1) / (meanBatch * det(z)) *
		(c1*z*(a(0, 0, z)+a(0, 1, z)) + c2*z*(a(1, 0, z)+a(1, 1, z)) + a(0, 1, z)*a(1, 0, z) - a(0, 0, z)*a(1, 1, z))
	dependence := -load + meanBatch*(f1*(alpha[0][0]+alpha[0][1])+f2*(alpha[1][0]+alpha[1][1])) +
		load*(alpha[0][0]+alpha[1][1]) + alpha[0][1]*alpha[1][0] - alpha[0][0]*alpha[1][1]
	customers := load/2 + (second-load*load)/(2*(1-load)) + pairs/(2*meanBatch) + dependence/((p[0][1]+p[1][0])*(1-load))

	got := floats(t, model, "customers_at_departure/1.pmf:0", "customers_at_departure/1.probability",
		"customers_at_departure/2.pmf:0", "customers_at_departure/2.probability",
		"customers_at_departure.transform:0.8", "customers_at_departure.mean")
	assert.InEpsilon(t, f1, got[0]*got[1], 1e-13, "(5.3)")
	assert.InEpsilon(t, f2, got[2]*got[3], 1e-13, "(5.3)")
	assert.InEpsilon(t, pgf, got[4], 1e-13, "(5.4)")
	assert.InEpsilon(t, customers, got[5], 1e-13, "(5.5)")
}
