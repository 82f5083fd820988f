package semimarkov_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"

	"github.com/qmoments/qmoments/internal/modeltest"
	"github.com/qmoments/qmoments/models"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A sample is a random model. Its service times have means in the parameter unit, and its arrival
// rate gives it a chosen load.
type sample struct {
	weights [][]string // the transitions, before each row is divided by its sum
	service [][]string
	batch   string
	rate    string
}

var (
	loads   = []string{"1e-12", "1e-4", "0.3", "0.7", "0.95", "1-1e-6", "1-1e-15", "1-1e-30"}
	batches = []string{
		"{dist: fixed, value: 1}", "{dist: fixed, value: 2}", "{dist: geometric, mean: 3}", "{dist: table, pmf: {1: 0.5, 2: 0.3, 6: 0.2}}",
		"{dist: poisson, mean: 0.7, shift: 1}", "{dist: discrete-uniform, min: 2, max: 4}", "{dist: negative-binomial, size: 1.5, mean: 1, shift: 1}",
	}
	shapes = []string{
		"{dist: exponential, mean: %d*unit}", "{dist: deterministic, value: %d*unit}", "{dist: gamma, shape: 0.6, mean: %d*unit}",
		"{dist: erlang, phases: 3, mean: %d*unit/7}", "{dist: uniform, min: 0, max: %d*unit}", "{dist: inverse-gaussian, shape: 2*unit, mean: %d*unit}",
	}
)

func pick[T any](r *rand.Rand, from []T) T { return from[r.IntN(len(from))] }

// randomWeights has a cycle through all types, and more as the structure says.
func randomWeights(r *rand.Rand, n int) [][]string {
	const dense, sparse, periodic, nearlyDecomposable = 0, 1, 2, 3
	structure, period, leak := r.IntN(4), n, pick(r, []string{"e-6", "e-12", "e-25"})
	if n%2 == 0 && r.IntN(2) == 0 {
		period = 2
	}
	weights := make([][]string, n)
	for i := range weights {
		for j := range n {
			weight := fmt.Sprint(1 + r.IntN(9))
			switch {
			case structure == nearlyDecomposable && i%2 != j%2:
				weight += leak
			case structure == dense || j == (i+1)%n:
			case structure == sparse && r.IntN(4) > 0, structure == periodic && (j+period-i%period)%period != 1:
				weight = "0"
			}
			weights[i] = append(weights[i], weight)
		}
	}
	return weights
}

func randomSample(t *testing.T, r *rand.Rand, types int) sample {
	s := sample{weights: randomWeights(r, types), batch: pick(r, batches), rate: "1"}
	columns := pick(r, []int{1, 1, types})
	for range types {
		var row []string
		for range columns {
			row = append(row, fmt.Sprintf(pick(r, shapes), 1+r.IntN(9)))
		}
		s.service = append(s.service, row)
	}
	load := s.model(t, "1").Info().Load
	exact, ok := load.Rat()
	require.True(t, ok)
	s.rate = fmt.Sprintf("(%s)/(%s)", pick(r, loads), exact)
	return s
}

func (s sample) text() string {
	var transitions, service []string
	for i, row := range s.weights {
		var entries []string
		for _, weight := range row {
			entries = append(entries, fmt.Sprintf("%s/(%s)", weight, strings.Join(row, "+")))
		}
		transitions = append(transitions, "["+strings.Join(entries, ", ")+"]")
		if service = append(service, s.service[i][0]); len(s.service[i]) > 1 {
			service[i] = "[" + strings.Join(s.service[i], ", ") + "]"
		}
	}
	return fmt.Sprintf("model: semi-markov\nparams: {unit: 1}\narrival_rate: %s/unit\nbatch: %s\ntransitions: [%s]\nservice: [%s]\nstart: {customers: 2, discount: 0.8}\n",
		s.rate, s.batch, strings.Join(transitions, ", "), strings.Join(service, ", "))
}

func (s sample) model(t *testing.T, unit string) models.Model {
	return modeltest.Read(t, s.text(), "unit", unit)
}

// relabelled gives type i the place order[i].
func (s sample) relabelled(order []int) sample {
	move := func(table [][]string) [][]string {
		moved := make([][]string, len(table))
		for i, row := range table {
			moved[order[i]] = append([]string(nil), row...)
			for j := 0; j < len(row) && len(row) > 1; j++ {
				moved[order[i]][order[j]] = row[j]
			}
		}
		return moved
	}
	s.weights, s.service = move(s.weights), move(s.service)
	return s
}

const (
	sampleCount = 8
	sampleSeed  = uint64(2017)
)

// forSamples runs a property on models of 1 to 8 types.
func forSamples(t *testing.T, stream uint64, property func(t *testing.T, r *rand.Rand, s sample, k int)) {
	for i := range sampleCount {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			r := rand.New(rand.NewPCG(sampleSeed+uint64(i), stream))
			s := randomSample(t, r, 1+i%8)
			t.Log(s.text())
			property(t, r, s, 1+r.IntN(len(s.weights)))
		})
	}
}

func product(a, b *big.Float) *big.Float { return new(big.Float).Mul(a, b) }

// ofType puts a type in the place of each # in the measures.
func ofType(k int, measures ...string) []string {
	return strings.Fields(strings.ReplaceAll(strings.Join(measures, " "), "#", fmt.Sprint(k)))
}

func TestLittlesLaw(t *testing.T) {
	forSamples(t, 1, func(t *testing.T, _ *rand.Rand, s sample, k int) {
		v := modeltest.Solve(t, s.model(t, "1"), 18, ofType(k,
			"arrival_rate sojourn.mean wait.mean customers.mean queue.mean",
			"arrival_rate@# sojourn@#.mean wait@#.mean customers@#.mean queue@#.mean")...)
		for ; len(v) > 0; v = v[5:] {
			modeltest.Equal(t, product(v[0], v[1]), v[3], 17, "customers")
			modeltest.Equal(t, product(v[0], v[2]), v[4], 17, "queue")
		}
	})
}

// A cycle has one busy period, and lasts 1/(λ(1 - ρ)) on average.
func TestRenewalReward(t *testing.T) {
	forSamples(t, 2, func(t *testing.T, _ *rand.Rand, s sample, k int) {
		v := modeltest.Solve(t, s.model(t, "1"), 18, ofType(k, "busy_cycle.mean load busy_period.mean",
			"arrival_rate busy_period_served.mean arrival_rate@# busy_period_served@#.mean idle_probability idle_period.mean")...)
		for i := 1; i < len(v); i += 2 {
			modeltest.Equal(t, product(v[0], v[i]), v[i+1], 17, fmt.Sprint("pair ", i/2))
		}
	})
}

func TestRelabellingTypes(t *testing.T) {
	measures := []string{"wait@#.moment:2 customers_at_departure/#.variance customers.skewness workload.mean",
		"customers_at_arrival@#.mean fundamental_period@#.mean transient@4.mean transient_discounted.mean"}
	forSamples(t, 3, func(t *testing.T, r *rand.Rand, s sample, k int) {
		order := r.Perm(len(s.weights))
		want := modeltest.Solve(t, s.model(t, "1"), 15, ofType(k, measures...)...)
		for i, got := range modeltest.Solve(t, s.relabelled(order).model(t, "1"), 15, ofType(order[k-1]+1, measures...)...) {
			modeltest.Equal(t, want[i], got, 15, ofType(k, measures...)[i])
		}
	})
}

func TestRescalingTime(t *testing.T) {
	forSamples(t, 4, func(t *testing.T, r *rand.Rand, s sample, k int) {
		unit := pick(r, []string{"1e-9", "1e-3", "3600", "1e9"})
		measures := ofType(k, "customers.moment:3 customers.decay wait@#.kurtosis sojourn.std busy_period.std wait.decay")
		want, got := modeltest.Solve(t, s.model(t, "1"), 16, measures...), modeltest.Solve(t, s.model(t, unit), 16, measures...)
		factor := modeltest.Float(t, unit)
		want[3], want[4], got[5] = product(want[3], factor), product(want[4], factor), product(got[5], factor)
		for i := range measures {
			modeltest.Equal(t, want[i], got[i], 15, measures[i])
		}
	})
}

func TestIdenticalTypesAreMG1(t *testing.T) {
	forSamples(t, 5, func(t *testing.T, r *rand.Rand, s sample, _ int) {
		for i := range s.service {
			s.service[i] = []string{fmt.Sprintf(shapes[2], 1)}
		}
		s.batch, s.rate = batches[2+r.IntN(3)], "1"
		load, _ := s.model(t, "1").Info().Load.Rat()
		s.rate = fmt.Sprintf("(%s)/(%s)", pick(r, loads), load)
		single := modeltest.Read(t, fmt.Sprintf("model: mg1\nparams: {unit: 1}\narrival_rate: %s\nbatch: %s\nservice: %s\nstart: {customers: 2, discount: 0.8}",
			s.rate, s.batch, s.service[0][0]))
		modeltest.Same(t, single, s.model(t, "1"), 15, "wait.moment:1..3", "customers_at_departure.moment:3", "queue", "workload.decay",
			"busy_period", "busy_period_served.decay", "transient@5", "transient_discounted")
	})
}

func TestFifteenDigitsAreTheFirstOfSixty(t *testing.T) {
	forSamples(t, 6, func(t *testing.T, r *rand.Rand, s sample, k int) {
		model := s.model(t, pick(r, []string{"1e-9", "1", "1e9"}))
		measures := ofType(k, "wait.moment:5 sojourn@#.cumulant:3 queue.variance customers_at_departure/#.central:4 transient_discounted.std")
		want := modeltest.Solve(t, model, 60, measures...)
		for i, got := range modeltest.Solve(t, model, 15, measures...) {
			modeltest.Equal(t, want[i], got, 15, measures[i])
		}
	})
}

func TestConcurrentSolvesAbove1024Bits(t *testing.T) {
	model := example(t, "abhishek-4-deterministic")
	texts := make([]string, 4)
	var group sync.WaitGroup
	for i := range texts {
		group.Go(func() {
			result, err := models.Solve(t.Context(), model, []string{"wait.moment:3", "transient@3.mean"}, models.Options{Digits: 330 + 40*i})
			if assert.NoError(t, err) && assert.True(t, result.Complete()) {
				texts[i] = result.Values[0].Text[:320] + result.Values[1].Float.Text('e', 320)
			}
		})
	}
	group.Wait()
	for _, text := range texts[1:] {
		assert.Equal(t, texts[0], text)
	}
}
