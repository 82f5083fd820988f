package semimarkov

import (
	"fmt"
	"slices"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
)

// Model is an M^X/SM/1 queue. It is immutable, and implements [models.Model].
type Model struct {
	kind        string
	rate        num.Exact
	batch       pgf.Distribution
	batchSize   span
	meanBatch   num.Exact
	transitions [][]num.Exact
	links       links
	services    []lst.Distribution // the distinct service times; nil in the general model
	counts      []pgf.Distribution // the distinct laws of arrivals per service, in the general model
	gains       []span             // the arrivals that a service of each law can see
	start       Start

	load, idle   num.Exact // ρ and 1 - ρ
	infiniteLoad bool
	bits         int
	notes        []string
}

// countingOffers need no clock.
var countingOffers = models.Standard(
	"customers_at_departure/j", "arrivals_per_service@k", "busy_period_served@k", "fundamental_served@k,l",
	"transient@n", "transient_discounted", "load",
)

var timedOffers = slices.Concat(
	models.Standard(
		"wait@k", "sojourn@k", "batch_wait", "workload", "customers@k", "queue@k",
		"customers_at_arrival@k", "customers_at_batch_arrival", "busy_period", "fundamental_period@k", "idle_period",
	),
	[]models.Offer{{Pattern: "busy_cycle", Form: models.TimeForm, About: "an idle period and a busy period"}},
	countingOffers,
	models.Standard("arrival_rate@k", "idle_probability", "service_autocorrelation:n", "interarrival_autocorrelation:n", "cross_correlation"),
)

func (m *Model) types() int { return len(m.transitions) }

// timed is false for the general model of Section 2.2.
func (m *Model) timed() bool { return m.services != nil }

// Info describes the model.
func (m *Model) Info() models.Info {
	info := models.Info{
		Kind: m.kind, Types: make([]string, m.types()), Phases: m.types(),
		Offers: slices.Clone(countingOffers), Summary: []string{"load", "customers_at_departure", "arrivals_per_service", "busy_period_served"},
		Load: m.load, InfiniteLoad: m.infiniteLoad, Bits: m.bits, Notes: slices.Clone(m.notes),
	}
	if m.timed() {
		info.Offers, info.Summary = slices.Clone(timedOffers), []string{"load", "wait", "sojourn", "customers", "queue.mean"}
		if m.types() > 1 && m.types() <= typesInSummary {
			for k := range m.types() {
				info.Summary = append(info.Summary, fmt.Sprintf("wait@%d.mean", k+1))
			}
		}
	}
	return info
}

const typesInSummary = 4

// setLoad finds ρ, (2.6) and (2.10), and what else follows from the laws without solving.
func (m *Model) setLoad() {
	var means []num.Exact
	add := func(d law.Distribution, arrivalsPerUnit num.Exact, gain span) {
		mean, finite := law.Mean(d)
		means, m.gains = append(means, mean.Mul(arrivalsPerUnit)), append(m.gains, gain)
		m.infiniteLoad = m.infiniteLoad || !finite
		m.adopt(d)
	}
	m.adopt(m.batch)
	for _, service := range m.services {
		gain := span{most: unbounded}
		if mean, finite := lst.Mean(service); finite && mean.IsZero() {
			gain.most = 0
		}
		add(service, m.rate.Mul(m.meanBatch), gain)
	}
	for _, count := range m.counts {
		add(count, num.Int(1), spanOf(count))
	}
	if !m.infiniteLoad {
		m.load = chain.Mean(m.transitions, m.byType(means))
		m.idle = num.Int(1).Sub(m.load)
	}
	m.bits = max(m.bits, chain.Bits(m.transitions...), chain.Bits(m.start.Types), m.rate.Bits())
	if r := m.start.Discount; r != nil {
		m.bits = max(m.bits, r.Bits())
	}
}

// byType averages a value of each law over the next type, as (3.3) does.
func (m *Model) byType(values []num.Exact) []num.Exact {
	averages := make([]num.Exact, m.types())
	for i, row := range m.links {
		if d, ok := m.links.sole(i); ok {
			averages[i] = values[d]
			continue
		}
		for _, next := range row {
			averages[i] = averages[i].Add(m.transitions[i][next.to].Mul(values[next.law]))
		}
	}
	return averages
}

// adopt takes over the size of a distribution's numbers, and its notes.
func (m *Model) adopt(d law.Distribution) {
	m.bits = max(m.bits, law.Bits(d))
	for _, note := range law.Notes(d) {
		if !slices.Contains(m.notes, note) {
			m.notes = append(m.notes, note)
		}
	}
}
