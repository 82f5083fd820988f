package batchrenewal

import (
	"context"
	"fmt"

	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
)

// A solution is the model at one precision. Its parts are computed when first needed.
type solution struct {
	*Model
	p num.Precision

	zeros        *zeroSet
	dominantBits int // to which this solution has found the dominant zero
	ladder       *ladder
}

// Quantity returns what the selector names.
func (s *solution) Quantity(ctx context.Context, what models.Selector) (models.Quantity, error) {
	switch what.Name {
	case "arrival_rate":
		return s.known(s.batchRate.Mul(s.meanBatch)), nil
	case "idle_probability":
		return s.known(num.Int(1).Sub(s.load)), nil
	case "service_autocorrelation":
		return s.uncorrelated(what.Step), nil
	case "interarrival_autocorrelation":
		return s.interarrivalAutocorrelation(ctx, what.Step)
	case "cross_correlation":
		_, err := s.interarrivalVariance()
		return s.uncorrelated(1), err
	case "customers", "queue", "workload":
		if s.load.IsZero() {
			return s.alwaysEmpty(what.Name)
		}
	}
	return s.stationaryQuantity(ctx, what.Name)
}

// stationaryQuantity returns a quantity that needs the zeros.
func (s *solution) stationaryQuantity(ctx context.Context, name string) (models.Quantity, error) {
	l, err := s.solveLadder(ctx)
	if err != nil {
		return models.Quantity{}, err
	}
	if l.underflows() && s.restsOnLadder(name) {
		return models.Quantity{}, errTooLight
	}
	t := s.newStationary(l)
	switch name {
	case "customers_at_batch_arrival":
		return s.count(t.atBatchArrival), nil
	case "customers_at_arrival", "customers_at_departure":
		return s.count(t.atArrival), nil
	case "batch_wait":
		return s.batchWait(t), nil
	case "wait":
		if s.largest == 1 {
			return s.batchWait(t), nil
		}
		return models.TimeOf(s.time(t.atArrival, t.empty.Mul(t.ahead.At(0)))), nil
	case "sojourn":
		return models.TimeOf(s.time(t.withArrival, s.p.Int(0))), nil
	case "customers":
		return s.count(t.customers), nil
	case "queue":
		return s.count(t.queue), nil
	case "workload":
		return models.TimeOf(s.time(t.customers, t.idle)), nil
	case "arrivals_per_service":
		return s.arrivalsPerService(ctx, l)
	case "idle_period":
		return s.idlePeriod(l), nil
	case "busy_period":
		return s.busyPeriod(ctx), nil
	case "busy_period_served":
		return s.busyPeriodServed(ctx), nil
	case "busy_cycle":
		// A cycle has 1/(1 - H(1)) batches on average.
		return models.EstimateOf(num.Estimate{Value: s.batchRate.At(s.p).Mul(l.empty).Inv(), Exact: s.load.IsZero()}), nil
	}
	return models.Quantity{}, fmt.Errorf("%s does not compute %s", kindName, name)
}

// restsOnLadder reports whether a quantity would be 0 if no batch ever found a customer.
func (m *Model) restsOnLadder(name string) bool {
	switch name {
	case "customers_at_batch_arrival", "batch_wait", "arrivals_per_service":
		return true
	case "customers_at_arrival", "customers_at_departure", "wait", "queue", "busy_period_served":
		return m.largest == 1
	}
	return false
}

// known returns a scalar that needs no solving.
func (s *solution) known(x num.Exact) models.Quantity {
	return models.EstimateOf(num.Estimate{Value: x.At(s.p), Exact: x.IsZero(), Positive: x.Sign() > 0})
}

func (s *solution) count(transform func(point) series.Series) models.Quantity {
	decay := s.p.Round(s.zeros.dominant.decay)
	return s.unbounded(func(z series.Series) series.Series { return transform(countPoint(z)) }, constant(decay))
}

// unbounded returns a count without a greatest value, whose probabilities are sums of positive terms.
func (s *solution) unbounded(transform func(series.Series) series.Series, decay func() (num.Number, error)) models.Quantity {
	return models.CountOf(pgf.NewVariable(s.p, func(z series.Series) series.Series {
		if !z.Value().IsZero() || z.Order() == 0 {
			return transform(z)
		}
		// Among any m values in a row, one is possible. If none is, they have underflowed, and
		// get the least positive size: that is refused as beyond the limit, where 0 would be printed.
		f := transform(z.Extend(s.largest))
		if f.Err() != nil {
			return f
		}
		masses := f.Truncate(z.Order()).Coefs()
		for n := f.Degree() + 1; n < masses.Len(); n++ {
			masses.Set(n, s.p.Int(1).Ldexp(leastExponent))
		}
		return series.New(masses)
	}, pgf.WithDecay(decay), pgf.Stable()))
}

// time returns the time that it takes to serve a count, which is 0 with the probability atom.
func (s *solution) time(transform func(point) series.Series, atom num.Number, options ...lst.Option) *lst.Variable {
	decay := s.rate(s.p).Mul(s.zeros.dominant.shortfall)
	return lst.NewVariable(s.p, func(x series.Series) series.Series { return transform(s.timePoint(x)) },
		append(options, lst.WithDecay(constant(decay)), lst.WithAtom(constant(atom)))...)
}

// batchWait is 0 but for a chance H(1), which in light traffic may be as small as exp(-1e9).
func (s *solution) batchWait(t *stationary) models.Quantity {
	positive := lst.WithPositivePart(t.heights.Sum(), s.time(t.atBusyArrival, s.p.Int(0)))
	return models.TimeOf(s.time(t.atBatchArrival, t.empty, positive))
}

func constant(x num.Number) func() (num.Number, error) {
	return func() (num.Number, error) { return x, nil }
}

// alwaysEmpty returns a quantity at an arbitrary time when the interarrival times have no finite
// mean, so that the system is empty all but a vanishing part of the time.
func (s *solution) alwaysEmpty(name string) (models.Quantity, error) {
	if name == "workload" {
		none, err := lst.Deterministic(num.Int(0))
		return models.TimeOf(lst.Of(s.p, none)), err
	}
	none, err := pgf.Fixed(0)
	return models.CountOf(pgf.Of(s.p, none)), err
}
