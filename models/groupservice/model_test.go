package groupservice_test

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/modeltest"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/models/groupservice"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

func TestBadFilesAreRefused(t *testing.T) {
	const poisson, quick = "{dist: exponential, rate: 1}", "{dist: exponential, mean: 0.1}"
	for _, c := range []struct{ arrivals, service, key, message string }{
		{poisson, "[" + quick + ", {dist: deterministic, value: 1}]", "service[2]", "deterministic distribution is not phase-type"},
		{poisson, "[{dist: gamma, shape: 2.5, mean: 1}]", "service[1]", "gamma distribution is not phase-type"},
		{poisson, "[{dist: exponential, mean: 1, shift: 1}]", "service[1]", "no shift"},
		{poisson, "[{dist: mixture, weights: [0.5, 0.5], of: [{dist: deterministic, value: 0}, " + quick + "]}]", "service[1]", "atom at 0"},
		{"{dist: uniform, min: 0, max: 1}", "[" + quick + "]", "arrivals", "uniform distribution is not phase-type"},
		{poisson, "[]", "service", "empty"},
		{poisson, quick, "service", "give a list"},
		{"3", "[" + quick + "]", "arrivals", "D0"},
		{"{D0: [[-1]], D1: [[2]]}", "[" + quick + "]", "arrivals.D0[1]", "sums to 1"},
		{"{D0: [[1]], D1: [[-1]]}", "[" + quick + "]", "arrivals.D1[1][1]", "negative"},
		{"{D0: [[-1, 0], [0, -1]], D1: [[1]]}", "[" + quick + "]", "arrivals.D1", "2 by 2"},
		{"{D0: [[-1, 0], [0, -1]], D1: [[1, 0], [0, 1]]}", "[" + quick + "]", "arrivals.D0", "reducible"},
		{poisson, "[{dist: erlang, phases: 5000, mean: 1}]", "service[1]", "limit"},
		{"{dist: erlang, phases: 50, mean: 1}", "[{dist: erlang, phases: 50, mean: 1}]", "service[1]", "limit"},
		{poisson, "[" + strings.Repeat(quick+",", 600) + "]", "service", "limit"},
	} {
		_, err := modeltest.Try("model: group-service\narrivals: " + c.arrivals + "\nservice: " + c.service)
		var refusal *spec.Error
		require.ErrorAs(t, err, &refusal, c.message)
		assert.Equal(t, c.key, refusal.Key, c.message)
		assert.Contains(t, refusal.Message, c.message)
		assert.Positive(t, refusal.Line, c.message)
	}
}

func TestBadConfigsAreRefused(t *testing.T) {
	time, err := lst.Exponential(num.Int(1))
	require.NoError(t, err)
	for message, c := range map[string]groupservice.Config{
		"empty":            {},
		"missing":          {Interarrival: time, Service: []lst.Distribution{nil}},
		"one or the other": {Interarrival: time, D0: [][]num.Exact{{num.Int(-1)}}, Service: []lst.Distribution{time}},
	} {
		_, err := groupservice.New(c)
		assert.ErrorContains(t, err, message)
	}
}

func TestConfigGivesTheSameModel(t *testing.T) {
	model := example(t, "chakravarthy-1-hea")
	twin, err := groupservice.New(model.(*groupservice.Model).Config())
	require.NoError(t, err)
	modeltest.Same(t, model, twin, 15, "load", "wait/3.mean")
}

func TestImpossibleRequestsAreRefused(t *testing.T) {
	_, err := models.Solve(t.Context(), example(t, "chakravarthy-1-era"), []string{"wait/1.mean"}, models.Options{})
	require.ErrorContains(t, err, "nobody arrives from phase 1")

	var unstable *models.UnstableError
	_, err = models.Solve(t.Context(), example(t, "group-small", "rho", "1"), []string{"caudal"}, models.Options{})
	require.ErrorAs(t, err, &unstable)

	_, err = models.Zeros(t.Context(), example(t, "group-small"), models.Options{})
	require.ErrorContains(t, err, "group-service")

	_, err = models.Solve(t.Context(), modeltest.Read(t, largeGroups(50, "0.5")), []string{"busy_period.moment:1000"}, models.Options{})
	require.ErrorContains(t, err, "limit")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = models.Solve(ctx, example(t, "group-small"), nil, models.Options{})
	require.ErrorIs(t, err, context.Canceled)
}
