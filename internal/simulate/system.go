package simulate

import (
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/models/batchrenewal"
	"github.com/qmoments/qmoments/models/groupservice"
	"github.com/qmoments/qmoments/models/marked"
	"github.com/qmoments/qmoments/models/markovdependent"
	"github.com/qmoments/qmoments/models/semimarkov"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/spec"
)

// A system is a model of any kind, in the terms of the simulation.
type system struct {
	types, phases int
	// source makes the arrivals of one experiment. It is nil for a model without a clock.
	source func() source
	// groups has the service time of each group size, or is nil if customers bring their own.
	groups []timeSampler
	// chain is nil unless the model is semi-Markov.
	chain *embedded
}

// capacity is the most customers that are served at once.
func (s *system) capacity() int { return max(len(s.groups), 1) }

func systemOf(model models.Model) (*system, error) {
	var b builder
	var s *system
	switch m := model.(type) {
	case *semimarkov.Model:
		s = b.semiMarkov(m.Config())
	case *marked.Model:
		s = b.marked(m.Config())
	case *markovdependent.Model:
		s = b.markovDependent(m.Config())
	case *batchrenewal.Model:
		s = b.batchRenewal(m.Config())
	case *groupservice.Model:
		s = b.groupService(m.Config())
	default:
		return nil, spec.Invalid("", "a %s model cannot be simulated, only the built-in kinds; solve gives its measures", model.Info().Kind)
	}
	return s, b.err
}

// A builder makes samplers, and remembers the first distribution that has none.
type builder struct{ err error }

func (b *builder) note(key string, err error) {
	if b.err == nil {
		b.err = spec.Under(key, err)
	}
}

func (b *builder) time(key string, d lst.Distribution) timeSampler {
	draw, err := law.Sampler(d)
	b.note(key, err)
	return draw
}

func (b *builder) times(key string, ds []lst.Distribution) []timeSampler {
	draws := make([]timeSampler, len(ds))
	for i, d := range ds {
		draws[i] = b.time(fmt.Sprintf(key, i+1), d)
	}
	return draws
}

// count takes a missing distribution for the number 1.
func (b *builder) count(key string, d pgf.Distribution) countSampler {
	if d == nil {
		return func(*rand.Rand) int { return 1 }
	}
	draw, err := law.Sampler(d)
	b.note(key, err)
	return func(r *rand.Rand) int { return int(min(draw(r), maxCount)) }
}

func exponential(rate num.Exact) timeSampler {
	mean := 1 / rate.Float64()
	return func(r *rand.Rand) float64 { return mean * r.ExpFloat64() }
}

func (s markovian) system(types int) *system {
	return &system{types: types, phases: len(s.exits), source: func() source { fresh := s; return &fresh }}
}

func (s renewal) system() *system {
	return &system{types: len(s.followers), phases: 1, source: func() source { fresh := s; return &fresh }}
}

func (b *builder) marked(c marked.Config) *system {
	s := markovian{exits: make([]choice, len(c.D0))}
	s.add(c.D0)
	for k, t := range c.Types {
		s.add(t.D, k)
		s.services = append(s.services, b.time(fmt.Sprintf("types[%d].service", k+1), t.Service))
	}
	for _, batch := range c.Batches {
		var kinds []int
		for _, k := range batch.Types {
			kinds = append(kinds, k-1)
		}
		s.add(batch.D, kinds...)
	}
	return s.system(len(c.Types))
}

// markovDependent has the type of the next arrival for its phase.
func (b *builder) markovDependent(c markovdependent.Config) *system {
	s := markovian{exits: make([]choice, len(c.Transitions)), services: b.times("service[%d]", c.Services)}
	for k, row := range c.Transitions {
		for next, p := range row {
			if p.Sign() > 0 {
				s.addTransition(k, next, c.ArrivalRates[k].Mul(p), k)
			}
		}
	}
	return s.system(len(c.Transitions))
}

func (b *builder) groupService(c groupservice.Config) *system {
	s := markovian{exits: make([]choice, len(c.D0))}
	s.add(c.D0)
	s.add(c.D1, 0)
	sys := s.system(1)
	sys.groups = b.times("service[%d]", c.Service)
	return sys
}

func (b *builder) batchRenewal(c batchrenewal.Config) *system {
	return renewal{
		gap: b.time("interarrival", c.Interarrival), batch: b.count("batch", c.Batch),
		followers: []choice{choiceOf([]num.Exact{num.Int(1)})}, services: [][]timeSampler{{exponential(c.ServiceRate)}},
	}.system()
}

func (b *builder) semiMarkov(c semimarkov.Config) *system {
	chain := &embedded{batch: b.count("batch", c.Batch), customers: int64(c.Start.Customers), first: choiceOf(c.Start.Types)}
	for _, row := range c.Transitions {
		chain.followers = append(chain.followers, choiceOf(row))
	}
	if c.Start.Types == nil {
		chain.first = stationary(c.Transitions)
	}
	if c.Start.Discount != nil {
		chain.discount = new(c.Start.Discount.Float64())
	}
	if c.Service == nil {
		counts := table("arrivals_per_service", c.ArrivalsPerService, b.count)
		chain.arrivals = func(_ *run, r *rand.Rand, kind, follower int) int64 { return int64(counts[kind][follower](r)) }
		return &system{types: len(c.Transitions), phases: 1, chain: chain}
	}
	s := renewal{gap: exponential(c.ArrivalRate), batch: chain.batch, followers: chain.followers, services: table("service", c.Service, b.time)}
	chain.arrivals = func(run *run, r *rand.Rand, kind, follower int) (n int64) {
		for left := s.services[kind][follower](r) - s.gap(r); left > 0 && n < maxCount && run.alive(); left -= s.gap(r) {
			n += int64(s.batch(r))
		}
		return n
	}
	sys := s.system()
	sys.chain = chain
	return sys
}

// table makes a sampler for each distribution in a matrix that has gaps.
func table[D comparable, S any](key string, ds [][]D, sampler func(string, D) S) [][]S {
	var missing D
	samplers := make([][]S, len(ds))
	for i, row := range ds {
		samplers[i] = make([]S, len(row))
		for j, d := range row {
			if d != missing {
				samplers[i][j] = sampler(key, d)
			}
		}
	}
	return samplers
}

// stationary chooses a type by its long-run frequency, for which the flows in and out balance.
func stationary(transitions [][]num.Exact) choice {
	n := len(transitions)
	balance, total := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for i, row := range transitions {
		for j, p := range row {
			if j != i {
				balance.Set(j, i, p.Float64())
				balance.Set(i, i, balance.At(i, i)-p.Float64())
			}
		}
	}
	for i := range n {
		balance.Set(n-1, i, 1)
	}
	total.SetVec(n-1, 1)
	var frequencies mat.VecDense
	// The chain is irreducible, so an error only tells of a large condition number.
	_ = frequencies.SolveVec(balance, total)
	var c choice
	for i := range frequencies.Len() {
		c.add(i, frequencies.AtVec(i))
	}
	return c
}
