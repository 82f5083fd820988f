// Package mmap solves the queue BMMAP[K]/G[K]/1 of He (1996), which the kinds marked and
// markov-dependent are forms of.
//
// Arrivals come in classes: class c is a transition of rate matrix D_c that brings a list of
// customers, whose services have together the LST F_c. The kernel is
//
//	K(s) = sI + D0 + Σ D_c F_c(s).
//
// Its N zeros in Re s ≥ 0 are the eigenvalues of -Q, where Q generates the arrival phase with the
// busy periods cut out. A row function R(s) = ∫ dR(x) exp(-sx) "at a matrix" X is ∫ dR(x) exp(-Xx).
package mmap

import (
	"slices"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
)

// Offers lists the quantities of every such queue.
var Offers = models.Standard(
	"wait@k/j", "sojourn@k/j", "batch_wait/j", "workload/j",
	"customers@k/j", "queue@k/j", "customers_at_departure@k/j", "customers_at_arrival@k/j",
	"customers_at_batch_arrival/j", "arrivals_per_service@k",
	"busy_period", "busy_period_served@k", "fundamental_period@k/j", "fundamental_served@k,l/j",
	"idle_period", "busy_cycle", "load", "arrival_rate@k", "idle_probability",
	"service_autocorrelation:n", "interarrival_autocorrelation:n", "cross_correlation", "cross_correlation_of_means",
)

// A Class is one kind of arrival.
type Class struct {
	// Rates holds the rows of D_c from FirstRow on; all other rows are 0.
	Rates    [][]num.Exact
	FirstRow int
	// Types are its customers, from 0, in order of service.
	Types []int
}

// Parameters describe a queue. They have been validated.
type Parameters struct {
	// Generator is D0 + Σ D_c.
	D0, Generator [][]num.Exact
	Classes       []Class
	// Services has a distribution for each type.
	Services []lst.Distribution
}

// A Queue is a model without its file format.
type Queue struct {
	Parameters
	info models.Info
	// laws are the distinct services, and lawOf[k] is that of type k.
	laws  []lst.Distribution
	lawOf []int
	// outflow[c] is the vector D_c e.
	outflow [][]num.Exact
	// slack is 1 - load, and fastest the largest rate of leaving a phase.
	slack, fastest num.Exact
}

// New returns the queue. info holds what only the kind knows: its name, types, notes and summary.
func New(parameters Parameters, info models.Info) *Queue {
	q := &Queue{Parameters: parameters, info: info}
	q.laws, q.lawOf = distinct(q.Services)
	q.info.Offers, q.info.Phases = Offers, len(q.D0)
	q.info.Bits = max(info.Bits, chain.Bits(q.D0...))
	for i := range q.D0 {
		if rate := q.D0[i][i].Neg(); rate.Cmp(q.fastest) > 0 {
			q.fastest = rate
		}
	}
	for _, class := range q.Classes {
		outflow := make([]num.Exact, len(q.D0))
		for i, row := range class.Rates {
			outflow[class.FirstRow+i] = chain.Sum(row)
		}
		q.outflow = append(q.outflow, outflow)
		q.info.Bits = max(q.info.Bits, chain.Bits(class.Rates...))
	}
	for _, service := range q.laws {
		q.info.Bits = max(q.info.Bits, law.Bits(service))
		q.info.Notes = append(q.info.Notes, law.Notes(service)...)
	}
	q.info.Load, q.info.InfiniteLoad = q.load()
	q.slack = num.Int(1).Sub(q.info.Load)
	return q
}

// load is θ Σ D_c e times the mean work of class c. He (1996), (40).
func (q *Queue) load() (load num.Exact, infinite bool) {
	means := make([]num.Exact, len(q.laws))
	for i, service := range q.laws {
		mean, finite := lst.Mean(service)
		if !finite {
			return num.Exact{}, true
		}
		means[i] = mean
	}
	inflow := make([]num.Exact, len(q.D0))
	for c, class := range q.Classes {
		var work num.Exact
		for _, k := range class.Types {
			work = work.Add(means[q.lawOf[k]])
		}
		for i, rate := range q.outflow[c] {
			inflow[i] = inflow[i].Add(rate.Mul(work))
		}
	}
	return chain.Mean(q.Generator, inflow), false
}

func distinct(services []lst.Distribution) (laws []lst.Distribution, index []int) {
	var keys []string
	for _, service := range services {
		key := law.Key(service)
		i := slices.Index(keys, key)
		if i < 0 || key == "" {
			i, keys, laws = len(laws), append(keys, key), append(laws, service)
		}
		index = append(index, i)
	}
	return laws, index
}

// Info implements [models.Model].
func (q *Queue) Info() models.Info { return q.info }

// At implements [models.Model].
func (q *Queue) At(p num.Precision, previous models.Solution) models.Solution {
	s := &solution{stream: q.rounded(p)}
	if before, ok := previous.(*solution); ok && before.Queue == q {
		s.start = before.zeros
	}
	return s
}
