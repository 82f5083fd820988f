package marked

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/models/internal/mmap"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// Config holds the parameters of a queue, as the keys of a model file do.
type Config struct {
	// D0 holds the rates of the transitions without an arrival, and the negative diagonal.
	D0      [][]num.Exact
	Types   []Type
	Batches []Batch
}

// A Type is a kind of customer.
type Type struct {
	// Name may be empty.
	Name string
	// D holds the rates of the transitions that bring one such customer. It may be nil for a type
	// that comes only in batches.
	D       [][]num.Exact
	Service lst.Distribution
}

// A Batch is an arrival of several customers at once.
type Batch struct {
	// D holds the rates of the transitions that bring the batch.
	D [][]num.Exact
	// Types are the customers in order of service. Types count from 1.
	Types []int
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
	names, services, err := config.checkTypes()
	if err != nil {
		return nil, err
	}
	classes, rates, err := config.arrivals()
	if err != nil {
		return nil, err
	}
	d0, generator, notes, err := chain.Generator("D0", config.D0, rates)
	if err != nil {
		return nil, err
	}
	classes = slices.DeleteFunc(classes, neverArrives)
	for k := range config.Types {
		if !slices.ContainsFunc(classes, func(class mmap.Class) bool { return slices.Contains(class.Types, k) }) {
			return nil, spec.Invalid(fmt.Sprintf("types[%d]", k+1), "type %d never arrives; give it a D with a positive rate, put it in a batch, or remove it", k+1)
		}
	}
	config.D0 = d0
	parameters := mmap.Parameters{D0: d0, Generator: generator, Classes: classes, Services: services}
	info := models.Info{Kind: kind, Types: names, Notes: notes, Bits: bits, Summary: summary(len(names))}
	return &Model{config, mmap.New(parameters, info)}, nil
}

func summary(types int) []string {
	const mostListed = 8
	measures := []string{"load", "arrival_rate", "wait", "sojourn", "customers"}
	for k := 1; k <= types && types > 1 && types <= mostListed; k++ {
		measures = append(measures, fmt.Sprintf("wait@%d.mean", k))
	}
	return measures
}

func (c Config) clone() Config {
	c.D0, c.Types, c.Batches = chain.Clone(c.D0), slices.Clone(c.Types), slices.Clone(c.Batches)
	for k := range c.Types {
		c.Types[k].D = chain.Clone(c.Types[k].D)
	}
	for b, batch := range c.Batches {
		c.Batches[b] = Batch{chain.Clone(batch.D), slices.Clone(batch.Types)}
	}
	return c
}

func (c Config) checkTypes() (names []string, services []lst.Distribution, err error) {
	if len(c.Types) == 0 {
		return nil, nil, spec.Invalid("types", "the list is empty; give at least one type with a D and a service")
	}
	if len(c.Types) > limits.Types {
		return nil, nil, spec.Invalid("types", "%d types are beyond the limit of %d", len(c.Types), limits.Types)
	}
	for k, t := range c.Types {
		key := fmt.Sprintf("types[%d]", k+1)
		if number, err := strconv.Atoi(t.Name); err == nil && number != k+1 {
			return nil, nil, spec.Invalid(key+".name", "the name %s could be taken for the number of another type; use a word", t.Name)
		}
		if twin := slices.Index(names, t.Name); twin >= 0 && t.Name != "" {
			return nil, nil, spec.Invalid(key+".name", "type %d is called %q too; give each type its own name", twin+1, t.Name)
		}
		if err := law.Check(key+".service", t.Service); err != nil {
			return nil, nil, err
		}
		names, services = append(names, t.Name), append(services, t.Service)
	}
	return names, services, nil
}

// arrivals lists the single customers and the batches alike.
func (c Config) arrivals() (classes []mmap.Class, rates []chain.Rates, err error) {
	for k, t := range c.Types {
		if t.D != nil {
			classes = append(classes, mmap.Class{Rates: t.D, Types: []int{k}})
			rates = append(rates, chain.Rates{Key: fmt.Sprintf("types[%d].D", k+1), Matrix: t.D})
		}
	}
	if len(c.Batches) > limits.Types {
		return nil, nil, spec.Invalid("batches", "%d batches are beyond the limit of %d", len(c.Batches), limits.Types)
	}
	for b, batch := range c.Batches {
		key := fmt.Sprintf("batches[%d]", b+1)
		types, err := batch.customers(key+".types", len(c.Types))
		if err != nil {
			return nil, nil, err
		}
		classes = append(classes, mmap.Class{Rates: batch.D, Types: types})
		rates = append(rates, chain.Rates{Key: key + ".D", Matrix: batch.D})
	}
	return classes, rates, nil
}

// customers returns the batch's types, counted from 0.
func (b Batch) customers(key string, types int) ([]int, error) {
	if len(b.Types) == 0 {
		return nil, spec.Invalid(key, "the batch is empty; list its customers, or move its rates into D0")
	}
	if len(b.Types) > limits.Types {
		return nil, spec.Invalid(key, "a batch of %d is beyond the limit of %d", len(b.Types), limits.Types)
	}
	customers := make([]int, len(b.Types))
	for i, k := range b.Types {
		if k < 1 || k > types {
			return nil, spec.Invalid(fmt.Sprintf("%s[%d]", key, i+1), "there is no type %d; the types count from 1 to %d", k, types)
		}
		customers[i] = k - 1
	}
	return customers, nil
}

func neverArrives(class mmap.Class) bool {
	return !slices.ContainsFunc(class.Rates, func(row []num.Exact) bool { return chain.Sum(row).Sign() > 0 })
}

// Config returns a copy of the parameters, after any repair of the diagonal.
func (m *Model) Config() Config { return m.config.clone() }

// Info implements [models.Model].
func (m *Model) Info() models.Info { return m.queue.Info() }

// At implements [models.Model].
func (m *Model) At(p num.Precision, previous models.Solution) models.Solution {
	return m.queue.At(p, previous)
}

// A Start says how a busy period begins: with the service of a customer of this type, in this
// arrival phase, both from 1. The zero Start stands for an arbitrary busy period.
type Start struct{ Type, Phase int }

// PeriodTransform returns E[exp(-s T) Π z[k]^N[k]] for a busy period of length T that serves N[k]
// customers of type k + 1, the first one included. He (1996), (42). It needs s ≥ 0 and |z[k]| ≤ 1.
func (m *Model) PeriodTransform(ctx context.Context, start Start, s num.Exact, z []num.Exact, options models.Options) (models.Value, error) {
	types, phases, one := len(m.config.Types), len(m.config.D0), num.Int(1)
	switch {
	case start != Start{} && (start.Type < 1 || start.Type > types || start.Phase < 1 || start.Phase > phases):
		return models.Value{}, spec.Invalid("start", "there is no type %d with phase %d; the model has %d types and %d phases", start.Type, start.Phase, types, phases)
	case s.Sign() < 0:
		return models.Value{}, spec.Invalid("s", "%v is negative; the transform is given for s >= 0", s)
	case len(z) != types || slices.ContainsFunc(z, func(x num.Exact) bool { return x.Mul(x).Cmp(one) > 0 }):
		return models.Value{}, spec.Invalid("z", "give %d numbers between -1 and 1, one for each type", types)
	}
	result, err := models.Solve(ctx, m.queue.Joint(start.Type, start.Phase, s, z), nil, options)
	if err != nil {
		return models.Value{}, err
	}
	return result.Values[0], nil
}
