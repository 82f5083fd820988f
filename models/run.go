package models

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/qmoments/qmoments/internal/confirm"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// A ladder solves one model at rising precisions, each time from the solution before.
type ladder struct {
	model    Model
	info     Info
	solution Solution
	// tieBits is the least precision at which a tie counts: twice what shows the faintest part of the model.
	tieBits int
}

func (l *ladder) climb(p num.Precision) Solution {
	l.solution = l.model.At(p, l.solution)
	return l.solution
}

// run computes the open measures at one precision. The measures of one quantity come together,
// the most demanding first, so that its transform is expanded once and then let go.
func (l *ladder) run(ctx context.Context, p num.Precision, measures []Measure, open []int) ([]confirm.Outcome, error) {
	solution := l.climb(p)
	outcomes := make([]confirm.Outcome, len(open))
	var quantity Quantity
	var failure error
	var current *Selector
	for _, k := range agenda(measures, open) {
		measure := &measures[open[k]]
		if current == nil || *current != measure.Selector {
			current = &measure.Selector
			quantity, failure = l.quantity(ctx, p, solution, measure.Selector)
		}
		err := failure
		if err == nil {
			outcomes[k].Estimate, err = quantity.statistic(ctx, *measure)
		}
		if err == nil && outcomes[k].Tied && p.Bits() < l.tieBits {
			err = errTie
		}
		if outcomes[k].Err = err; err != nil && !errors.Is(err, num.ErrPrecision) {
			return nil, about(measure.Key, err)
		}
	}
	return outcomes, nil
}

var errTie = fmt.Errorf("the level is too close to one at which the answer jumps: %w", num.ErrPrecision)

// agenda returns the positions in open in the order in which to compute them.
func agenda(measures []Measure, open []int) []int {
	positions, orders := make([]int, len(open)), make([]int, len(open))
	for k, i := range open {
		positions[k], orders[k] = k, measures[i].order()
	}
	slices.SortStableFunc(positions, func(k, l int) int {
		a, b := &measures[open[k]], &measures[open[l]]
		if a.Selector != b.Selector {
			return cmp.Or(cmp.Compare(a.Name, b.Name), b.Step-a.Step, a.Type-b.Type, a.Counted-b.Counted, a.Phase-b.Phase)
		}
		if orders[k] != orders[l] {
			return orders[l] - orders[k]
		}
		return b.Arg.Cmp(a.Arg)
	})
	return positions
}

func (l *ladder) quantity(ctx context.Context, p num.Precision, solution Solution, what Selector) (Quantity, error) {
	switch {
	case what.Name != "load":
		return solution.Quantity(ctx, what)
	case l.info.InfiniteLoad:
		return EstimateOf(num.Estimate{Value: p.Inf(), Exact: true}), nil
	}
	return ScalarOf(l.info.Load.At(p)), nil
}

// about names the measure in a refusal that has no place of its own.
func about(key string, err error) error {
	var refusal *spec.Error
	if errors.As(err, &refusal) && refusal.Key == "" && refusal.File == "" {
		return spec.Invalid("", "measure %.80q: %s", key, refusal.Message)
	}
	return err
}

func (q Quantity) statistic(ctx context.Context, m Measure) (num.Estimate, error) {
	var v variable
	switch {
	case m.Stat == "probability" && q.probability == nil:
		return num.Estimate{}, spec.Invalid("", "there is no condition here; probability is that of the @TYPE or /PHASE on which a variable is conditional")
	case m.Stat == "probability":
		return num.Estimate{Value: *q.probability, Positive: true}, nil
	case m.Offer.Form == ScalarForm || m.Offer.Form == MeanForm:
		return q.scalar, nil
	case m.Offer.Form == TimeForm && q.time != nil:
		v = q.time
	case m.Offer.Form == CountForm && q.count != nil:
		v = q.count
	default:
		return num.Estimate{}, fmt.Errorf("the model's %s is not of the form that it offers", m.Name)
	}
	n, _ := m.Arg.Int()
	switch m.Stat {
	case "factorial":
		return q.count.Factorial(ctx, n)
	case "pmf":
		return q.count.PMF(ctx, int64(n))
	case "pdf":
		return q.time.PDF(ctx, m.Arg)
	}
	if f, ok := orderStatistics[m.Stat]; ok {
		return f(v, ctx, n)
	}
	if f, ok := pointStatistics[m.Stat]; ok {
		return f(v, ctx, m.Arg)
	}
	return plainStatistics[m.Stat](v, ctx)
}
