package markovdependent

import (
	"fmt"
	"slices"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/models/internal/mmap"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// Config holds the parameters of a queue, as the keys of a model file do.
type Config struct {
	// ArrivalRates[k] is the rate of the interarrival time before a customer of type k + 1.
	ArrivalRates []num.Exact
	// Transitions is the matrix P of the types of successive customers.
	Transitions [][]num.Exact
	// Services has a distribution for each type.
	Services []lst.Distribution
}

// A Model is a validated queue.
type Model struct {
	config Config
	queue  *mmap.Queue
}

// New validates config and returns its model.
func New(config Config) (*Model, error) { return build(config, 0) }

func build(config Config, bits int) (*Model, error) {
	config = config.clone()
	transitions, notes, err := chain.Stochastic("transitions", config.Transitions)
	if err != nil {
		return nil, err
	}
	config.Transitions = transitions
	if err := config.check(); err != nil {
		return nil, err
	}
	info := models.Info{
		Kind: kind, Types: make([]string, len(transitions)), Notes: notes, Bits: bits,
		Summary: []string{"load", "arrival_rate", "wait", "sojourn", "customers"},
	}
	return &Model{config, mmap.New(config.marked(), info)}, nil
}

func (c Config) clone() Config {
	return Config{slices.Clone(c.ArrivalRates), chain.Clone(c.Transitions), slices.Clone(c.Services)}
}

func (c Config) check() error {
	n := len(c.Transitions)
	if len(c.ArrivalRates) != n {
		return spec.Invalid("arrival_rates", "the list has length %d, but transitions has %d types; give a rate for each", len(c.ArrivalRates), n)
	}
	if len(c.Services) != n {
		return spec.Invalid("service", "the list has length %d, but transitions has %d types; give a distribution for each", len(c.Services), n)
	}
	for k := range n {
		if c.ArrivalRates[k].Sign() <= 0 {
			return spec.Invalid(fmt.Sprintf("arrival_rates[%d]", k+1), "the rate %v is zero or negative; it must be positive", c.ArrivalRates[k])
		}
		if err := law.Check(fmt.Sprintf("service[%d]", k+1), c.Services[k]); err != nil {
			return err
		}
	}
	return nil
}

// marked returns the marked form: D0 = -Λ, and D_k is row k of ΛP.
func (c Config) marked() mmap.Parameters {
	n := len(c.Transitions)
	form := mmap.Parameters{Services: c.Services}
	for k, rate := range c.ArrivalRates {
		quiet, arriving := make([]num.Exact, n), make([]num.Exact, n)
		for j, probability := range c.Transitions[k] {
			arriving[j] = rate.Mul(probability)
		}
		all := slices.Clone(arriving)
		quiet[k], all[k] = rate.Neg(), all[k].Sub(rate)
		form.D0, form.Generator = append(form.D0, quiet), append(form.Generator, all)
		form.Classes = append(form.Classes, mmap.Class{Rates: [][]num.Exact{arriving}, FirstRow: k, Types: []int{k}})
	}
	return form
}

// Config returns a copy of the parameters, after any repair of the transitions.
func (m *Model) Config() Config { return m.config.clone() }

// Info implements [models.Model].
func (m *Model) Info() models.Info { return m.queue.Info() }

// At implements [models.Model].
func (m *Model) At(p num.Precision, previous models.Solution) models.Solution {
	return m.queue.At(p, previous)
}
