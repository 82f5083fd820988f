package simulate

import (
	"math/rand/v2"
	"slices"

	"github.com/qmoments/qmoments/num"
)

type (
	timeSampler  = func(*rand.Rand) float64
	countSampler = func(*rand.Rand) int
)

// A customer is what a source tells of an arrival.
type customer struct {
	service float64
	kind    int32
	// follower is the next customer's type where that stands in for the phase, or every.
	follower int32
}

// An event is the next change in a source: a batch, or just a new phase if its size is 0.
type event struct {
	gap         float64
	phase, size int
}

// A source produces the customers of one experiment.
type source interface {
	// next returns the event after the last one.
	next(r *rand.Rand) event
	// member returns the customers of the last event, one by one.
	member(r *rand.Rand, i int) customer
	// open starts afresh, just after the arrival of the customer that it returns.
	open(r *rand.Rand, start opening) customer
}

// A choice picks an index with a probability in proportion to its weight.
type choice struct {
	cumulative []float64
	index      []int
}

func (c *choice) add(index int, weight float64) {
	if weight > 0 {
		c.cumulative, c.index = append(c.cumulative, c.total()+weight), append(c.index, index)
	}
}

func choiceOf(weights []num.Exact) choice {
	var c choice
	for i, weight := range weights {
		c.add(i, weight.Float64())
	}
	return c
}

func (c *choice) total() float64 {
	if len(c.cumulative) == 0 {
		return 0
	}
	return c.cumulative[len(c.cumulative)-1]
}

func (c *choice) pick(r *rand.Rand) int {
	if len(c.index) == 1 {
		return c.index[0]
	}
	i, _ := slices.BinarySearch(c.cumulative, r.Float64()*c.total())
	return c.index[i]
}

// markovian is a Markovian arrival process whose transitions bring lists of types.
type markovian struct {
	// exits chooses, in each phase, an index of transitions.
	exits       []choice
	transitions []transition
	// services is nil where groups are served.
	services []timeSampler

	last transition
}

type transition struct {
	to    int
	kinds []int
}

// add takes the transitions in a matrix of rates. Those on a diagonal without arrivals are none.
func (s *markovian) add(rates [][]num.Exact, kinds ...int) {
	for i, row := range rates {
		for j, rate := range row {
			if rate.Sign() > 0 {
				s.addTransition(i, j, rate, kinds...)
			}
		}
	}
}

func (s *markovian) addTransition(from, to int, rate num.Exact, kinds ...int) {
	s.exits[from].add(len(s.transitions), rate.Float64())
	s.transitions = append(s.transitions, transition{to, kinds})
}

func (s *markovian) next(r *rand.Rand) event {
	exits := &s.exits[s.last.to]
	s.last = s.transitions[exits.pick(r)]
	return event{gap: r.ExpFloat64() / exits.total(), phase: s.last.to, size: len(s.last.kinds)}
}

func (s *markovian) member(r *rand.Rand, i int) customer { return s.customer(r, s.last.kinds[i]) }

func (s *markovian) open(r *rand.Rand, start opening) customer {
	s.last = transition{to: start.phase}
	return s.customer(r, start.kind)
}

func (s *markovian) customer(r *rand.Rand, kind int) customer {
	c := customer{kind: int32(kind), follower: every}
	if s.services != nil {
		c.service = s.services[kind](r)
	}
	return c
}

// renewal has independent gaps and batches. Its types follow a Markov chain, and a service time
// depends on the type and on the next one.
type renewal struct {
	gap       timeSampler
	batch     countSampler
	followers []choice
	services  [][]timeSampler

	kind int
}

func (s *renewal) next(r *rand.Rand) event { return event{gap: s.gap(r), size: s.batch(r)} }

func (s *renewal) member(r *rand.Rand, _ int) customer {
	kind := s.kind
	s.kind = s.followers[kind].pick(r)
	return customer{service: s.services[kind][s.kind](r), kind: int32(kind), follower: int32(s.kind)}
}

func (s *renewal) open(r *rand.Rand, start opening) customer {
	s.kind = start.kind
	return s.member(r, 0)
}
