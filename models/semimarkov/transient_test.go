package semimarkov_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/qmoments/qmoments/internal/modeltest"
	"github.com/stretchr/testify/assert"
)

// tabled is a general model with bounded counts, for which (2.9) can be run on the probabilities.
type tabled struct {
	arrivals [2][2][]float64
	start    int
}

var (
	tabledBatch   = []float64{0, 0.5, 0, 0.5}
	tabledFollows = [2][2]float64{{0.25, 0.75}, {0.5, 0.5}}
)

const tabledDiscount = 0.75

func tableOf(pmf []float64) string {
	text := ""
	for n, p := range pmf {
		text += fmt.Sprintf("%d: %v, ", n, p)
	}
	return "{dist: table, pmf: {" + text + "}}"
}

func (m tabled) text() string {
	a := m.arrivals
	return fmt.Sprintf(`
model: semi-markov
batch: %s
transitions: [[0.25, 0.75], [0.5, 0.5]]
arrivals_per_service: [[%s, %s], [%s, %s]]
start: {customers: %d, types: [1, 0], discount: %v}`,
		tableOf(tabledBatch), tableOf(a[0][0]), tableOf(a[0][1]), tableOf(a[1][0]), tableOf(a[1][1]), m.start, tabledDiscount)
}

// pmfs returns the distributions of X_0, ..., X_n.
func (m tabled) pmfs(n int) [][]float64 {
	size := m.start + 6*n + 1
	joint := [2][]float64{make([]float64, size+6), make([]float64, size+6)}
	joint[0][m.start] = 1
	var all [][]float64
	for range n + 1 {
		pmf, next := make([]float64, size), [2][]float64{make([]float64, size+6), make([]float64, size+6)}
		for i, levels := range joint {
			for x := range pmf {
				pmf[x] += levels[x]
			}
			for b, p := range tabledBatch {
				levels[b] += levels[0] * p
			}
			for j := range next {
				for a, p := range m.arrivals[i][j] {
					for x := 1; x < size; x++ {
						next[j][x-1+a] += levels[x] * tabledFollows[i][j] * p
					}
				}
			}
		}
		all, joint = append(all, pmf), next
	}
	return all
}

func moment(pmf []float64, order float64) (sum float64) {
	for x, p := range pmf {
		sum += p * math.Pow(float64(x), order)
	}
	return sum
}

func TestTransientEqualsTheRecursionOnProbabilities(t *testing.T) {
	light := [2][2][]float64{{{0.5, 0.25, 0.25}, {0.875, 0, 0, 0.125}}, {{1}, {0.25, 0.5, 0.25}}}
	overloaded := [2][2][]float64{{{0.125, 0.125, 0.75}, {0.125, 0, 0, 0.875}}, {{0, 1}, {0.25, 0, 0.25, 0.5}}}
	for name, m := range map[string]tabled{
		"empty": {light, 0}, "full": {light, 60}, "overloaded": {overloaded, 0}, "overloaded and full": {overloaded, 7},
	} {
		t.Run(name, func(t *testing.T) {
			const last = 150
			pmfs, want := m.pmfs(last), map[string]float64{}
			for _, n := range []int{0, 1, 2, 9, 61, last} {
				want[fmt.Sprintf("transient@%d.mean", n)] = moment(pmfs[n], 1)
				want[fmt.Sprintf("transient@%d.moment:4", n)] = moment(pmfs[n], 4)
			}
			for _, n := range []int{9, last} {
				for _, x := range []int{0, 3, 20} {
					want[fmt.Sprintf("transient@%d.pmf:%d", n, x)] = pmfs[n][x]
				}
			}
			for n, pmf := range pmfs {
				weight := (1 - tabledDiscount) * math.Pow(tabledDiscount, float64(n))
				want["transient_discounted.moment:2"] += weight * moment(pmf, 2)
				want[fmt.Sprintf("transient_discounted.pmf:%d", m.start+2)] += weight * pmf[m.start+2]
			}
			check(t, m.text(), want, 1e-12)
		})
	}
}

func TestTransientConvergesToTheStationaryQueue(t *testing.T) {
	model := modeltest.Read(t, exponentialQueue+"\nstart: {customers: 5, types: [0, 1, 0], discount: 1-1e-20}")
	got := floats(t, model, "customers_at_departure", "transient@400", "transient_discounted")
	assert.InEpsilonSlice(t, got[:2], got[2:4], 1e-13)
	assert.InEpsilonSlice(t, got[:2], got[4:], 1e-13)
}

func TestAHeavyTailCountsOnlyOnceItsTypeIsServed(t *testing.T) {
	check(t, `
model: semi-markov
arrival_rate: 2
transitions: [[0, 1], [1, 0]]
service: [{dist: exponential, mean: 3}, {dist: pareto, shape: 0.5, min: 1}]
start: {types: [1, 0]}`, map[string]float64{
		"load": math.Inf(1), "transient@1.mean": 6, "transient@1.decay": math.Log(7.0 / 6), "transient@2.mean": math.Inf(1), "transient@2.decay": 0,
	}, 1e-14)
}
