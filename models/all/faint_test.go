package all_test

import (
	"testing"

	"github.com/qmoments/qmoments/internal/modeltest"
)

// The services follow the faster of two independent chains, whose eigenvalues are 0.2 and 0.8.
func TestCorrelationUnderASlowerMode(t *testing.T) {
	const types = `
transitions: [[0.54, 0.36, 0.06, 0.04], [0.36, 0.54, 0.04, 0.06], [0.06, 0.04, 0.54, 0.36], [0.04, 0.06, 0.36, 0.54]]
service: [&a {dist: deterministic, value: 1}, &b {dist: deterministic, value: 2}, *a, *b]`
	for _, kind := range []string{
		"model: semi-markov\narrival_rate: 0.1",
		"model: markov-dependent\narrival_rates: [0.1, 0.1, 0.1, 0.1]",
	} {
		got := modeltest.Solve(t, modeltest.Read(t, kind+types), 15, "service_autocorrelation:500")
		modeltest.Equal(t, modeltest.Float(t, "3.27339060789614187e-350"), got[0], 15, kind)
	}
}

// No batch arrives during these busy periods, which are Erlang times of 2 or 4 phases.
func TestPeriodsOfBatchRenewalWithoutOverlap(t *testing.T) {
	const model = `
model: batch-renewal
params: {least: 1}
interarrival: {dist: uniform, min: least, max: 7*least}
batch: {dist: table, pmf: {2: 0.5, 4: 0.5}}
service_rate: 1`
	for _, c := range []struct{ least, measure, want string }{
		{"1", "busy_period.cdf:1e-3", "2.4983341663334374742e-7"},
		{"1e7", "idle_period.tail:30", "1"},
	} {
		got := modeltest.Solve(t, modeltest.Read(t, model, "least", c.least), 15, c.measure)
		modeltest.Equal(t, modeltest.Float(t, c.want), got[0], 15, c.measure)
	}
}

// So short a period has one service and no arrival: (1000/1000.5)^1000 P(1000, 10.005), by mpmath.
func TestBusyPeriodFarBelowItsServiceTime(t *testing.T) {
	model := modeltest.Read(t, "model: mg1\narrival_rate: 0.5\nservice: {dist: erlang, phases: 1000, mean: 1}")
	got := modeltest.Solve(t, model, 15, "busy_period.cdf:0.01")
	modeltest.Equal(t, modeltest.Float(t, "1.1339712828379898559e-1572"), got[0], 15, "cdf")
}
