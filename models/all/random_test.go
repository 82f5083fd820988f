package all_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

var rounds = flag.Int("rounds", 4, "random models for each property")

// dice makes the parts of random model files.
type dice struct{ *rand.Rand }

// forSeeds runs a property on seeded random models.
func forSeeds(t *testing.T, property func(t *testing.T, d dice)) {
	for seed := range *rounds {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) { property(t, dice{rand.New(rand.NewPCG(uint64(seed), 17))}) })
	}
}

func list(n int, item func(i int) string) string {
	items := make([]string, n)
	for i := range items {
		items[i] = item(i)
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func square(n int, entry func(i, j int) string) string {
	return list(n, func(i int) string { return list(n, func(j int) string { return entry(i, j) }) })
}

// phaseType returns a phase-type distribution whose mean is the formula.
func (d dice) phaseType(mean string) string {
	return fmt.Sprintf([]string{
		"{dist: exponential, mean: %s}",
		"{dist: erlang, phases: 3, mean: %s}",
		"{dist: hyperexponential, weights: [0.9, 0.1], rates: [7, 1], mean: %s}",
		"{dist: phase-type, alpha: [0.75, 0.25], S: [[-2, 1], [0.5, -1]], mean: %s}",
	}[d.IntN(4)], mean)
}

// service returns any light-tailed distribution whose mean is the formula.
func (d dice) service(mean string) string {
	general := []string{
		"{dist: deterministic, value: %s}",
		"{dist: gamma, shape: 0.7, mean: %s}",
		"{dist: uniform, min: 0, max: 2*%s}",
		"{dist: inverse-gaussian, mean: %[1]s, shape: 3*%[1]s}",
	}
	if i := d.IntN(len(general) + 2); i < len(general) {
		return fmt.Sprintf(general[i], mean)
	}
	return d.phaseType(mean)
}

// weights returns a sparse matrix of small integers. With cycle, it is irreducible.
func (d dice) weights(n int, cycle bool) [][]int {
	w := make([][]int, n)
	for i := range w {
		for j := range n {
			weight := d.IntN(2) * d.IntN(5)
			if cycle && j == (i+1)%n {
				weight++
			}
			w[i] = append(w[i], weight)
		}
	}
	return w
}

func sum(row []int) (total int) {
	for _, x := range row {
		total += x
	}
	return total
}

// stream returns D0 and the given number of arrival matrices. The rates out of a phase have the
// factor speed(i).
func (d dice) stream(n, classes int, speed func(i int) string) (d0 string, arrivals []string) {
	out := make([]int, n)
	for range classes {
		w := d.weights(n, false)
		w[d.IntN(n)][d.IntN(n)]++
		for i := range w {
			out[i] += sum(w[i])
		}
		arrivals = append(arrivals, square(n, func(i, j int) string { return fmt.Sprintf("%d*%s", w[i][j], speed(i)) }))
	}
	w := d.weights(n, true)
	for i := range w {
		w[i][i] -= sum(w[i]) + out[i]
	}
	return square(n, func(i, j int) string { return fmt.Sprintf("%d*%s", w[i][j], speed(i)) }), arrivals
}

func even(int) string { return "1" }

// marked returns a queue with two types and a batch, whose service times have the factor c.
func (d dice) marked(speed func(i int) string) string {
	d0, arrivals := d.stream(1+d.IntN(4), 3, speed)
	return fmt.Sprintf("model: marked\nparams: {c: 1}\nD0: %s\ntypes: [{D: %s, service: %s}, {D: %s, service: %s}]\nbatches: [{D: %s, types: [2, 1, 2]}]",
		d0, arrivals[0], d.service("c"), arrivals[1], d.service("c/3"), arrivals[2])
}

// dependent returns a queue of Adan and Kulkarni and its marked form, with service times in units of c.
func (d dice) dependent(speed func(i int) string) (dependent, marked string) {
	n := 2 + d.IntN(3)
	w, rates, services := d.weights(n, true), make([]string, n), make([]string, n)
	for k := range n {
		rates[k], services[k] = fmt.Sprintf("%d*%s", 1+d.IntN(3), speed(k)), d.service(fmt.Sprintf("c*%d", k+1))
	}
	transition := func(i, j int) string { return fmt.Sprintf("%d/%d", w[i][j], sum(w[i])) }
	only := func(condition bool, text string) string { return map[bool]string{true: text, false: "0"}[condition] }
	dependent = fmt.Sprintf("model: markov-dependent\nparams: {c: 1}\narrival_rates: [%s]\ntransitions: %s\nservice: [%s]",
		strings.Join(rates, ", "), square(n, transition), strings.Join(services, ", "))
	marked = fmt.Sprintf("model: marked\nparams: {c: 1}\nD0: %s\ntypes: %s",
		square(n, func(i, j int) string { return only(i == j, "-"+rates[i]) }),
		list(n, func(k int) string {
			row := square(n, func(i, j int) string { return only(i == k, rates[k]+"*"+transition(i, j)) })
			return fmt.Sprintf("{D: %s, service: %s}", row, services[k])
		}))
	return dependent, marked
}

// semiMarkov returns a queue of Abhishek et al. with service times in units of c.
func (d dice) semiMarkov(speed func(i int) string) string {
	n := 2 + d.IntN(3)
	w := d.weights(n, true)
	return fmt.Sprintf("model: semi-markov\nparams: {c: 1}\narrival_rate: 1\nbatch: {dist: table, pmf: {1: 0.7, 3: 0.3}}\ntransitions: %s\nservice: %s",
		square(n, func(i, j int) string { return fmt.Sprintf("%d/%d", w[i][j], sum(w[i])) }),
		list(n, func(k int) string { return d.service(fmt.Sprintf("c*%d*%s", k+1, speed(k))) }))
}

// renewal returns a batch-renewal queue whose mean service time is c.
func (d dice) renewal(speed func(i int) string) string {
	return fmt.Sprintf("model: batch-renewal\nparams: {c: 1}\nservice_rate: 1/c\nbatch: {dist: discrete-uniform, min: 1, max: %d}\n"+
		"interarrival: {dist: mixture, weights: [0.5, 0.5], of: [%s, %s]}", 1+d.IntN(5), d.service(speed(0)), d.service(speed(1)))
}

// group returns a group-service queue with service times in units of c.
func (d dice) group(speed func(i int) string) string {
	d0, arrivals := d.stream(2+d.IntN(2), 1, speed)
	return fmt.Sprintf("model: group-service\nparams: {c: 1}\narrivals: {D0: %s, D1: %s}\nservice: %s",
		d0, arrivals[0], list(1+d.IntN(3), func(k int) string { return d.phaseType(fmt.Sprintf("c*%d", k+1)) }))
}
