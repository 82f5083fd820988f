package groupservice_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/examples"
	"github.com/qmoments/qmoments/internal/modeltest"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
)

func example(t testing.TB, name string, set ...string) models.Model {
	data, err := examples.Open(name)
	require.NoError(t, err)
	return modeltest.Read(t, string(data), set...)
}

func TestReferenceValues(t *testing.T) { modeltest.References(t, "testdata/references.json") }

func exact(x num.Exact) *big.Float { return x.At(num.Bits(512)).BigFloat() }

func closedForms(t *testing.T, model models.Model, want map[string]num.Exact) {
	t.Helper()
	for measure, value := range want {
		modeltest.Equal(t, exact(value), modeltest.Solve(t, model, 25, measure)[0], 24, measure)
	}
}

func TestGroupsOfOneAreMM1(t *testing.T) {
	const file = "{model: group-service, params: {rho: 0.5}, arrivals: {dist: exponential, rate: rho}, service: [{dist: exponential, rate: 1}]}"
	one := num.Int(1)
	for _, rho := range []num.Exact{num.MustDecimal("1e-9"), num.Ratio(7, 10), one.Sub(num.MustDecimal("1e-30"))} {
		fraction, _ := rho.Rat()
		slack, gap := one.Sub(rho), one.Sub(rho.Apply(num.Number.Sqrt))
		cube := slack.Mul(slack).Mul(slack)
		closedForms(t, modeltest.Read(t, file, "rho", fraction.String()), map[string]num.Exact{
			"caudal": rho, "idle_probability": slack, "customers.mean": rho.Quo(slack), "customers.pmf:2": slack.Mul(rho).Mul(rho),
			"wait.mean": rho.Quo(slack), "wait.decay": slack, "sojourn.moment:3": num.Int(6).Quo(cube),
			"arrivals_per_service.variance": rho.Mul(one.Add(rho)), "idle_period.moment:2": num.Int(2).Quo(rho.Mul(rho)),
			"busy_period.moment:2": num.Int(2).Quo(cube), "busy_period.decay": gap.Mul(gap),
			"busy_period_served.variance": rho.Mul(one.Add(rho)).Quo(cube),
			"busy_period_served.pmf:2":    rho.Quo(one.Add(rho).Mul(one.Add(rho)).Mul(one.Add(rho))),
			"busy_period_served.decay":    one.Add(rho).Mul(one.Add(rho)).Quo(rho.Mul(num.Int(4))).Apply(num.Number.Log),
		})
	}
}

// Near 0 in heavy traffic the equation of M/M/1 has two close roots, and the smaller one is right.
func TestBusyPeriodTransformInHeavyTraffic(t *testing.T) {
	model := modeltest.Read(t, "{model: group-service, arrivals: {dist: exponential, rate: 1-1e-20}, service: [{dist: exponential, rate: 1}]}")
	rho := num.Int(1).Sub(num.MustDecimal("1e-20"))
	for _, s := range []string{"1e-10", "1e-25", "1e-40", "-2e-41"} {
		sum := rho.Add(num.Int(1)).Add(num.MustDecimal(s))
		root := sum.Mul(sum).Sub(rho.Mul(num.Int(4))).Apply(num.Number.Sqrt)
		want := sum.Sub(root).Quo(rho.Mul(num.Int(2)))
		modeltest.Equal(t, exact(want), modeltest.Solve(t, model, 40, "busy_period.transform:"+s)[0], 39, s)
	}
}

// With one exponential time for all sizes, the queue is geometric with μ(η + ... + η^b) = λ.
// Here η = 1/2, so x_i = x_0/2^i, and λ x* = μ x_0.
func TestBulkServiceOfBailey(t *testing.T) {
	model := modeltest.Read(t, "{model: group-service, arrivals: {dist: exponential, rate: 7/8}, service: ["+
		strings.Repeat("{dist: exponential, rate: 1},", 3)+"]}")
	closedForms(t, model, map[string]num.Exact{
		"caudal": num.Ratio(1, 2), "idle_probability": num.Ratio(4, 11), "queue.pmf:3": num.Ratio(7, 176),
		"wait.decay": num.Ratio(7, 8), "sojourn.mean": num.Ratio(8, 11).Add(num.Int(1)),
		"wait.tail:8": num.Int(-7).Apply(num.Number.Exp).Mul(num.Ratio(7, 11)),
	})
}

// In E2/M/1 an arrival finds a geometric number, with σ = (2λ/(2λ + μ - μσ))²; here σ = 4/9.
func TestErlangArrivals(t *testing.T) {
	model := modeltest.Read(t, "{model: group-service, arrivals: {dist: erlang, phases: 2, mean: 9/5}, service: [{dist: exponential, mean: 1}]}")
	closedForms(t, model, map[string]num.Exact{
		"caudal": num.Ratio(4, 9), "customers_at_arrival.pmf:1": num.Ratio(20, 81), "sojourn.variance": num.Ratio(81, 25),
		"busy_period_served.mean": num.Ratio(9, 5), "wait/2.probability": num.Int(1), "interarrival_autocorrelation:1": {},
	})
}

func TestCorrelationsOfThePaper(t *testing.T) {
	for name, want := range map[string]float64{"chakravarthy-1-nca": -0.57855, "chakravarthy-1-pca": 0.57855} {
		got, _ := modeltest.Solve(t, example(t, name, "rho", "2"), 15, "interarrival_autocorrelation:1")[0].Float64()
		assert.InDelta(t, want, got, 5e-6, name)
	}
}

// randomModel has rates over six orders of magnitude, and the load rho.
func randomModel(t *testing.T, r *rand.Rand, rho string) models.Model {
	phases, b := 1+r.IntN(3), 1+r.IntN(4)
	rate := func() string { return fmt.Sprintf("%de%d", 1+r.IntN(9), r.IntN(7)-3) }
	var d0, d1 []string
	for i := range phases {
		quiet, arriving := make([]string, phases), make([]string, phases)
		for j := range phases {
			if quiet[j], arriving[j] = "0", "0"; j != i && (j == (i+1)%phases || r.IntN(2) == 0) {
				quiet[j] = rate()
			}
			if i+j == 0 || r.IntN(3) == 0 {
				arriving[j] = rate()
			}
		}
		quiet[i] = "-(" + strings.Join(quiet, "+") + "+" + strings.Join(arriving, "+") + ")"
		d0, d1 = append(d0, "["+strings.Join(quiet, ", ")+"]"), append(d1, "["+strings.Join(arriving, ", ")+"]")
	}
	file := fmt.Sprintf("model: group-service\nparams: {u: 1}\narrivals: {D0: [%s], D1: [%s]}\nservice:\n", strings.Join(d0, ", "), strings.Join(d1, ", "))
	for range b {
		if r.IntN(2) == 0 {
			file += fmt.Sprintf("- {dist: erlang, phases: %d, mean: %d*u}\n", 1+r.IntN(3), 1+r.IntN(9))
		} else {
			file += fmt.Sprintf("- {dist: hyperexponential, weights: [0.3, 0.7], rates: [%s, %s], mean: u}\n", rate(), rate())
		}
	}
	load, ok := modeltest.Read(t, file).Info().Load.Rat()
	require.True(t, ok)
	t.Log(file)
	return modeltest.Read(t, file, "u", fmt.Sprintf("(%s)/(%s)", rho, load))
}

func TestIdentities(t *testing.T) {
	r := rand.New(rand.NewPCG(2022, 10))
	for _, rho := range []string{"1e-9", "0.3", "0.9", "1-1e-20", "1-1e-30"} {
		for range 5 {
			t.Run(rho, func(t *testing.T) {
				model := randomModel(t, r, rho)
				v := modeltest.Solve(t, model, 20, "arrival_rate", "wait.mean", "queue.mean", "sojourn.mean", "customers.mean",
					"busy_cycle.mean", "busy_period_served.mean", "idle_probability", "idle_period.mean", "busy_period.mean",
					"customers_at_arrival.moment:3", "customers_at_departure.moment:3")
				times := func(a, b *big.Float) *big.Float { return new(big.Float).Mul(a, b) }
				modeltest.Equal(t, v[2], times(v[0], v[1]), 19, "Little's law for the queue")
				modeltest.Equal(t, v[4], times(v[0], v[3]), 19, "Little's law for the system")
				modeltest.Equal(t, v[6], times(v[0], v[5]), 19, "all who come in a cycle are served")
				modeltest.Equal(t, v[8], times(v[7], v[5]), 19, "idle time per cycle")
				modeltest.Equal(t, v[5], new(big.Float).Add(v[8], v[9]), 19, "a cycle is idle and then busy")
				modeltest.Equal(t, v[10], v[11], 19, "levels are crossed up as often as down")
				d := modeltest.Solve(t, model, 10, "busy_period.decay", "wait.decay", "busy_period_served.decay", "queue.decay")
				assert.LessOrEqual(t, d[0].Cmp(d[1]), 0, "a wait lies within a busy period")
				assert.LessOrEqual(t, d[2].Cmp(d[3]), 0, "all who wait are served in one busy period")
				for _, part := range inspect(t, model) {
					if part.Residual {
						assert.Negative(t, part.Rows[0][0].Float.Cmp(big.NewFloat(1e-15)), part.Name)
					}
				}
			})
		}
	}
}

func inspect(t *testing.T, model models.Model) []models.Table {
	parts, err := models.Inspect(t.Context(), model, models.Options{})
	require.NoError(t, err)
	return parts
}

func TestInspectShowsRAndTheChecks(t *testing.T) {
	model := modeltest.Read(t, "{model: group-service, arrivals: {dist: exponential, rate: 3/4}, service: [{dist: exponential, rate: 1/4}, {dist: exponential, rate: 1}]}")
	var names []string
	parts := inspect(t, model)
	for _, part := range parts {
		names = append(names, part.Name)
	}
	assert.Equal(t, []string{"R", "x*", "x0", "residual", "boundary_residual", "check_1", "check_2", "check_3", "check_4"}, names)
	// R_1 = λ/(λ + μ_1), R_2 solves (18), and the corner x solves 7x/4 = 27/256 + x (9/16 + 3/8 + 1/4).
	for i, want := range []num.Exact{num.Ratio(3, 4), num.Ratio(3, 16), {}, num.Ratio(1, 2)} {
		modeltest.Equal(t, exact(want), parts[0].Rows[i/2][i%2].Float, 15, "R")
	}
}

// The ratio of far moments tends to the distance of the transform's first singularity.
func TestDecayRatesMatchFarMoments(t *testing.T) {
	const slowSingles = "{model: group-service, arrivals: {D0: [[-3, 1], [1, -2]], D1: [[2, 0], [0, 1]]}, " +
		"service: [{dist: erlang, phases: 2, mean: 4}, {dist: exponential, mean: 1/4}]}"
	for _, model := range []models.Model{example(t, "group-small"), modeltest.Read(t, slowSingles)} {
		for _, name := range []string{"wait", "sojourn", "idle_period", "busy_period", "queue", "arrivals_per_service", "busy_period_served"} {
			var v [4]float64
			values := modeltest.Solve(t, model, 10, name+".decay", name+".moment:59..61")
			v[0], _ = values[0].Float64()
			for i := 2; i <= 3; i++ {
				v[i], _ = new(big.Float).Quo(values[i], values[i-1]).Float64()
			}
			// The ratio at order r is (r + c)/decay + O(1/r), whatever the kind of singularity.
			assert.InEpsilon(t, v[0], 1/(v[3]-v[2]), 2e-3, name)
		}
	}
}

func TestDistributionsAreConsistent(t *testing.T) {
	model := example(t, "group-small", "rho", "0.1")
	for _, name := range []string{"customers/1", "arrivals_per_service", "busy_period_served"} {
		values := modeltest.Solve(t, model, 12, name+".mean", name+".transform:-1", name+".pmf:0..100")
		total, mean, parity := 0.0, 0.0, 0.0
		for n, value := range values[2:] {
			p, _ := value.Float64()
			total, mean, parity = total+p, mean+float64(n)*p, parity+float64(1-n%2*2)*p
		}
		want, _ := values[0].Float64()
		assert.InDelta(t, 1, total, 1e-11, name)
		assert.InEpsilon(t, want, mean, 1e-10, name)
		want, _ = values[1].Float64()
		assert.InEpsilon(t, want, parity, 1e-10, name)
	}
	for _, name := range []string{"wait", "sojourn/2", "workload", "busy_period", "idle_period"} {
		x := modeltest.Solve(t, model, 15, name+".quantile:0.999")[0].Text('e', 15)
		tail, _ := modeltest.Solve(t, model, 15, name+".tail:"+x)[0].Float64()
		assert.InEpsilon(t, 0.001, tail, 1e-12, name)
	}
}

func largeGroups(b int, rho string) string {
	data, _ := examples.Open("chakravarthy-1-pca")
	head, _, _ := strings.Cut(strings.Replace(string(data), "rho: 0.8", "rho: "+rho, 1), "service:\n")
	file := head + "service:\n"
	for size := 1; size <= b; size++ {
		file += fmt.Sprintf("- {dist: erlang, phases: 3, mean: %d*rho}\n", size)
	}
	return file
}

// With a mean service time in proportion to the size, the server is idle for 1 - load of the time.
func TestLargeGroups(t *testing.T) {
	for rho, idle := range map[string]string{"1e-9": "0.999999999", "1-1e-30": "1e-30"} {
		v := modeltest.Solve(t, modeltest.Read(t, largeGroups(20, rho)), 20, "idle_probability", "sojourn.mean", "customers.mean", "group_size.pmf:20")
		modeltest.Equal(t, modeltest.Float(t, idle), v[0], 19, "idle_probability")
		modeltest.Equal(t, v[2], v[1], 19, "Little's law")
		assert.Positive(t, v[3].Sign())
	}
}

func TestEveryExampleOfThePaper(t *testing.T) {
	for _, name := range examples.Names() {
		if strings.HasPrefix(name, "chakravarthy") {
			v := modeltest.Solve(t, example(t, name, "rho", "0.6"), 15, "load", "idle_probability")
			modeltest.Equal(t, modeltest.Float(t, "0.6"), v[0], 15, name)
			modeltest.Equal(t, modeltest.Float(t, "0.4"), v[1], 15, name)
		}
	}
}

func TestFloat64KeepsMostDigits(t *testing.T) {
	model, p := example(t, "chakravarthy-1-pca"), num.Float64()
	measures := []string{"caudal", "wait.variance", "sojourn.mean", "customers.variance", "busy_period.mean"}
	result, err := models.Solve(t.Context(), model, measures, models.Options{Precision: &p})
	require.NoError(t, err)
	for i, want := range modeltest.Solve(t, model, 15, measures...) {
		modeltest.Equal(t, want, result.Values[i].Float, 10, measures[i])
	}
}

func BenchmarkSummary(b *testing.B) {
	for _, size := range []int{5, 20, 50} {
		for _, rho := range []string{"0.8", "1-1e-30"} {
			model := modeltest.Read(b, largeGroups(size, rho))
			b.Run(fmt.Sprintf("b=%d/load=%s", size, rho), func(b *testing.B) {
				for b.Loop() {
					modeltest.Solve(b, model, 30)
				}
			})
		}
	}
}
