package groupservice_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/qmoments/qmoments/internal/modeltest"
)

// The model that is written out below as a Markov chain, state by state.
const threeSizes = `
model: group-service
arrivals: {D0: [[-3, 0.5], [0.2, -0.8]], D1: [[1.5, 1], [0.1, 0.5]]}
service:
  - {dist: erlang, phases: 2, rate: 1}
  - {dist: hyperexponential, weights: [0.3, 0.7], rates: [0.8, 3]}
  - {dist: phase-type, alpha: [0.6, 0.4], S: [[-3, 1], [0.5, -2]]}
`

const (
	largest = 3
	// truncation is the longest queue, and pace the rate of the uniformised chains.
	truncation = 110
	pace       = 6.0
)

var (
	d0    = [2][2]float64{{0, 0.5}, {0.2, 0}}
	d1    = [2][2]float64{{1.5, 1}, {0.1, 0.5}}
	beta  = [largest + 1][2]float64{1: {1, 0}, {0.3, 0.7}, {0.6, 0.4}}
	moves = [largest + 1][2]float64{1: {1, 0}, {0, 0}, {1, 0.5}}
	exits = [largest + 1][2]float64{1: {0, 1}, {0.8, 3}, {2, 1.5}}
)

// A state has size 0 while the server is idle. place is that of a tagged customer in the line,
// from 1; it is 0 once the customer is in service.
type state struct{ waiting, size, stage, phase, place int }

// transitions visits the moves out of a state.
func transitions(s state, visit func(to state, rate float64, ends bool)) {
	begin := func(s state, rate float64, ends bool) {
		s.size = min(s.waiting, largest)
		s.waiting, s.place, s.stage = s.waiting-s.size, max(s.place-s.size, 0), 0
		if s.size == 0 {
			visit(s, rate, ends)
		}
		for stage, p := range beta[s.size] {
			s.stage = stage
			visit(s, rate*p, ends)
		}
	}
	for phase := range 2 {
		to := s
		to.phase = phase
		visit(to, d0[s.phase][phase], false)
		if to.waiting = min(to.waiting+1, truncation); s.size == 0 {
			begin(to, d1[s.phase][phase], false)
		} else {
			visit(to, d1[s.phase][phase], false)
		}
	}
	if s.size > 0 {
		to := s
		to.stage = 1 - s.stage
		visit(to, moves[s.size][s.stage], false)
		begin(s, exits[s.size][s.stage], true)
	}
}

// A truncated chain is uniformised, and loses the mass of the moves that stop it.
type truncated struct {
	states []state
	edges  []edge
	mass   []float64
}

type edge struct {
	from, to    int
	probability float64
}

func explore(start map[state]float64, stop func(from, to state, ends bool) bool, simplify func(state) state) *truncated {
	c, index := &truncated{}, map[state]int{}
	number := func(s state) int {
		s = simplify(s)
		if _, ok := index[s]; !ok {
			index[s], c.states, c.mass = len(c.states), append(c.states, s), append(c.mass, 0)
		}
		return index[s]
	}
	for s, mass := range start {
		i := number(s)
		c.mass[i] += mass
	}
	for i := 0; i < len(c.states); i++ {
		stay := 1.0
		transitions(c.states[i], func(to state, rate float64, ends bool) {
			if stay -= rate / pace; rate > 0 && !stop(c.states[i], to, ends) {
				c.edges = append(c.edges, edge{i, number(to), rate / pace})
			}
		})
		c.edges = append(c.edges, edge{i, i, stay})
	}
	return c
}

// run returns the mass that is left after each step.
func (c *truncated) run(steps int) []float64 {
	left, next := make([]float64, steps), make([]float64, len(c.mass))
	for n := range left {
		left[n] = floats.Sum(c.mass)
		clear(next)
		for _, e := range c.edges {
			next[e.to] += c.mass[e.from] * e.probability
		}
		c.mass, next = next, c.mass
	}
	return left
}

func same(s state) state { return s }

// expected collects the chain's values of measures.
type expected map[string]float64

// time adds those of the time until a chain stops, which starts with the mass out of a total.
func (e expected) time(name string, c *truncated, total float64) {
	for n, left := range c.run(2500) {
		left /= total
		e[name+".mean"] += left / pace
		e[name+".moment:2"] += 2 * float64(n+1) * left / (pace * pace)
		e[name+".tail:3"] += distuv.Poisson{Lambda: 3 * pace}.Prob(float64(n)) * left
	}
}

// count adds those of a count with the given weights.
func (e expected) count(name string, weights []float64) {
	total := floats.Sum(weights)
	for n, weight := range weights {
		e[name+".moment:3"] += math.Pow(float64(n), 3) * weight / total
		if n > 4 {
			e[name+".tail:4"] += weight / total
		}
	}
	e[name+".pmf:1"] = weights[1] / total
}

func (e expected) seenIn(phase int, stationary *truncated) {
	var queue, customers, left [truncation + largest + 1]float64
	arriving := map[state]float64{}
	for i, s := range stationary.states {
		if s.phase != phase {
			continue
		}
		mass := stationary.mass[i]
		queue[s.waiting] += mass
		customers[s.waiting+s.size] += mass
		for behind := range s.size {
			left[s.waiting+behind] += mass * exits[s.size][s.stage]
		}
		for next, rate := range d1[phase] {
			if s.size == 0 {
				arriving[state{size: 1, phase: next}] += mass * rate
			} else if s.waiting < truncation {
				arriving[state{s.waiting + 1, s.size, s.stage, next, s.waiting + 1}] += mass * rate
			}
		}
	}
	given := fmt.Sprint("/", phase+1)
	e.count("queue"+given, queue[:])
	e.count("customers"+given, customers[:])
	e.count("customers_at_arrival"+given, customers[:])
	e.count("customers_at_departure"+given, left[:])
	e["queue"+given+".probability"] = floats.Sum(queue[:])

	// Those more than a group behind the tagged customer cannot affect it.
	near := func(s state) state {
		s.waiting = min(s.waiting, s.place+largest)
		return s
	}
	total := floats.Sum(queue[:]) * floats.Sum(d1[phase][:])
	e.time("sojourn"+given, explore(arriving, func(from, _ state, ends bool) bool { return ends && from.place == 0 }, near), total)
	delete(arriving, state{size: 1, phase: 0})
	delete(arriving, state{size: 1, phase: 1})
	e.time("wait"+given, explore(arriving, func(_, to state, _ bool) bool { return to.place == 0 }, near), total)
}

func TestAgainstTruncatedMarkovChain(t *testing.T) {
	stationary := explore(map[state]float64{{}: 1}, func(_, _ state, _ bool) bool { return false }, same)
	stationary.run(4000)
	want := expected{}
	want.seenIn(0, stationary)
	want.seenIn(1, stationary)

	openings, rate := map[state]float64{}, 0.0
	sizes := make([]float64, largest+1)
	for i, s := range stationary.states {
		sizes[s.size] += stationary.mass[i]
		for next, r := range d1[s.phase] {
			if s.size == 0 {
				openings[state{size: 1, phase: next}] += stationary.mass[i] * r
				rate += stationary.mass[i] * r
			}
		}
	}
	want["idle_probability"], want["busy_cycle.mean"], want["idle_period.mean"] = sizes[0], 1/rate, sizes[0]/rate
	want["group_size.pmf:2"] = sizes[2] / (1 - sizes[0])
	want.time("busy_period", explore(openings, func(_, to state, _ bool) bool { return to.size == 0 }, same), rate)

	model := modeltest.Read(t, threeSizes)
	var measures []string
	for measure := range want {
		measures = append(measures, measure)
	}
	for i, value := range modeltest.Solve(t, model, 12, measures...) {
		got, _ := value.Float64()
		assert.InEpsilon(t, want[measures[i]], got, 1e-9, measures[i])
	}
}
