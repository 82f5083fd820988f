package mmap

import (
	"context"

	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// workload returns the row V(s) of the workload's LST in each phase, from V(s) K(s) = s y and the
// LSTs f of the distinct services. He (1996), (31); Adan and Kulkarni (2003), (4). At s = 0 this is
// their recursion (11)-(15), and it costs one order.
func (so *solution) workload(s series.Series, f []series.Series) series.Matrix {
	kernel, right := so.pencil(s, so.work(f)), constantRow(so.idle, s.Order()).Scale(s)
	if s.Value().IsZero() {
		return kernel.SolveLeftSingular(right)
	}
	return kernel.SolveLeft(right)
}

// An expansion is V at s = 0, for the order that was asked.
type expansion struct {
	v     series.Matrix
	asked int
}

// sharedWorkload is workload for the statistics, which all ask for the same series at 0.
func (so *solution) sharedWorkload(s series.Series, f []series.Series) series.Matrix {
	if !s.Value().IsZero() || s.Coef(1).Cmp(so.p.Int(1)) != 0 {
		return so.workload(s, f)
	}
	if s.Order() > so.moments.asked {
		so.moments = expansion{so.workload(s.Truncate(s.Order()-1), f), s.Order()}
	}
	return so.moments.v
}

// workloadIn is the workload given phase j, or for j = 0 in any phase.
func (so *solution) workloadIn(ctx context.Context, j int) models.Quantity {
	weight := entry(*so.phases, j).Value()
	quantity := so.timeOf(ctx, func(s series.Series, f []series.Series) series.Series {
		return entry(so.sharedWorkload(s, f), j).Scale(weight.Inv())
	})
	return given(quantity, j > 0, weight)
}

func (so *solution) timeOf(ctx context.Context, transform func(series.Series, []series.Series) series.Series) models.Quantity {
	return models.TimeOf(lst.Composed(so.p, so.laws, transform, so.timeOptions(ctx, so.workloadDecay)...))
}

func given(q models.Quantity, conditional bool, probability num.Number) models.Quantity {
	if conditional {
		return q.Given(probability)
	}
	return q
}

// arrivals are the customers over which a variable is averaged.
type arrivals struct {
	of selection
	// phase, unless 0, is the phase just before they come.
	phase int
	// firstOnly takes only the first customer of each batch.
	firstOnly bool
}

func (a arrivals) conditional() bool { return a.of > 0 || a.phase > 0 }

// An extent says whether a customer's own service is part of its stay.
type extent bool

const (
	untilService   extent = false
	untilDeparture extent = true
)

// sum adds up, over the arrivals, what the row v shows them times the product of factor(k) over
// those who are ahead in their batch, and themselves if the extent says so. He (1996), (52).
func (so *solution) sum(a arrivals, v series.Matrix, factor func(k int) series.Series, stay extent) series.Series {
	if err := v.Err(); err != nil {
		return series.Failed(err)
	}
	total := series.Constant(so.p.Int(0), v.Order())
	for c, class := range so.Classes {
		types := class.Types
		if a.firstOnly {
			types = types[:1]
		}
		if a.of.among(types) == 0 {
			continue
		}
		ahead := so.flow(v, c, a.phase)
		for i, k := range types {
			after := ahead
			if i+1 < len(types) || stay == untilDeparture {
				after = ahead.Mul(factor(k))
			}
			if a.of.has(k) && stay == untilDeparture {
				total = total.Add(after)
			} else if a.of.has(k) {
				total = total.Add(ahead)
			}
			ahead = after
		}
	}
	return total
}

// rate is the number of the arrivals per unit time. He (1996), (2).
func (so *solution) rate(a arrivals) num.Number {
	return so.sum(a, *so.phases, func(int) series.Series { return point(so.p.Int(1)) }, untilService).Value()
}

// share returns the rate of the arrivals, and their probability among all.
func (so *solution) share(a arrivals) (rate, probability num.Number, err error) {
	if rate = so.rate(a); rate.IsZero() {
		return rate, rate, spec.Invalid("", "no such customer arrives from phase %d, so the condition has probability 0; choose another phase", a.phase)
	}
	return rate, rate.Quo(so.rate(arrivals{firstOnly: a.firstOnly})), nil
}

// delay is the wait or the sojourn time of the arrivals. He (1996), (45) and (46).
func (so *solution) delay(ctx context.Context, a arrivals, stay extent) (models.Quantity, error) {
	rate, probability, err := so.share(a)
	if err != nil {
		return models.Quantity{}, err
	}
	quantity := so.timeOf(ctx, func(s series.Series, f []series.Series) series.Series {
		service := func(k int) series.Series { return f[so.lawOf[k]] }
		return so.sum(a, so.sharedWorkload(s, f), service, stay).Scale(rate.Inv())
	})
	return given(quantity, a.conditional(), probability), nil
}

// idleStarts is the rate at which idle periods start in each phase, y (-D0). He (1996), (25).
func (so *solution) idleStarts() num.Vector { return so.d0.Neg().VecMul(so.idle) }

// idlePeriod is phase-type, with the generator D0.
func (so *solution) idlePeriod() models.Quantity {
	starts, exits := so.idleStarts(), matrix.Column(so.d0.Neg().RowSums())
	starts = starts.Scale(starts.Sum().Inv())
	transform := func(s series.Series) series.Series {
		resolvent := series.ConstantMatrix(so.d0.Neg(), s.Order()).AddDiagonal(s)
		return resolvent.SolveLeft(constantRow(starts, s.Order())).MulConst(exits).At(0, 0)
	}
	return models.TimeOf(lst.NewVariable(so.p, transform, lst.WithDecay(so.idleDecay),
		lst.WithAtom(func() (num.Number, error) { return so.p.Int(0), nil })))
}
