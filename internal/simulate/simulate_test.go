package simulate_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/modeltest"
	"github.com/qmoments/qmoments/internal/simulate"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/spec"
)

const mm1 = "{model: mg1, params: {rho: 0.5}, arrival_rate: rho, service: {dist: exponential, mean: 1}}"

func run(t testing.TB, model models.Model, options simulate.Options, measures ...string) *simulate.Result {
	t.Helper()
	result, err := simulate.Run(t.Context(), model, measures, options)
	require.NoError(t, err)
	return result
}

// At load 1/2 the sojourn time of M/M/1 is exponential with mean 2, and the number present geometric.
func TestStatisticsOfMM1(t *testing.T) {
	want := map[string]float64{
		"sojourn.mean": 2, "sojourn.variance": 4, "sojourn.std": 2, "sojourn.skewness": 2, "sojourn.kurtosis": 6,
		"sojourn.moment:0": 1, "sojourn.moment:3": 48, "sojourn.central:1": 0, "sojourn.central:4": 144,
		"sojourn.cumulant:1": 2, "sojourn.cumulant:4": 96, "sojourn.tail:4": math.Exp(-2), "sojourn.transform:1": 1.0 / 3,
		"sojourn.quantile:0.9": 2 * math.Log(10), "wait.cdf:0": 0.5, "wait.quantile:0.25": 0, "workload.mean": 1,
		"customers.pmf:2": 0.125, "customers.cdf:1.5": 0.75, "customers.tail:1": 0.25, "customers.factorial:2": 2,
		"customers.quantile:0.9": 3, "customers.transform:0": 0.5, "busy_period.variance": 12, "busy_cycle.mean": 4,
		"load": 0.5, "idle_probability": 0.5, "arrival_rate": 0.5, "interarrival_autocorrelation:1": 0,
	}
	var measures []string
	for measure := range want {
		measures = append(measures, measure)
	}
	result := run(t, modeltest.Read(t, mm1), simulate.Options{}, measures...)
	assert.Empty(t, result.Warnings)
	for _, e := range result.Estimates {
		require.Empty(t, e.Why, e.Key)
		agree(t, want[e.Key], e)
		assert.LessOrEqual(t, e.Error, 0.1*want[e.Key]+0.002, e.Key)
		assert.True(t, e.Low <= e.Value && e.Value <= e.High, e.Key)
	}
}

func TestIntervalsCoverAsOftenAsTheyClaim(t *testing.T) {
	const runs = 200
	model, want := modeltest.Read(t, mm1), []float64{1, math.Exp(-2), 2 * math.Ln2}
	covered := make([]int, len(want))
	for seed := range uint64(runs) {
		options := simulate.Options{Seed: seed, Customers: 10_000, Confidence: 0.8}
		for i, e := range run(t, model, options, "wait.mean", "sojourn.tail:4", "sojourn.quantile:0.5").Estimates {
			if e.Low <= want[i] && want[i] <= e.High {
				covered[i]++
			}
		}
	}
	for _, n := range covered {
		assert.InDelta(t, 0.8*runs, n, 3*math.Sqrt(0.8*0.2*runs))
	}
}

func TestTheSeedAloneDecides(t *testing.T) {
	model := modeltest.Read(t, mm1)
	estimate := func(seed uint64, measures ...string) simulate.Estimate {
		return run(t, model, simulate.Options{Seed: seed, Customers: 5000}, measures...).Estimates[0]
	}
	assert.Equal(t, estimate(7, "wait.mean"), estimate(7, "wait.mean", "customers.mean", "load", "transient@3.mean"))
	assert.NotEqual(t, estimate(7, "wait.mean"), estimate(8, "wait.mean"))
}

// A busy period of M/D/1 is a multiple of the service time, with the distribution of Borel.
func TestAtomsSurviveRounding(t *testing.T) {
	model := modeltest.Read(t, "{model: mg1, arrival_rate: 5, service: {dist: deterministic, value: 0.1}}")
	e := run(t, model, simulate.Options{Customers: 200_000}, "busy_period.cdf:0.3").Estimates[0]
	agree(t, math.Exp(-0.5)+math.Exp(-1)/2+math.Exp(-1.5)*3/8, e)
}

func TestExtremeLoads(t *testing.T) {
	for _, e := range run(t, modeltest.Read(t, mm1, "rho", "1e-15"), simulate.Options{Customers: 50_000}, "sojourn", "busy_period").Estimates {
		agree(t, 1, e)
	}
	heavy := run(t, modeltest.Read(t, mm1, "rho", "1-1e-9"), simulate.Options{Customers: 10_000}, "wait.mean")
	require.NotEmpty(t, heavy.Warnings)
	assert.Contains(t, heavy.Warnings[0], "simulate more customers")
}

func TestOverloadedModelsHaveOnlySomeMeasures(t *testing.T) {
	model := modeltest.Read(t, mm1, "rho", "3")
	for _, e := range run(t, model, simulate.Options{Customers: 50_000}, "load", "transient@1.mean").Estimates {
		agree(t, 3, e)
	}
	var unstable *models.UnstableError
	_, err := simulate.Run(t.Context(), model, []string{"wait"}, simulate.Options{})
	require.ErrorAs(t, err, &unstable)
	assert.Equal(t, "3", unstable.Load)
}

func TestWhatCannotBeEstimatedSaysWhy(t *testing.T) {
	for measure, why := range map[string]string{
		"wait.decay": "decay cannot", "wait.pdf:1": "pdf cannot", "wait.moment:100": "limit", "wait.tail:1000": "0 times",
		"wait.quantile:0.9999999": "does not reach", "wait.probability": "no condition", "wait.transform:-1e9": "float64",
		"service_autocorrelation:2000000": "limit", "service_autocorrelation:9000": "undefined",
	} {
		assert.Contains(t, run(t, modeltest.Read(t, mm1), simulate.Options{Customers: 2000}, measure).Estimates[0].Why, why, measure)
	}
}

func TestRefusals(t *testing.T) {
	const twoTypes = "{model: semi-markov, arrival_rate: 0.5, transitions: [[0, 1], [1, 0]], service: {dist: exponential, mean: 1}}"
	for _, c := range []struct {
		file, measure string
		options       simulate.Options
		message       string
	}{
		{file: `{model: mg1, arrival_rate: 0.5, service: {dist: formula, lst: "1/(1 + s)"}}`, message: `"formula" cannot be sampled`},
		{file: "{model: mg1, arrival_rate: 1e-9, batch: {dist: fixed, value: 10000000}, service: {dist: exponential, mean: 1}}", message: "limit"},
		{file: mm1, options: simulate.Options{Customers: 10}, message: "at least 1000"},
		{file: mm1, options: simulate.Options{Customers: math.MaxInt64}, message: "limit"},
		{file: mm1, options: simulate.Options{WarmUp: -1}, message: "negative"},
		{file: mm1, options: simulate.Options{Confidence: 95}, message: "between 0 and 1"},
		{file: "{model: mg1, arrival_rate: 1e-400, service: {dist: exponential, mean: 1}}", message: "float64"},
		{file: mm1, measure: "transient_discounted", message: "discount"},
		{file: twoTypes, measure: "fundamental_period", message: "first type"},
	} {
		var measures []string
		if c.measure != "" {
			measures = []string{c.measure}
		}
		_, err := simulate.Run(t.Context(), modeltest.Read(t, c.file), measures, c.options)
		var refusal *spec.Error
		if assert.ErrorAs(t, err, &refusal, c.message) {
			assert.Contains(t, refusal.Message, c.message)
		}
	}
}

func TestARunStopsWithItsContext(t *testing.T) {
	for _, measure := range []string{"wait", "load", "transient@5", "fundamental_served"} {
		ctx, cancel := context.WithCancel(t.Context())
		options := simulate.Options{Customers: 1e15, WarmUp: 100, Progress: func(float64) { cancel() }}
		_, err := simulate.Run(ctx, modeltest.Read(t, mm1), []string{measure}, options)
		assert.ErrorIs(t, err, context.Canceled, measure)
		cancel()
	}
}

// Each iteration is a customer, so the allocations show that memory does not grow with the run.
func BenchmarkMM1(b *testing.B) {
	model := modeltest.Read(b, mm1, "rho", "0.8")
	for name, measures := range map[string][]string{"wait": {"wait"}, "summary": nil} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			customers := max(int64(b.N), 1000)
			run(b, model, simulate.Options{Customers: customers, WarmUp: 1000}, measures...)
			b.ReportMetric(float64(customers)/b.Elapsed().Seconds(), "customers/s")
		})
	}
}
