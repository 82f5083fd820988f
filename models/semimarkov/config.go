package semimarkov

import (
	"fmt"
	"slices"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/spec"
)

// mostCustomers is the limit of Start.Customers.
const mostCustomers = 1_000_000_000

// Config describes a queue with N types.
type Config struct {
	// ArrivalRate is the rate of batches.
	ArrivalRate num.Exact
	// Batch is the size of a batch, at least 1. If it is nil, customers come alone.
	Batch pgf.Distribution
	// Transitions[i][j] is the probability that a customer of type i is followed by one of type j.
	// If it is nil, there is one type.
	Transitions [][]num.Exact
	// Service[i][j] is the service time of type i when type j follows. A row of one entry holds
	// for every j, and a single entry for every i and j. An entry may be nil where the transition
	// has probability 0.
	Service [][]lst.Distribution
	// ArrivalsPerService counts the customers who arrive during a service, in the same shapes.
	// It takes the place of Service and ArrivalRate.
	ArrivalsPerService [][]pgf.Distribution
	// Start is where the transient measures begin.
	Start Start
}

// Start is the state at departure 0. The zero value is an empty system with stationary types.
type Start struct {
	// Customers is the number present.
	Customers int
	// Types holds the chance of each type for the first service; nil means the stationary chances.
	Types []num.Exact
	// Discount is the r, with 0 <= r < 1, of transient_discounted. Nothing else needs it.
	Discount *num.Exact
}

// New returns the queue that c describes. Its load may be 1 or more.
func New(c Config) (*Model, error) {
	m := &Model{kind: semiMarkovName, rate: c.ArrivalRate}
	if c.Transitions == nil {
		m.kind, c.Transitions = mg1Name, [][]num.Exact{{num.Int(1)}}
	}
	var err error
	if m.transitions, m.notes, err = chain.Stochastic("transitions", c.Transitions); err != nil {
		return nil, err
	}
	if err := m.setBatch(c.Batch); err != nil {
		return nil, err
	}
	if err := m.setLaws(c); err != nil {
		return nil, err
	}
	if err := m.setStart(c.Start); err != nil {
		return nil, err
	}
	m.setLoad()
	return m, nil
}

// MG1 returns the queue with one type. If batch is nil, customers come alone.
func MG1(arrivalRate num.Exact, batch pgf.Distribution, service lst.Distribution) (*Model, error) {
	return New(Config{ArrivalRate: arrivalRate, Batch: batch, Service: [][]lst.Distribution{{service}}})
}

// Config returns the description of m, filled out: it has a Batch and Transitions, and its Service
// or ArrivalsPerService is N by N, with nil where a transition has probability 0.
func (m *Model) Config() Config {
	start := m.start
	if start.Types = slices.Clone(start.Types); start.Discount != nil {
		start.Discount = new(*start.Discount)
	}
	return Config{
		ArrivalRate:        m.rate,
		Batch:              m.batch,
		Transitions:        chain.Clone(m.transitions),
		Service:            spread(m.links, m.services),
		ArrivalsPerService: spread(m.links, m.counts),
		Start:              start,
	}
}

func (m *Model) setBatch(batch pgf.Distribution) (err error) {
	if batch == nil {
		if batch, err = pgf.Fixed(1); err != nil {
			return err
		}
	}
	if err := law.CheckBatch("batch", batch); err != nil {
		return err
	}
	m.batch, m.batchSize = batch, spanOf(batch)
	m.batchSize.least = max(m.batchSize.least, 1)
	m.meanBatch, _ = pgf.Mean(batch)
	return nil
}

func (m *Model) setLaws(c Config) (err error) {
	switch {
	case c.ArrivalsPerService == nil && c.Service == nil:
		return spec.Invalid("service", "the service times are missing; give service with arrival_rate, or arrivals_per_service")
	case c.ArrivalsPerService == nil && c.ArrivalRate.Sign() <= 0:
		return spec.Invalid("arrival_rate", "%v is no rate of arrivals; it must be above 0", c.ArrivalRate)
	case c.ArrivalsPerService == nil:
		m.links, m.services, err = gather("service", m.transitions, c.Service)
	case c.Service != nil:
		return spec.Invalid("service", bothForms)
	case !c.ArrivalRate.IsZero():
		return spec.Invalid("arrival_rate", bothForms)
	default:
		m.links, m.counts, err = gather("arrivals_per_service", m.transitions, c.ArrivalsPerService)
	}
	return err
}

const bothForms = "arrivals_per_service takes the place of service and arrival_rate; keep either it or those two"

func (m *Model) setStart(start Start) error {
	switch r := start.Discount; {
	case start.Customers < 0:
		return spec.Invalid("start.customers", "%d is no number of customers; give 0 or more", start.Customers)
	case start.Customers > mostCustomers:
		return spec.Invalid("start.customers", "%d is beyond the limit of %d", start.Customers, mostCustomers)
	case r != nil && (r.Sign() < 0 || r.Cmp(num.Int(1)) >= 0):
		return spec.Invalid("start.discount", "%v is no discount factor; it must be at least 0 and below 1", *r)
	case start.Types != nil && len(start.Types) != m.types():
		return spec.Invalid("start.types", "the list has length %d; give one probability for each of the %s", len(start.Types), plural(m.types(), "type"))
	case r != nil:
		start.Discount = new(*r)
	}
	if start.Types != nil {
		types, notes, err := chain.Probabilities("start.types", start.Types)
		if err != nil {
			return err
		}
		start.Types, m.notes = types, append(m.notes, notes...)
	}
	m.start = start
	return nil
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
