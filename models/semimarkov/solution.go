package semimarkov

import (
	"context"
	"fmt"
	"strings"

	"github.com/qmoments/qmoments/internal/solvent"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// A solution is the model at one precision, with what its quantities share.
type solution struct {
	*Model
	p       num.Precision
	rounded map[num.Precision]matrix.Matrix
	// pi is π. Finding it can fail only in float64, and then failure is set.
	pi      num.Vector
	failure error

	// passage holds G. Until it is solved for, warm may hold G at a lower precision.
	passage, warm *solvent.Solvent
	g             *num.Vector

	waitSeries delays      // the longest expansion at s = 0 so far
	room       *num.Number // the radius from roomAroundTypes
	sizes      *batchSizes
	transient  transient
}

// At returns the solution at precision p.
func (m *Model) At(p num.Precision, previous models.Solution) models.Solution {
	s := &solution{Model: m, p: p, rounded: map[num.Precision]matrix.Matrix{}, sizes: &batchSizes{batch: m.batch, p: p}}
	if before, ok := previous.(*solution); ok && before.Model == m {
		if s.warm = before.passage; s.warm == nil {
			s.warm = before.warm
		}
	}
	s.pi, s.failure = s.probabilities(p).Stationary()
	return s
}

// probabilities returns P. The search for G asks for it at several precisions.
func (s *solution) probabilities(p num.Precision) matrix.Matrix {
	m, ok := s.rounded[p]
	if !ok {
		m = matrix.FromExact(p, s.transitions)
		s.rounded[p] = m
	}
	return m
}

// slack returns 1 - ρ.
func (s *solution) slack() num.Number { return s.idle.At(s.p) }

// everyType stands in for the index of a type where none is singled out.
const everyType = -1

// Quantity returns the variable or the scalar that the selector names.
func (s *solution) Quantity(ctx context.Context, what models.Selector) (models.Quantity, error) {
	if s.failure != nil {
		return models.Quantity{}, s.failure
	}
	k := what.Type - 1
	if k == everyType && strings.HasPrefix(what.Name, "fundamental_") {
		if s.types() > 1 {
			return models.Quantity{}, spec.Invalid("", "a fundamental period needs the type of its first service, as in %s@1; busy_period is an arbitrary one", what.Name)
		}
		k = 0
	}
	switch what.Name {
	case "wait":
		return s.wait(ctx, k, false)
	case "sojourn":
		return s.wait(ctx, k, true)
	case "workload", "batch_wait":
		return s.workload(ctx)
	case "customers", "customers_at_batch_arrival":
		return s.present(ctx, k, true)
	case "queue":
		return s.present(ctx, k, false)
	case "customers_at_departure":
		return s.leftBehind(ctx, what.Phase-1)
	case "customers_at_arrival":
		return s.found(ctx, k)
	case "arrivals_per_service":
		return s.arrivalsPerService(ctx, k), nil
	case "transient":
		return s.afterDeparture(ctx, what.Step)
	case "transient_discounted":
		return s.discounted(ctx)
	case "busy_period":
		return s.periodLength(ctx, busyPeriod)
	case "fundamental_period":
		return s.periodLength(ctx, period{k})
	case "busy_period_served":
		return s.periodServed(ctx, busyPeriod, k)
	case "fundamental_served":
		return s.periodServed(ctx, period{k}, what.Counted-1)
	case "busy_cycle":
		return s.busyCycle(ctx)
	case "idle_period":
		return s.idlePeriod()
	}
	return s.scalar(ctx, what)
}

func (s *solution) scalar(ctx context.Context, what models.Selector) (models.Quantity, error) {
	switch what.Name {
	case "idle_probability":
		return models.EstimateOf(num.Estimate{Value: s.slack(), Positive: true}), nil
	case "arrival_rate":
		rate := s.rate.Mul(s.meanBatch).At(s.p)
		if what.Type > 0 {
			rate = rate.Mul(s.pi.At(what.Type - 1))
		}
		return models.EstimateOf(num.Estimate{Value: rate, Positive: true}), nil
	case "service_autocorrelation":
		return s.serviceAutocorrelation(what.Step)
	case "interarrival_autocorrelation":
		return s.interarrivalAutocorrelation(ctx, what.Step)
	case "cross_correlation":
		return s.crossCorrelation()
	}
	return models.Quantity{}, fmt.Errorf("%s has no measure %s", s.kind, what.Name)
}

// given marks q as conditional on type k, if one is singled out.
func (s *solution) given(k int, q models.Quantity) models.Quantity {
	if k == everyType {
		return q
	}
	return q.Given(s.pi.At(k))
}

// conditional turns a row of joint transforms, one for each type, into the transform given type k.
func (s *solution) conditional(joint series.Matrix, k int) series.Series {
	if k == everyType {
		return joint.Sum()
	}
	return joint.At(0, k).Scale(s.pi.At(k).Inv())
}

// scaledRow returns the series f v, for a constant row v.
func scaledRow(v num.Vector, f series.Series) series.Matrix {
	return series.Combine([]series.Series{f}, []matrix.Matrix{matrix.Row(v.Round(f.Precision()))})
}

// plus returns f + n.
func plus(f series.Series, n int) series.Series { return f.Plus(f.Precision().Int(n)) }

func isOne(x num.Number) bool { return x.AddInt(-1).IsZero() }
