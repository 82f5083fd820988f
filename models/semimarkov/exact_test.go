package semimarkov_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/qmoments/qmoments/internal/modeltest"
	"github.com/qmoments/qmoments/models"
	"github.com/stretchr/testify/assert"
)

func TestClosedForms(t *testing.T) {
	inf := math.Inf(1)
	borel := func(rho, n float64) float64 { return math.Exp(-rho*n) * math.Pow(rho*n, n-1) / math.Gamma(n+1) }
	for name, c := range map[string]struct {
		text string
		want map[string]float64
	}{
		"M/M/1 periods": {"model: mg1\narrival_rate: 0.25\nservice: {dist: exponential, rate: 1}", map[string]float64{
			"busy_period.moment:2": 2 / (0.75 * 0.75 * 0.75), "busy_period.decay": 0.25, "busy_period.cdf:0": 0,
			"busy_period.pdf:2":        math.Exp(-2.5) * 1.5906368546373291, // I_1(2)
			"busy_period_served.pmf:3": 2 * 0.2 * 0.2 * 0.8 * 0.8 * 0.8, "busy_period_served.decay": math.Log(1.25 * 1.25),
			"idle_period.std": 4, "busy_cycle.variance": 16 + 1.25/(0.75*0.75*0.75), "arrivals_per_service.tail:2": 0.008,
			"service_autocorrelation:3": 0, "interarrival_autocorrelation:1": 0, "cross_correlation": 0,
		}},
		"M/D/1 periods are Borel": {"model: mg1\narrival_rate: 0.25\nservice: {dist: deterministic, value: 2}", map[string]float64{
			"busy_period.cdf:1.9": 0, "busy_period.cdf:4": borel(0.5, 1) + borel(0.5, 2), "busy_period.quantile:0.7": 4,
			"busy_period_served.pmf:40": borel(0.5, 40), "busy_period.decay": (math.Ln2 - 0.5) / 2, "arrivals_per_service.decay": inf,
		}},
		"geometric batches of exponential services are one exponential": {
			"model: mg1\narrival_rate: 0.1\nbatch: {dist: geometric, mean: 4}\nservice: {dist: exponential, rate: 1}", map[string]float64{
				"workload.tail:30": 0.4 * math.Exp(-0.15*30), "sojourn.tail:30": math.Exp(-0.15 * 30), "wait.cdf:0": 0.15,
				"customers.decay": -math.Log(0.85), "customers_at_departure.pmf:7": 0.15 * math.Pow(0.85, 7),
			}},
		"the last finite moments": {"model: semi-markov\narrival_rate: 0.25\ntransitions: [[0.5, 0.5], [0.5, 0.5]]\n" +
			"service: [{dist: pareto, shape: 2.5, min: 0.6}, {dist: deterministic, value: 1}]", map[string]float64{
			"wait@2.mean": 0.25 * 1.4 / 1.5, "wait.moment:2": inf, "customers@1.mean": 0.125 * (1 + 0.25*1.4/1.5), "customers@2.variance": inf,
			"busy_period.moment:2": 1.4 / (0.75 * 0.75 * 0.75), "busy_period.moment:3": inf, "arrivals_per_service@2.moment:3": 0.25 + 3*0.0625 + 0.015625,
			"customers.decay": 0, "busy_period.decay": 0, "wait.decay": 0,
		}},
		"no service takes time": {"model: mg1\narrival_rate: 3\nbatch: {dist: fixed, value: 3}\nservice: {dist: deterministic, value: 0}", map[string]float64{
			"load": 0, "wait.mean": 0, "customers.tail:0": 0, "busy_period.mean": 0, "busy_cycle.mean": 1.0 / 3, "busy_period_served.mean": 3,
			"customers_at_departure.pmf:2": 1.0 / 3, "customers_at_departure.tail:2": 0, "transient@4.mean": 2,
		}},
		"every other service takes no time": {"model: semi-markov\narrival_rate: 0.5\ntransitions: [[0, 1], [1, 0]]\n" +
			"service: [{dist: deterministic, value: 0}, {dist: exponential, mean: 1}]", map[string]float64{
			// Without type 1 this is E_2/M/1, whose sojourn time is exponential.
			"sojourn@2.mean": 2 / math.Sqrt(3), "sojourn@2.tail:3": math.Exp(-1.5 * math.Sqrt(3)), "wait@2.tail:0": 1 - math.Sqrt(3)/2,
			"fundamental_period@1.mean": 0, "fundamental_served@1.mean": 1, "fundamental_served@1,2.mean": 0,
		}},
		"pairs that keep in step with the types": {"model: semi-markov\narrival_rate: 0.2\nbatch: {dist: fixed, value: 2}\ntransitions: [[0, 1], [1, 0]]\n" +
			"service: [{dist: exponential, mean: 1}, {dist: deterministic, value: 2}]", map[string]float64{
			// A pair is one customer of M/G/1, and either type leads in half of the runs.
			"batch_wait.mean": 2.5, "wait@1.mean": 3.5, "wait@2.mean": 3, "customers@1.mean": 0.2 * 4.5, "queue@2.mean": 0.2 * 3,
			"interarrival_autocorrelation:3": -1.0 / 3, "interarrival_autocorrelation:4": 1.0 / 3,
		}},
		"at most one arrival in a service": {"model: semi-markov\nbatch: {dist: fixed, value: 2}\ntransitions: [[1]]\n" +
			"arrivals_per_service: {dist: binomial, trials: 1, p: 0.25}", map[string]float64{
			"customers_at_departure.pmf:2": 0.125, "customers_at_departure.tail:2": 0, "customers_at_departure.quantile:0.99": 2,
			"busy_period_served.pmf:4": 3 * 0.75 * 0.75 * 0.25 * 0.25, "fundamental_served.decay": math.Log(4),
		}},
		"correlation falls with the second eigenvalue": {"model: semi-markov\narrival_rate: 7\ntransitions: [[0.9, 0.1], [0.3, 0.7]]\n" +
			"service: [{dist: exponential, mean: 1}, {dist: deterministic, value: 5}]", map[string]float64{
			"service_autocorrelation:0": 1, "service_autocorrelation:1": 0.8 * 0.6, "service_autocorrelation:100": 0.8 * math.Pow(0.6, 100),
			"arrival_rate@2": 1.75, "load": 14,
		}},
	} {
		t.Run(name, func(t *testing.T) { check(t, c.text, c.want, 1e-13) })
	}
}

// A batch size reaches the wait as a fraction, as a truncated pmf, or by contour integrals.
func TestEveryFormOfABatchGivesTheSameWait(t *testing.T) {
	const text = "model: semi-markov\narrival_rate: 0.3/%[1]d\nbatch: %[2]s\ntransitions: [[0.3, 0.7], [0.6, 0.4]]\n" +
		"service: [{dist: exponential, mean: 1}, {dist: gamma, shape: 2.5, mean: 2}]\nstart: {discount: 0.5}"
	for _, mean := range []int{3, 100_000} {
		named := modeltest.Read(t, fmt.Sprintf(text, mean, fmt.Sprintf("{dist: geometric, mean: %d}", mean)))
		spelled := modeltest.Read(t, fmt.Sprintf(text, mean, fmt.Sprintf("{dist: formula, pgf: z/(%d - %d*z)}", mean, mean-1)))
		modeltest.Same(t, named, spelled, 20, "wait@1.moment:1..4", "workload.transform:0.01", "sojourn.decay", "transient_discounted.mean")
	}
}

func TestDistributionsAgreeWithTheirMeans(t *testing.T) {
	model := modeltest.Read(t, exponentialQueue+"\nstart: {customers: 3, discount: 0.5}")
	for _, name := range []string{"customers", "customers_at_departure/3", "transient@6", "transient_discounted"} {
		values := floats(t, model, name+".mean", name+".pmf:0..70")
		assert.InDelta(t, 1, moment(values[1:], 0), 1e-11, name)
		assert.InEpsilon(t, values[0], moment(values[1:], 1), 1e-9, name)
	}
	for name, model := range map[string]models.Model{"sojourn@3": model, "busy_period": modeltest.Read(t, oneType)} {
		quantile := floats(t, model, name+".quantile:0.9")[0]
		tails := floats(t, model, name+".tail:0.1", fmt.Sprintf("%s.tail:%v", name, quantile), name+".tail:60")
		assert.InEpsilon(t, 0.1, tails[1], 1e-13, name)
		assert.IsDecreasing(t, tails, name)
	}
}

// Far out, the ratio of successive probabilities shows the decay rate.
func TestDecayRatesAreThoseOfTheTails(t *testing.T) {
	model := modeltest.Read(t, exponentialQueue+"\nstart: {customers: 3, discount: 0.5}")
	for name, c := range map[string]struct {
		at        int
		tolerance float64
	}{
		"customers": {500, 1e-12}, "customers@1": {150, 1e-12}, "customers_at_arrival@2": {100, 1e-4}, "transient_discounted": {200, 1e-9},
		"arrivals_per_service@3": {100, 1e-12},
		// A multiple pole and a branch point add a power of n.
		"transient@2": {200, 0.02}, "busy_period_served@2": {200, 0.1},
	} {
		values := floats(t, model, name+".decay", fmt.Sprintf("%s.pmf:%d..%d", name, c.at, c.at+1))
		assert.InEpsilon(t, values[0], math.Log(values[1]/values[2]), c.tolerance, name)
	}
}
