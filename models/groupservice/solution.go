package groupservice

import (
	"context"
	"fmt"

	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// A solution is a model at one precision. Its parts are computed when they are first needed.
type solution struct {
	model            *Model
	p                num.Precision
	previous, levels *levels
	virtual          *virtualWait
}

func (s *solution) stationary(ctx context.Context) (*levels, error) {
	if s.levels == nil {
		heavy := s.model.info.Load.Float64() > 0.5
		x, err := solveLevels(ctx, s.model.parameters(s.p), heavy, s.previous)
		if err != nil {
			return nil, err
		}
		s.levels, s.previous = x, nil
	}
	return s.levels, nil
}

// Quantity implements [models.Solution].
func (s *solution) Quantity(ctx context.Context, what models.Selector) (models.Quantity, error) {
	switch what.Name {
	case "arrival_rate":
		return positiveScalar(s.model.rate.At(s.p)), nil
	case "interarrival_autocorrelation":
		return s.autocorrelation(what.Step)
	}
	x, err := s.stationary(ctx)
	if err != nil {
		return models.Quantity{}, err
	}
	switch what.Name {
	case "idle_probability":
		return positiveScalar(x.idle.Sum()), nil
	case "caudal":
		eta, err := x.caudal()
		return positiveScalar(eta), err
	case "busy_cycle":
		return positiveScalar(x.openings().Sum().Inv()), nil
	case "group_size":
		return models.CountOf(x.groupSize()), nil
	case "arrivals_per_service":
		v, _, err := x.arrivalsPerService().variable(func() (num.Number, error) { return x.serviceRadius(x.largest()) })
		return models.CountOf(v), err
	case "idle_period":
		idle := x.idlePeriod()
		return timeOf(idle.transform, x.openings().Sum(), s.p.Int(0), idle.generator), nil
	case "busy_period", "busy_period_served":
		return s.busyPeriod(ctx, x, what.Name == "busy_period_served")
	}
	return s.observed(x, what)
}

func positiveScalar(x num.Number) models.Quantity {
	return models.EstimateOf(num.Estimate{Value: x, Positive: true})
}

// observed returns a variable that may be conditional on the arrival phase: what is seen at an
// arbitrary time, or by the arriving or the departing customers.
func (s *solution) observed(x *levels, what models.Selector) (models.Quantity, error) {
	mask := x.ones(x.phases())
	if what.Phase > 0 {
		mask = s.p.Vector(x.phases())
		mask.Set(what.Phase-1, s.p.Int(1))
	}
	looks, allLooks := mask, s.p.Int(1)
	switch what.Name {
	case "queue", "customers", "workload":
	case "customers_at_departure":
		allLooks = s.model.rate.At(s.p)
	default:
		if what.Phase > 0 && s.model.arrivals.rates[what.Phase-1].IsZero() {
			return models.Quantity{}, spec.Invalid("", "nobody arrives from phase %d, whose row of D1 is 0; choose a phase with arrivals", what.Phase)
		}
		looks, allLooks = mask.Mul(x.d1.RowSums()), s.model.rate.At(s.p)
	}
	quantity, mass, err := s.seen(x, what.Name, mask, looks)
	if err == nil && what.Phase > 0 {
		quantity = quantity.Given(mass.Quo(allLooks))
	}
	return quantity, err
}

// seen returns what an observer finds who looks at the rate looks[k] in arrival phase k, and how
// often it looks.
func (s *solution) seen(x *levels, name string, mask, looks num.Vector) (models.Quantity, num.Number, error) {
	var c census
	switch name {
	case "wait", "batch_wait", "workload", "sojourn":
		return s.waited(x, name == "sojourn", mask, looks)
	case "queue":
		c = watch(looks, nobody)
	case "customers", "customers_at_arrival", "customers_at_batch_arrival":
		c = watch(looks, everybody)
	case "customers_at_departure":
		c = departures(looks)
	default:
		return models.Quantity{}, num.Number{}, fmt.Errorf("groupservice: no quantity %q", name)
	}
	v, mass, err := x.count(c).variable(x.caudal)
	return models.CountOf(v), mass, err
}

func (s *solution) waited(x *levels, served bool, mask, looks num.Vector) (models.Quantity, num.Number, error) {
	if s.virtual == nil {
		w, err := x.virtualWait()
		if err != nil {
			return models.Quantity{}, num.Number{}, err
		}
		s.virtual = w
	}
	atOnce, wait := x.idle.Dot(looks), s.virtual.seenBy(looks)
	later := wait.transform(series.Constant(s.p.Int(0), 0))
	if err := later.Err(); err != nil {
		return models.Quantity{}, num.Number{}, err
	}
	mass := atOnce.Add(later.Value())
	if served {
		return timeOf(x.sojourn(s.virtual, s.model.times, mask).transform, mass, s.p.Int(0), wait.generator), mass, nil
	}
	return timeOf(wait.transform, mass, atOnce, wait.generator), mass, nil
}

// timeOf makes a random time from a measure with the given mass: an atom at 0, and the transform
// of a density that decays like the exponential of the generator.
func timeOf(density func(series.Series) series.Series, mass, atom num.Number, generator arrow) models.Quantity {
	transform := func(s series.Series) series.Series { return density(s).Plus(atom).Scale(mass.Inv()) }
	return models.TimeOf(lst.NewVariable(mass.Precision(), transform,
		lst.WithAtom(func() (num.Number, error) { return atom.Quo(mass), nil }),
		lst.WithDecay(func() (num.Number, error) { return decayOf(generator.diagonal...) })))
}

// busyPeriod works with more bits in heavy traffic. Its equation is not shifted, so near the origin
// it loses those of 1 - load, and an inversion would take the noise for structure.
func (s *solution) busyPeriod(ctx context.Context, x *levels, served bool) (models.Quantity, error) {
	const tolerated = 16
	lost := -int(num.Int(1).Sub(s.model.info.Load).At(num.Bits(64)).Log2())
	if lost > tolerated && s.p != num.Float64() {
		var err error
		if x, err = solveLevels(ctx, s.model.parameters(s.p.Raised(lost)), true, x); err != nil {
			return models.Quantity{}, err
		}
	}
	period := busyPeriod{x, served}
	transform := func(at series.Series) series.Series { return period.transform(ctx, at) }
	decay := func() (num.Number, error) {
		rate, err := period.decay(ctx)
		return s.p.Round(rate), err
	}
	if served {
		return models.CountOf(pgf.NewVariable(s.p, transform, pgf.Stable(), pgf.WithMin(1), pgf.WithDecay(decay))), nil
	}
	never := func() (num.Number, error) { return s.p.Int(0), nil }
	return models.TimeOf(lst.NewVariable(s.p, transform, lst.WithAtom(never), lst.WithDecay(decay))), nil
}

// arrivalPhases is δ of (1).
func (s *solution) arrivalPhases() (num.Vector, error) {
	return matrix.FromExact(s.p, s.model.arrivals.generator).Stationary()
}

// autocorrelation is that of the interarrival times: with N = -D0⁻¹, P = N D1 and φ = δ D1/λ,
// the covariance at lag n is φ N (P - e φ)ⁿ N e, and φ N = δ/λ.
func (s *solution) autocorrelation(lag int) (models.Quantity, error) {
	a := s.model.arrivals
	if lag == 0 {
		return models.EstimateOf(num.Estimate{Value: s.p.Int(1), Exact: true}), nil
	}
	if len(a.restart) == 1 {
		return models.EstimateOf(num.Estimate{Value: s.p.Int(0), Exact: true}), nil
	}
	delta, err := s.arrivalPhases()
	if err != nil {
		return models.Quantity{}, err
	}
	n, err := matrix.FromExact(s.p, a.d0).Neg().Inverse()
	if err != nil {
		return models.Quantity{}, err
	}
	d1, mean := matrix.FromExact(s.p, a.d1), s.model.rate.At(s.p).Inv()
	first, means := delta.Scale(mean), n.RowSums()
	memory := n.Mul(d1).Sub(matrix.Ones(s.p, d1.Rows(), 1).Mul(matrix.Row(d1.VecMul(first))))
	variance := first.Dot(means).MulInt(2).Sub(mean.Mul(mean))
	return models.ScalarOf(first.Dot(memory.PowInt(lag).MulVec(means)).Quo(variance)), nil
}
