package groupservice

import (
	"fmt"
	"slices"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// Config describes a queue with group service. Errors name its fields by their keys in a model
// file.
type Config struct {
	// D0 and D1 are the rates of the arrival process, without and with an arrival.
	D0, D1 [][]num.Exact
	// Interarrival, in place of D0 and D1, is the phase-type time between independent arrivals.
	Interarrival lst.Distribution
	// Service has the phase-type service time of a group of 1, 2, ..., b customers.
	Service []lst.Distribution
}

// A Model is a validated queue with group service.
type Model struct {
	arrivals arrivals
	times    []lst.Distribution
	services []phaseType
	rate     num.Exact
	info     models.Info
}

// New checks a configuration. An overloaded queue is no error; only its stationary measures are.
func New(c Config) (*Model, error) {
	arrivals, notes, err := newArrivals(c)
	if err != nil {
		return nil, err
	}
	m := &Model{arrivals: arrivals, times: slices.Clone(c.Service)}
	if len(c.Service) == 0 {
		return nil, spec.Invalid("service", "the list is empty; give a service time for each group size, from 1 up")
	}
	if err := m.checkGroups(); err != nil {
		return nil, err
	}
	bits := max(chain.Bits(arrivals.d0...), chain.Bits(arrivals.d1...))
	for j, time := range c.Service {
		key := fmt.Sprintf("service[%d]", j+1)
		service, err := phaseTypeOf(key, time)
		if err != nil {
			return nil, err
		}
		m.services = append(m.services, service)
		if err := m.checkService(key, service); err != nil {
			return nil, err
		}
		bits = max(bits, chain.Bits(service.start), chain.Bits(service.rates...))
		notes = append(notes, law.Notes(time)...)
	}
	b := len(c.Service)
	mean, _ := lst.Mean(c.Service[b-1])
	m.rate = arrivals.rate()
	m.info = models.Info{
		Kind: kind, Types: []string{""}, Phases: len(arrivals.d0), Offers: offers, Summary: summary,
		Load: m.rate.Mul(mean).Quo(num.Int(b)), // Theorem 1
		Bits: bits, Notes: notes,
	}
	return m, nil
}

// Config returns the model's configuration, with its arrivals as D0 and D1.
func (m *Model) Config() Config {
	return Config{D0: chain.Clone(m.arrivals.d0), D1: chain.Clone(m.arrivals.d1), Service: slices.Clone(m.times)}
}

// Info implements [models.Model].
func (m *Model) Info() models.Info {
	info := m.info
	info.Types, info.Offers = slices.Clone(info.Types), slices.Clone(info.Offers)
	info.Summary, info.Notes = slices.Clone(info.Summary), slices.Clone(info.Notes)
	return info
}

// At implements [models.Model].
func (m *Model) At(p num.Precision, previous models.Solution) models.Solution {
	s := &solution{model: m, p: p}
	if earlier, ok := previous.(*solution); ok && earlier.model == m {
		s.previous = earlier.levels
	}
	return s
}

// The limits keep each linear system, and all of them together, within a few hundred megabytes.
const (
	maxUnknowns = 2048
	maxEntries  = 1 << 24
)

func (m *Model) checkGroups() error {
	const maxGroup = 512
	b, phases := len(m.times), len(m.arrivals.d0)
	if b > maxGroup {
		return spec.Invalid("service", "groups of %d are beyond the limit of %d", b, maxGroup)
	}
	if b*phases > maxUnknowns {
		return spec.Invalid("service", "%d group sizes times %d arrival phases are beyond the limit of %d; use fewer of either", b, phases, maxUnknowns)
	}
	return nil
}

func (m *Model) checkService(key string, service phaseType) error {
	n, phases, restarts := len(service.start), len(m.arrivals.d0), len(m.arrivals.restart)
	if unknowns := n * phases * restarts; unknowns > maxUnknowns {
		return spec.Invalid(key, "%d service phases, %d arrival phases and %d distinct rows of D1 give %d unknowns, beyond the limit of %d; use fewer phases",
			n, phases, restarts, unknowns, maxUnknowns)
	}
	entries := 0
	for _, service := range m.services {
		n := len(service.start)
		entries += n*n*phases*phases*(restarts*restarts+2) + len(m.times)*n*phases*restarts
	}
	if entries > maxEntries {
		return spec.Invalid(key, "the group sizes up to here need %d matrix entries, beyond the limit of %d; use fewer phases", entries, maxEntries)
	}
	return nil
}

// phasesPerLevel is the order of R.
func (m *Model) phasesPerLevel() int {
	n := 0
	for _, service := range m.services {
		n += len(service.start)
	}
	return n * len(m.arrivals.d0)
}
