package simulate

import (
	"errors"
	"fmt"

	"github.com/qmoments/qmoments/models"
)

// An experiment is one use of the random numbers: a long run, or many short ones.
type experiment interface {
	perform(r *run)
}

// A reader gives an estimate once the experiments are over. spread is the half-width of an
// interval, in standard errors.
type reader func(spread float64) reading

func unavailable(why string) reader {
	return func(float64) reading { return reading{Estimate: Estimate{Why: why}} }
}

// A variable is something that is observed at certain moments.
type variable int

const (
	wait variable = iota
	batchWait
	sojourn
	workload
	present
	waiting
	groupSize
	atArrival
	atBatchArrival
	atDeparture
	perService
	periodLength
	periodServed
	idlePeriod
	cycleLength
	variables
)

var variableNamed = map[string]variable{
	"wait": wait, "batch_wait": batchWait, "sojourn": sojourn, "workload": workload,
	"customers": present, "queue": waiting, "group_size": groupSize,
	"customers_at_arrival": atArrival, "customers_at_batch_arrival": atBatchArrival, "customers_at_departure": atDeparture,
	"arrivals_per_service": perService, "busy_period": periodLength, "busy_period_served": periodServed,
	"idle_period": idlePeriod, "busy_cycle": cycleLength,
}

// probes holds the tallies of each variable.
type probes [variables][]*tally

// observe records a value for a customer of some type, in some phase.
func (p *probes) observe(batch int, v variable, x float64, kind, phase int) {
	for _, t := range p[v] {
		t.observe(batch, x, kind, phase)
	}
}

// count records a number of customers: all of them, or those of the type that a tally counts.
func (p *probes) count(batch int, v variable, all int64, byType []int64, phase int) {
	for _, t := range p[v] {
		n := all
		if t.counted != every {
			n = byType[t.counted]
		}
		t.observe(batch, float64(n), every, phase)
	}
}

// every stands for a type or a phase where none is singled out. Both count from 0 here.
const every = -1

// An opening is how each busy period of an experiment starts; {every, every} lets it happen.
type opening struct{ kind, phase int }

// The purposes of the streams of random numbers. Each opening has one more.
const (
	forInspections = iota
	forStream
	forTransient
	forDiscounted
	forOpenings
)

func (o opening) purpose() uint64 { return forOpenings + uint64(o.kind+1)<<32 + uint64(o.phase+1) }

// A plan is the experiments that a list of measures needs.
type plan struct {
	system      *system
	experiments []experiment
	tallies     map[models.Selector]*tally
	probes      map[opening]*probes
	idleShare   *ledger
	stream      *stream
	transient   *transient
}

func newPlan(sys *system) *plan {
	return &plan{system: sys, tallies: map[models.Selector]*tally{}, probes: map[opening]*probes{}, idleShare: newLedger(2)}
}

func (p *plan) add(m models.Measure) (reader, error) {
	if m.Offer.Form == models.ScalarForm {
		return p.scalar(m)
	}
	t, ok := p.tallies[m.Selector]
	if !ok {
		t = &tally{counts: m.Offer.Form == models.CountForm, kind: every, counted: every, phase: every}
		if err := p.attach(t, m.Selector); err != nil {
			return nil, err
		}
		p.tallies[m.Selector] = t
	}
	return t.statistic(m), nil
}

// attach makes an experiment feed the tally with what the selector names.
func (p *plan) attach(t *tally, what models.Selector) error {
	start := opening{every, every}
	v, known := variableNamed[what.Name]
	switch what.Name {
	case "transient", "transient_discounted":
		return p.attachTransient(t, what)
	case "fundamental_period", "fundamental_served":
		if what.Type == 0 && p.system.types > 1 || what.Phase == 0 && p.system.phases > 1 {
			return errors.New("a fundamental period needs its first type, and its phase if there are several; busy_period is an arbitrary one")
		}
		start, v, t.counted = opening{max(what.Type-1, 0), max(what.Phase-1, 0)}, periodServed, what.Counted-1
		if what.Name == "fundamental_period" {
			v = periodLength
		}
	case "customers", "queue", "busy_period_served":
		t.counted, t.phase = what.Type-1, what.Phase-1
	default:
		if !known {
			return fmt.Errorf("%s cannot be simulated", what.Name)
		}
		t.kind, t.phase = what.Type-1, what.Phase-1
	}
	probes := p.probesOf(start)
	probes[v] = append(probes[v], t)
	return nil
}

func (p *plan) probesOf(start opening) *probes {
	if known, ok := p.probes[start]; ok {
		return known
	}
	fresh := new(probes)
	p.probes[start] = fresh
	if p.system.source == nil {
		p.experiments = append(p.experiments, &departures{chain: p.system.chain, probes: fresh, start: start})
	} else {
		p.experiments = append(p.experiments, &queue{system: p.system, probes: fresh, start: start, idleShare: p.idleShare})
	}
	return fresh
}

func (p *plan) attachTransient(t *tally, what models.Selector) error {
	if what.Name == "transient_discounted" {
		if p.system.chain.discount == nil {
			return errors.New("the model has no discount; add start: {discount: r}")
		}
		p.experiments = append(p.experiments, &discounted{chain: p.system.chain, tally: t})
		return nil
	}
	if p.transient == nil {
		p.transient = &transient{chain: p.system.chain}
		p.experiments = append(p.experiments, p.transient)
	}
	p.transient.stops = append(p.transient.stops, stop{int64(what.Step), t})
	return nil
}

func (p *plan) scalar(m models.Measure) (reader, error) {
	switch m.Name {
	case "idle_probability":
		p.probesOf(opening{every, every})
		return func(spread float64) reading {
			return p.idleShare.estimate(spread, func(sum sums) float64 { return sum(0) / (sum(0) + sum(1)) }).probability()
		}, nil
	case "caudal":
		return unavailable("a spectral radius cannot be estimated by simulation"), nil
	}
	if p.stream == nil {
		p.stream = newStream(p.system)
		p.experiments = append(p.experiments, p.stream)
	}
	return p.stream.scalar(m)
}
