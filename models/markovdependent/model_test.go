package markovdependent_test

import (
	"strings"
	"testing"

	"github.com/qmoments/qmoments/internal/modeltest"
	"github.com/qmoments/qmoments/models"
	"github.com/stretchr/testify/require"
)

func TestReferenceValues(t *testing.T) { modeltest.References(t, "testdata/references.json") }

const valid = `model: markov-dependent
arrival_rates: [1, 3]
transitions: [[0, 1], [1, 0]]
service: [{dist: deterministic, value: 2}, {dist: deterministic, value: 2}]
`

func TestBadFiles(t *testing.T) {
	for _, c := range []struct{ old, bad, place, cause string }{
		{"[1, 3]", "[1, -3]", ":2:", "positive"},
		{"[1, 3]", "[1]", ":2:", "a rate for each"},
		{"[[0, 1], [1, 0]]", "[[1, 0], [0, 1]]", ":3:", "reducible"},
		{", {dist: deterministic, value: 2}]", "]", ":4:", "a distribution for each"},
	} {
		_, err := modeltest.Try(strings.Replace(valid, c.old, c.bad, 1))
		require.ErrorContains(t, err, c.place)
		require.ErrorContains(t, err, c.cause)
	}
}

// Gaps of mean 1 and 1/3 in turn have the variance 2/3 and the covariance ±1/9, at any load.
func TestCorrelationsOfAnOverloadedQueue(t *testing.T) {
	model := modeltest.Read(t, valid)
	v := modeltest.Solve(t, model, 20, "load", "interarrival_autocorrelation:1000001")
	modeltest.Equal(t, modeltest.Float(t, "3"), v[0], 20, "load")
	modeltest.Equal(t, modeltest.Float(t, "-0.16666666666666666666666666667"), v[1], 20, "autocorrelation")

	_, err := models.Solve(t.Context(), model, []string{"cross_correlation"}, models.Options{})
	require.ErrorContains(t, err, "service time does not vary")
	_, err = models.Solve(t.Context(), model, []string{"wait"}, models.Options{})
	require.Equal(t, &models.UnstableError{Load: "3"}, err)
}

// A customer who needs no service is alone in its busy period, which takes no time.
func TestZeroServiceTimes(t *testing.T) {
	model := modeltest.Read(t, strings.NewReplacer("2}, {", "0}, {", "2}]", "1}]").Replace(valid))
	for measure, want := range map[string]string{
		"fundamental_served@1/1.pmf:1": "1", "fundamental_served@1,2/1.tail:0": "0",
		"fundamental_period@1/2.cdf:0": "1", "arrivals_per_service@1.pmf:0": "1",
	} {
		modeltest.Equal(t, modeltest.Float(t, want), modeltest.Solve(t, model, 15, measure)[0], 15, measure)
	}
	_, err := models.Solve(t.Context(), modeltest.Read(t, strings.ReplaceAll(valid, "value: 2", "value: 0")), nil, models.Options{})
	require.ErrorContains(t, err, "no queue ever forms")
}
