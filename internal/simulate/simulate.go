// Package simulate estimates the measures of a model by discrete-event simulation, as a second
// opinion on the solvers. It takes from them only a model's configuration and the parser of
// measures, and works in float64.
package simulate

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

const (
	// DefaultCustomers is the length of a run unless [Options] give another.
	DefaultCustomers = 1_000_000
	// DefaultConfidence is the level of the intervals unless [Options] give another.
	DefaultConfidence = 0.95

	// pollEvery is the number of events, times that of measures, between two looks at the context.
	pollEvery = 1 << 17

	minCustomers = 1000
	maxCustomers = 1_000_000_000_000_000
)

// Options describe a run. The zero value is a run of the default length with seed 0.
type Options struct {
	// Seed fixes the random numbers: equal options give equal results.
	Seed uint64
	// Customers is the number of customers that are observed.
	Customers int64
	// WarmUp is the number of customers before those; 0 stands for a tenth of Customers.
	WarmUp int64
	// Confidence is the level of the intervals, between 0 and 1.
	Confidence float64
	// Progress, if not nil, is told now and then which fraction of the work is done.
	Progress func(fraction float64)
}

// An Estimate is the simulated value of one measure.
type Estimate struct {
	// Key is the measure, as in the results of [models.Solve].
	Key string
	// Value lies in the confidence interval from Low to High, and has the standard error Error.
	Value, Low, High, Error float64
	// Why is empty, or tells why there is no estimate.
	Why string
}

// A Result holds the estimates in the order of their measures.
type Result struct {
	Estimates []Estimate
	// Warnings tell of signs that the run was too short for its intervals to hold.
	Warnings []string
}

func (o Options) complete() (Options, error) {
	o.Customers, o.Confidence = cmp.Or(o.Customers, DefaultCustomers), cmp.Or(o.Confidence, DefaultConfidence)
	o.WarmUp = cmp.Or(o.WarmUp, o.Customers/10)
	switch {
	case o.Customers < minCustomers:
		return o, spec.Invalid("", "%d customers are too few for a confidence interval; simulate at least %d", o.Customers, minCustomers)
	case o.WarmUp < 0:
		return o, spec.Invalid("", "a warm-up of %d customers is negative; give a positive number", o.WarmUp)
	case max(o.Customers, o.WarmUp) > maxCustomers:
		return o, spec.Invalid("", "%d customers are beyond the limit of %d", max(o.Customers, o.WarmUp), int64(maxCustomers))
	case !(o.Confidence > 0 && o.Confidence < 1):
		return o, spec.Invalid("", "%v is no confidence level; give one between 0 and 1, such as 0.95", o.Confidence)
	}
	return o, nil
}

// Run simulates a model and estimates the measures; with none, the model's summary. A measure that
// simulation cannot estimate is no error: its [Estimate] says why.
func Run(ctx context.Context, model models.Model, measures []string, options Options) (*Result, error) {
	options, err := options.complete()
	if err != nil {
		return nil, err
	}
	parsed, err := models.Measures(model, measures)
	if err != nil {
		return nil, err
	}
	if err := checkStable(model.Info(), parsed); err != nil {
		return nil, err
	}
	sys, err := systemOf(model)
	if err != nil {
		return nil, err
	}
	p := newPlan(sys)
	readers := make([]reader, len(parsed))
	for i, measure := range parsed {
		if readers[i], err = p.add(measure); err != nil {
			return nil, spec.Invalid("", "measure %.80q: %v", measure.Key, err)
		}
	}
	r := &run{ctx: ctx, options: options, stride: pollEvery / len(parsed), experiments: len(p.experiments)}
	for _, e := range p.experiments {
		if e.perform(r); r.err != nil {
			return nil, r.err
		}
		r.finished++
	}
	return collect(parsed, readers, r), nil
}

func checkStable(info models.Info, measures []models.Measure) error {
	switch {
	case !slices.ContainsFunc(measures, func(m models.Measure) bool { return !m.Offer.Unstable }):
		return nil
	case info.InfiniteLoad:
		return &models.UnstableError{Load: "inf"}
	case info.Load.Cmp(num.Int(1)) >= 0:
		return &models.UnstableError{Load: strconv.FormatFloat(info.Load.Float64(), 'g', 15, 64)}
	}
	return nil
}

func collect(measures []models.Measure, readers []reader, r *run) *Result {
	result := &Result{Warnings: r.warnings}
	spread := studentQuantile(r.options.Confidence)
	var drifting []string
	for i, read := range readers {
		found := read(spread)
		found.Key = measures[i].Key
		if result.Estimates = append(result.Estimates, found.Estimate); found.drifts {
			drifting = append(drifting, found.Key)
		}
	}
	if len(drifting) > 0 {
		result.Warnings = append(result.Warnings, fmt.Sprintf(
			"successive batches of %s are correlated, so the intervals may be too narrow; simulate more customers", drifting[0]))
	}
	return result
}

// A run is what the experiments share: the options, the pace, and the first failure.
type run struct {
	ctx     context.Context
	options Options
	// batch is the batch that observations go to, from 1. The warm-up is batch 0.
	batch int
	// The context is polled when ticks, which counts down from stride, runs out.
	ticks, stride int
	err           error

	experiments, finished int
	warnings              []string
}

// random returns the stream of random numbers for one purpose, so that asking for one more
// measure does not change the others.
func (r *run) random(purpose uint64) *rand.Rand {
	const scramble = 0x9e3779b97f4a7c15
	return rand.New(rand.NewPCG((r.options.Seed+1)*scramble, (purpose+1)*scramble))
}

// alive reports whether to go on. It is called for every event.
func (r *run) alive() bool {
	if r.ticks--; r.ticks < 0 && r.err == nil {
		r.ticks, r.err = r.stride, r.ctx.Err()
	}
	return r.err == nil
}

// inBatches calls work for the warm-up and for each batch, with the number of customers that it
// should take.
func (r *run) inBatches(work func(customers int64)) {
	for r.batch = 0; r.batch <= batches && r.err == nil; r.batch++ {
		if r.batch == 0 {
			work(r.options.WarmUp)
		} else {
			work((r.options.Customers + batches - 1) / batches)
		}
		if r.options.Progress != nil {
			r.options.Progress((float64(r.finished) + float64(r.batch)/batches) / float64(r.experiments))
		}
	}
}

// checkPeriods warns of a run that has seen too few busy periods to forget how it began.
func (r *run) checkPeriods(periods int64) {
	if periods < 10*batches {
		r.warnings = append(r.warnings, fmt.Sprintf(
			"the run saw too few busy periods (%d), so the estimates may be far off; simulate more customers", periods))
	}
}
