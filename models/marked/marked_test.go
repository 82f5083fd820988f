package marked_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/qmoments/qmoments/internal/modeltest"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/models/marked"
	"github.com/qmoments/qmoments/num"
	"github.com/stretchr/testify/require"
)

func TestReferenceValues(t *testing.T) { modeltest.References(t, "testdata/references.json") }

const valid = `model: marked
D0: [[-2, 1], [0.5, -1]]
types:
  - {name: small, D: [[0.5, 0], [0, 0]], service: {dist: exponential, mean: 0.25}}
  - {name: large, service: {dist: gamma, shape: 1.5, mean: 0.5}}
batches:
  - {D: [[0, 0.5], [0.5, 0]], types: [large, small]}
`

func TestBadFiles(t *testing.T) {
	for _, c := range []struct{ old, bad, place, cause string }{
		{"[0.5, -1]", "[0.5, -1.1]", ":2:", "row 2"},
		{"[[0.5, 0], [0, 0]]", "[[0.7, -0.2], [0, 0]]", ":4:", "negative"},
		{"[[0.5, 0], [0, 0]]", "[[0.5]]", ":4:", "2 by 2"},
		{"[large, small]", "[lrage, small]", ":7:", "did you mean large"},
		{"[large, small]", "[3]", ":7:", "no type 3"},
		{"[large, small]", "[]", ":7:", "empty"},
		{"[large, small]", "[small]", ":5:", "never arrives"},
		{"name: large, s", "name: large, rate: 1, s", ":5:", "rate"},
		{"[0.5, -1]]", "[0, -0.5]]", "", ""},
	} {
		_, err := modeltest.Try(strings.Replace(valid, c.old, c.bad, 1))
		if c.cause == "" {
			require.NoError(t, err, "the batches still connect the phases")
			continue
		}
		require.ErrorContains(t, err, c.place)
		require.ErrorContains(t, err, c.cause)
	}
	_, err := modeltest.Try("model: marked\nD0: [[-1, 0], [0, -1]]\ntypes: [{D: [[1, 0], [0, 1]], service: {dist: exponential, mean: 0.5}}]")
	require.ErrorContains(t, err, "reducible")
}

func TestBadMeasures(t *testing.T) {
	model := modeltest.Read(t, strings.Replace(valid, "[large, small]", "[large]", 1))
	for measure, cause := range map[string]string{
		"wait@small/2.mean": "probability 0", "fundamental_period@1.mean": "type and phase", "customers@1.probability": "no condition",
		"caudal": "has no caudal", "wait@medium": "unknown type", "wait/3": "no phase",
	} {
		_, err := models.Solve(t.Context(), model, []string{measure}, models.Options{})
		require.ErrorContains(t, err, cause, measure)
	}
}

// The joint transform has the transforms of the length and of each count as its margins.
func TestPeriodTransformMargins(t *testing.T) {
	model := modeltest.Read(t, valid).(*marked.Model)
	one, half := num.Int(1), num.Ratio(1, 2)
	for _, c := range []struct {
		measure string
		start   marked.Start
		s       num.Exact
		z       []num.Exact
	}{
		{"busy_period.transform:1/2", marked.Start{}, half, []num.Exact{one, one}},
		{"busy_period_served@2.transform:1/2", marked.Start{}, num.Exact{}, []num.Exact{one, half}},
		{"fundamental_served@2/1.transform:1/2", marked.Start{Type: 2, Phase: 1}, num.Exact{}, []num.Exact{half, half}},
	} {
		value, err := model.PeriodTransform(t.Context(), c.start, c.s, c.z, models.Options{Digits: 20})
		require.NoError(t, err)
		modeltest.Equal(t, modeltest.Solve(t, model, 20, c.measure)[0], value.Float, 20, c.measure)
	}
	_, err := model.PeriodTransform(t.Context(), marked.Start{}, half, []num.Exact{one}, models.Options{})
	require.ErrorContains(t, err, "one for each type")
}

// A busy period and the number that it serves have the same mean work (Wald), and fill the
// fraction of time that is the load.
func TestBusyPeriodIdentities(t *testing.T) {
	v := modeltest.Solve(t, modeltest.Read(t, valid), 30,
		"busy_period.mean", "busy_period_served@small.mean", "busy_period_served@large.mean", "busy_cycle.mean", "load", "idle_period.mean")
	work := new(big.Float).Add(v[1].Quo(v[1], big.NewFloat(4)), v[2].Quo(v[2], big.NewFloat(2)))
	modeltest.Equal(t, v[0], work, 29, "Wald")
	modeltest.Equal(t, v[0], new(big.Float).Mul(v[3], v[4]), 29, "load")
	modeltest.Equal(t, v[3], new(big.Float).Add(v[0], v[5]), 29, "cycle")
}
