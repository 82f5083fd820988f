package mmap

import (
	"fmt"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// A succession is the Markov chain of the state just after each customer: the phase, in a block
// of N states for each rest of a batch that is still to come. Block 0 has no rest.
type succession struct {
	*solution
	size int
	// hold is (-D0)^-1, the time spent in each phase until the next batch.
	hold matrix.Matrix
	// before is the chain's stationary vector.
	before num.Vector
}

func (so *solution) succession() (*succession, error) {
	n, blocks := len(so.D0), 1
	for _, class := range so.Classes {
		blocks += len(class.Types) - 1
	}
	if n*blocks > 2*limits.Types {
		return nil, spec.Invalid("", "correlations of these batches need %d states, beyond the limit of %d", n*blocks, 2*limits.Types)
	}
	hold, err := so.d0.Neg().Inverse()
	if err != nil {
		return nil, err
	}
	su := &succession{solution: so, size: n * blocks, hold: hold, before: so.p.Vector(n * blocks)}
	perCustomer := so.phases.Scale(point(so.rate(arrivals{}).Inv()))
	su.walk(func(c, _, _, to int) {
		su.before.Slice(to, to+n).AddScaled(so.p.Int(1), so.through(perCustomer, c).Coef(0).Row(0))
	})
	return su, nil
}

// walk visits each customer of each class, with its type and the first states of the blocks
// before and after it.
func (su *succession) walk(visit func(c, k, from, to int)) {
	n, last := len(su.D0), 0
	for c, class := range su.Classes {
		from := 0
		for i, k := range class.Types {
			to := 0
			if i+1 < len(class.Types) {
				last += n
				to = last
			}
			visit(c, k, from, to)
			from = to
		}
	}
}

// step returns the transition matrix, weighted with weight(k) for the next customer's type and
// with the r-th power of the time until it comes, over r!.
func (su *succession) step(r int, weight func(k int) num.Number) matrix.Matrix {
	n := len(su.D0)
	step := matrix.New(su.p, su.size, su.size)
	su.walk(func(c, k, from, to int) {
		switch {
		case from == 0:
			first := su.Classes[c].FirstRow
			rows := step.Slice(first, first+su.rates[c].Rows(), to, to+n)
			step.SetBlock(first, to, rows.Add(su.rates[c].Scale(weight(k))))
		case r == 0:
			step.SetBlock(from, to, matrix.Identity(su.p, n).Scale(weight(k)))
		}
	})
	step.SetBlock(0, 0, su.hold.PowInt(r+1).Mul(step.Slice(0, n, 0, su.size)))
	return step
}

func (su *succession) expect(step matrix.Matrix) num.Number { return step.VecMul(su.before).Sum() }

func (su *succession) unit(int) num.Number { return su.p.Int(1) }

// serviceMoment returns the r-th moment of each type's service.
func (su *succession) serviceMoment(r int) (func(k int) num.Number, error) {
	f := su.services(series.Variable(su.p.Int(0), r))
	for _, transform := range f {
		if err := transform.Err(); err != nil {
			return nil, err
		}
		if transform.Order() < r {
			return nil, spec.Invalid("", "a service time has no finite moment of order %d, so the correlation is undefined", r)
		}
	}
	return func(k int) num.Number { return f[su.lawOf[k]].Coef(r).MulInt(r).Abs() }, nil
}

// A signal is a sequence with a value for each customer.
type signal struct {
	name string
	// step is the transition matrix weighted with the value, and square its second moment.
	step   matrix.Matrix
	square num.Number
}

func (su *succession) gaps() signal {
	return signal{"interarrival time", su.step(1, su.unit), su.expect(su.step(2, su.unit)).MulInt(2)}
}

// byType is a signal with the given mean and second moment for each type.
func (su *succession) byType(name string, mean, square func(k int) num.Number) signal {
	return signal{name, su.step(0, mean), su.expect(su.step(0, square))}
}

func (su *succession) variance(x signal) (num.Number, error) {
	const margin, deepBits = 24, 1000
	mean := su.expect(x.step)
	variance := x.square.Sub(mean.Mul(mean))
	switch {
	case variance.Sign() > 0 && variance.Log2() > x.square.Log2()-float64(su.p.Bits()-margin):
		return variance, nil
	case su.p.Bits() < deepBits+4*su.info.Bits:
		return variance, fmt.Errorf("the %s does not seem to vary: %w", x.name, num.ErrPrecision)
	}
	return variance, spec.Invalid("", "the %s does not vary, so the correlation is undefined", x.name)
}

// auto is the autocorrelation of x. Adan and Kulkarni (2003), Remark 2.1.
func (su *succession) auto(x signal, lag int) (num.Number, error) {
	variance, err := su.variance(x)
	if err != nil || lag == 0 {
		return su.p.Int(1), err
	}
	covariance, err := chain.Covariance(su.step(0, su.unit), su.before, x.step.VecMul(su.before), x.step.RowSums(), lag-1)
	return covariance.Quo(variance), err
}

// cross is the correlation of x and y, where joint is the mean of their product. Remark 2.2.
func (su *succession) cross(x, y signal, joint num.Number) (num.Number, error) {
	first, err := su.variance(x)
	if err != nil {
		return first, err
	}
	second, err := su.variance(y)
	if err != nil {
		return second, err
	}
	return joint.Sub(su.expect(x.step).Mul(su.expect(y.step))).Quo(first.Mul(second).Sqrt()), nil
}

// meanGaps is the signal of the mean time before a customer, given its type.
func (su *succession) meanGaps() signal {
	since := constantRow(su.hold.VecMul(su.phases.Coef(0).Row(0)), 0)
	gaps := su.p.Vector(len(su.Services))
	for c, class := range su.Classes {
		k := class.Types[0]
		gaps.Set(k, gaps.At(k).Add(su.flow(since, c, 0).Value().Quo(su.rate(arrivals{of: selection(k + 1)}))))
	}
	return su.byType("mean interarrival time of the types", gaps.At, squared(gaps.At))
}

func squared(f func(int) num.Number) func(int) num.Number {
	return func(k int) num.Number { return f(k).Mul(f(k)) }
}

func (su *succession) correlation(what models.Selector) (num.Number, error) {
	if what.Name == "interarrival_autocorrelation" {
		return su.auto(su.gaps(), what.Step)
	}
	mean, err := su.serviceMoment(1)
	if err != nil {
		return num.Number{}, err
	}
	joint := su.expect(su.step(1, mean))
	if what.Name == "cross_correlation_of_means" {
		return su.cross(su.meanGaps(), su.byType("mean service time of the types", mean, squared(mean)), joint)
	}
	square, err := su.serviceMoment(2)
	if err != nil {
		return num.Number{}, err
	}
	services := su.byType("service time", mean, square)
	if what.Name == "cross_correlation" {
		return su.cross(su.gaps(), services, joint)
	}
	return su.auto(services, what.Step)
}

func (so *solution) correlation(what models.Selector) (models.Quantity, error) {
	su, err := so.succession()
	if err != nil {
		return models.Quantity{}, err
	}
	value, err := su.correlation(what)
	return models.ScalarOf(value), err
}
