package batchrenewal_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/modeltest"
	"github.com/qmoments/qmoments/models"
	_ "github.com/qmoments/qmoments/models/marked"
	_ "github.com/qmoments/qmoments/models/semimarkov"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

const (
	poisson  = "{dist: exponential, mean: 1}"
	constant = "{dist: deterministic, value: 1}"
	single   = "{dist: fixed, value: 1}"
	triples  = "{dist: fixed, value: 3}"
	table    = "{dist: table, pmf: {1: 0.2, 2: 0.3, 5: 0.5}}"
)

func text(gap, batch, rate string) string {
	return fmt.Sprintf("model: batch-renewal\ninterarrival: %s\nbatch: %s\nservice_rate: %s\n", gap, batch, rate)
}

func queue(t *testing.T, gap, batch, rate string) models.Model {
	t.Helper()
	return modeltest.Read(t, text(gap, batch, rate))
}

var fine = num.Bits(256)

func values(t *testing.T, model models.Model, measures ...string) []num.Number {
	t.Helper()
	var all []num.Number
	for _, x := range modeltest.Solve(t, model, 25, measures...) {
		all = append(all, fine.BigFloat(x))
	}
	return all
}

func equal(t *testing.T, want, got num.Number, what string) {
	t.Helper()
	modeltest.Equal(t, want.BigFloat(), got.BigFloat(), 23, what)
}

func TestReferenceValues(t *testing.T) {
	modeltest.References(t, "testdata/references.json")
}

func statistics(names, stats string) []string {
	var measures []string
	for name := range strings.FieldsSeq(names) {
		for stat := range strings.FieldsSeq(stats) {
			measures = append(measures, name+"."+stat)
		}
	}
	return measures
}

const (
	stationaryNames = "customers queue customers_at_arrival customers_at_departure customers_at_batch_arrival wait sojourn batch_wait workload"
	periodNames     = "busy_period busy_period_served idle_period arrivals_per_service"
)

func TestExponentialGapsEqualMG1(t *testing.T) {
	all := append(statistics(stationaryNames+" "+periodNames, "mean moment:3"),
		"busy_cycle.mean", "idle_probability", "arrival_rate", "interarrival_autocorrelation:1", "interarrival_autocorrelation:7")
	large := statistics("customers wait busy_period", "mean variance")
	for name, c := range map[string]struct {
		batch, rate string
		measures    []string
	}{
		"single":         {single, "5/4", all},
		"table":          {table, "4", all},
		"lattice":        {triples, "4", all},
		"light":          {table, "3.3e9", all},
		"very light":     {table, "3.3e40", all},
		"heavy":          {table, "3.3/(1 - 1e-20)", all},
		"rare and large": {"{dist: table, pmf: {1: 1 - 1e-9, 30: 1e-9}}", "2", large},
		"200 sizes":      {"{dist: discrete-uniform, min: 1, max: 200}", "120", large[:4]},
		"ill-posed":      {"{dist: binomial, trials: 59, p: 0.3, shift: 1}", "20", large},
		// The zeros are 0.9, -0.1 and -0.1.
		"double zero": {"{dist: table, pmf: {1: 53/70, 2: 161/700, 3: 9/700}}", "10/7", all},
	} {
		t.Run(name, func(t *testing.T) {
			mg1 := modeltest.Read(t, fmt.Sprintf("model: mg1\narrival_rate: 1\nbatch: %s\nservice: {dist: exponential, rate: %s}", c.batch, c.rate))
			modeltest.Same(t, mg1, queue(t, poisson, c.batch, c.rate), 20, c.measures...)
		})
	}
}

func TestDistributionsWithExponentialGapsEqualMG1(t *testing.T) {
	mg1 := modeltest.Read(t, "model: mg1\narrival_rate: 1\nbatch: "+table+"\nservice: {dist: exponential, rate: 4}")
	modeltest.Same(t, mg1, queue(t, poisson, table, "4"), 12, "customers.pmf:0..6", "queue.tail:3000", "wait.tail:30", "batch_wait.pdf:2",
		"batch_wait.quantile:0.9", "workload.cdf:0", "idle_period.tail:3", "arrivals_per_service.tail:50", "arrivals_per_service.decay",
		"busy_period.tail:200", "busy_period.decay", "busy_period_served.pmf:7", "busy_period_served.decay")
}

// The idle period of D/M/1 has the density μλ exp(μ(1 - λ)x) up to the gap.
func TestIdlePeriodWithAKink(t *testing.T) {
	model := queue(t, constant, single, "2")
	zero := values(t, model, "wait.tail:0")[0]
	want := zero.Neg().AddInt(1).Mul(fine.Ratio(999, 500)).Exp().Mul(zero).MulInt(2)
	modeltest.Equal(t, want.BigFloat(), modeltest.Solve(t, model, 12, "idle_period.pdf:0.999")[0], 12, "density")
}

func TestHeavyTailedGaps(t *testing.T) {
	model := queue(t, "{dist: pareto, shape: 1.5, min: 1}", table, "2")
	v := values(t, model, "idle_period.mean", "idle_probability", "busy_cycle.mean", "idle_period.variance")
	equal(t, v[1].Mul(v[2]), v[0], "idle period")
	assert.True(t, v[3].IsInf())
	// Without a finite mean gap the server is idle all but a vanishing part of the time.
	rare := modeltest.Solve(t, queue(t, "{dist: pareto, shape: 0.5, min: 1}", single, "2"), 10, "customers.mean", "busy_cycle.mean")
	assert.Zero(t, rare[0].Sign())
	assert.True(t, rare[1].IsInf())
}

func TestErlangGapsEqualMarkedArrivals(t *testing.T) {
	marked := modeltest.Read(t, `
model: marked
D0: [[-2, 2], [0, -2]]
types: [{D: [[0, 0], [1/2, 0]], service: {dist: exponential, rate: 3}}]
batches: [{D: [[0, 0], [3/2, 0]], types: [1, 1, 1]}]
`)
	renewal := queue(t, "{dist: erlang, phases: 2, mean: 1}", "{dist: table, pmf: {1: 1/4, 3: 3/4}}", "3")
	modeltest.Same(t, marked, renewal, 20, statistics(stationaryNames+" "+periodNames, "mean moment:4")...)
	modeltest.Same(t, marked, renewal, 20, "interarrival_autocorrelation:1..6", "busy_cycle.mean")
}

// In D/M/1 the idle period has the LST (F(s) - λ)/(1 - λ - s/μ), and λ = exp(-μ(1 - λ)).
func TestConstantGaps(t *testing.T) {
	for _, rate := range []int{2, 30, 1_000_000_000} {
		mu, zero := fine.Int(rate), fine.Int(0)
		for range 300 {
			zero = zero.AddInt(-1).Mul(mu).Exp()
		}
		empty := zero.Neg().AddInt(1)
		got := values(t, queue(t, constant, single, fmt.Sprint(rate)), "wait.mean", "customers.mean", "idle_period.mean", "busy_period_served.mean")
		equal(t, zero.Quo(empty).Quo(mu), got[0], "wait")
		equal(t, empty.Mul(mu).Inv(), got[1], "customers")
		equal(t, mu.Inv().Neg().AddInt(1).Quo(empty), got[2], "idle period")
		equal(t, empty.Inv(), got[3], "served")
		tail := values(t, queue(t, constant, single, fmt.Sprint(rate)), fmt.Sprintf("wait.tail:3/%d", rate))[0]
		equal(t, zero.Mul(empty.MulInt(-3).Exp()), tail, "tail of the wait")
	}
}

// At load 1e-6 a triple waits only if 2 or fewer services end in the gap before it.
func TestLightTrafficWithBatches(t *testing.T) {
	mu := fine.Int(3_000_000)
	want := mu.Mul(mu).Ldexp(-1).Add(mu.MulInt(2)).AddInt(3).Mul(mu.Neg().Exp())
	equal(t, want, values(t, queue(t, constant, triples, "3e6"), "customers_at_batch_arrival.mean")[0], "found")
}

// Both variables are symmetric but for a chance of about exp(-1000). A period has a second customer
// with that chance. A triple finds k others with the Poisson chance of 3 - k services in a gap, and
// each k adds k³ to the third central moment of the number that its members see.
func TestFaintSkew(t *testing.T) {
	mu := fine.Int(1000)
	faint := mu.Neg().Exp()
	equal(t, faint, values(t, queue(t, constant, single, "1000"), "busy_period_served.central:3")[0], "served")
	want := mu.Mul(mu).Ldexp(-1).Add(mu.MulInt(8)).AddInt(27).Mul(faint)
	equal(t, want, values(t, queue(t, constant, triples, "1000"), "customers_at_arrival.cumulant:3")[0], "seen")
}

// A period can serve any sum of batches, however unlikely it is that they meet, and nothing else.
func TestSupportOfTheNumberServed(t *testing.T) {
	model, p := queue(t, constant, "{dist: table, pmf: {3: 0.5, 5: 0.5}}", "5000"), num.Bits(256)
	result, err := models.Solve(t.Context(), model, []string{"busy_period_served.pmf:1..10"}, models.Options{Precision: &p})
	require.NoError(t, err)
	var zeros []int
	for i, value := range result.Values {
		if value.Text == "0" {
			zeros = append(zeros, i+1)
		}
	}
	require.Equal(t, []int{1, 2, 4, 7}, zeros)
}

// Half the batches are single, and half the customers first in a pair: but some of them find others.
func TestMediansThatAlmostTie(t *testing.T) {
	equal(t, fine.Int(3), values(t, queue(t, constant, "{dist: table, pmf: {1: 0.5, 3: 0.5}}", "300"), "busy_period_served.quantile:0.5")[0], "served")
	equal(t, fine.Int(1), values(t, queue(t, constant, "{dist: fixed, value: 2}", "1000"), "customers_at_arrival.quantile:0.5")[0], "seen")
}

func TestAnswersBeyondTheExponentRangeAreRefused(t *testing.T) {
	model := queue(t, constant, triples, "3e9")
	equal(t, fine.Ratio(2, 1_000_000_000), values(t, model, "customers.mean")[0], "customers")
	_, err := models.Solve(t.Context(), model, []string{"batch_wait.mean"}, models.Options{})
	require.ErrorContains(t, err, "limit")
	_, err = models.Solve(t.Context(), model, []string{"customers.pmf:4"}, models.Options{})
	require.ErrorContains(t, err, "limit")
}

func TestIdentitiesOfRandomQueues(t *testing.T) {
	gaps := []string{
		constant, "{dist: gamma, shape: 0.1, mean: 1}", "{dist: uniform, min: 0.5, max: 1.5}", "{dist: inverse-gaussian, mean: 1, shape: 2}",
		"{dist: hyperexponential, weights: [0.999, 0.001], rates: [1e3, 1e-3], mean: 1}",
		"{dist: mixture, weights: [1/2, 1/2], of: [{dist: deterministic, value: 0}, {dist: deterministic, value: 2}]}",
	}
	r := rand.New(rand.NewPCG(1, 2))
	for i := range 36 {
		a, b := 1+r.IntN(4), 5+r.IntN(12)
		weight, load := []string{"1/2", "1e-6", "0.999"}[r.IntN(3)], []string{"0.01", "0.5", "0.9", "1 - 1e-20"}[r.IntN(4)]
		batch := fmt.Sprintf("{dist: table, pmf: {%d: 1 - %s, %d: %[2]s}}", a, weight, b)
		size := fmt.Sprintf("(%d + %d*%s)", a, b-a, weight)
		t.Run(fmt.Sprint(i, batch, load), func(t *testing.T) {
			v := values(t, queue(t, gaps[i%len(gaps)], batch, size+"/("+load+")"), "arrival_rate", "load", "idle_probability",
				"wait.mean", "queue.mean", "busy_cycle.mean", "busy_period.mean", "idle_period.mean", "busy_period_served.mean")
			equal(t, v[0].Mul(v[3]), v[4], "Little's law")
			equal(t, v[1].Mul(v[5]), v[6], "busy period")
			equal(t, v[2].Mul(v[5]), v[7], "idle period")
			equal(t, v[0].Mul(v[5]), v[8], "served")
		})
	}
}

func TestZeros(t *testing.T) {
	p := num.Bits(128)
	for name, c := range map[string]struct {
		size int
		rate string
	}{"200 zeros": {200, "250"}, "light": {20, "2000"}, "exp(-1e9)": {3, "3e9"}} {
		t.Run(name, func(t *testing.T) {
			model := queue(t, constant, fmt.Sprintf("{dist: fixed, value: %d}", c.size), c.rate)
			zeros, _, err := model.At(p, nil).(models.Kernel).Zeros(t.Context())
			require.NoError(t, err)
			// Each zero is exp(-μ(1 - z)/m) times a different m-th root of unity.
			turns := map[int]bool{}
			for _, zero := range zeros {
				z := fine.Round(zero.Z)
				root := z.Quo(z.AddInt(-1).Mul(num.MustDecimal(c.rate).At(fine)).QuoInt(c.size).Exp())
				turn := int(root.Arg().Quo(fine.Pi()).MulInt(c.size).Ldexp(-1).AddInt(c.size).Float64()+0.5) % c.size
				assert.Less(t, root.Sub(fine.RootOfUnity(turn, c.size)).Log2(), -120.0)
				assert.Negative(t, z.Log2())
				turns[turn] = true
			}
			assert.Len(t, zeros, c.size)
			assert.Len(t, turns, c.size)
		})
	}
}

func TestInspect(t *testing.T) {
	tables, err := models.Inspect(t.Context(), queue(t, poisson, table, "4"), models.Options{})
	require.NoError(t, err)
	// With Poisson arrivals, h_k = P(size >= k)/μ.
	for k, want := range []string{"0.25", "0.2", "0.125", "0.125", "0.125"} {
		modeltest.Equal(t, modeltest.Float(t, want), tables[1].Rows[0][k].Float, 15, "h")
	}
	modeltest.Equal(t, modeltest.Float(t, "0.175"), tables[2].Rows[0][0].Float, 15, "pi0")
	assert.Negative(t, tables[3].Rows[0][0].Float.Cmp(big.NewFloat(1e-25)))
}

func TestBadInput(t *testing.T) {
	for want, file := range map[string]string{
		"largest batch": text(poisson, "{dist: geometric, mean: 2}", "4"),
		"limit":         text(poisson, "{dist: fixed, value: 100000}", "4"),
		"shift":         text(poisson, "{dist: binomial, trials: 3, p: 0.5}", "4"),
		"service_rate":  text(poisson, single, "-1"),
		"always 0":      text("{dist: deterministic, value: 0}", single, "4"),
		"interarrival":  "model: batch-renewal\nservice_rate: 1",
	} {
		_, err := modeltest.Try(file)
		var refusal *spec.Error
		require.ErrorAs(t, err, &refusal, want)
		assert.ErrorContains(t, err, want)
	}
}
