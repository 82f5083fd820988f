package lst

import (
	"github.com/qmoments/qmoments/internal/invert"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/internal/moments"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
)

// A Variable is a random time at one precision, known by its transform. It remembers what it has
// computed, so only one goroutine may use it at a time.
type Variable struct {
	moments moments.Table
	time    invert.Time
	// inverse is time, or what stands in for it.
	inverse invert.Inverse
}

// An Option tells a Variable something that is hard to read from its transform.
type Option func(*Variable)

// NewVariable returns the time X whose transform is E exp(-sX).
//
// For moments, transform gets series.Variable(0, order) and returns as many orders: it extends s
// itself to divide through a removable singularity, and returns fewer only if the later moments
// are infinite. For the distribution it gets a series of low order, mostly 0, at other real or
// complex points. It need not cope with removable singularities there.
func NewVariable(p num.Precision, transform func(s series.Series) series.Series, options ...Option) *Variable {
	v := &Variable{moments: moments.Table{Precision: p, Transform: transform}}
	v.time.Moments, v.inverse = &v.moments, &v.time
	for _, option := range options {
		option(v)
	}
	return v
}

// spareOrders is what the arguments of a composed transform have beyond the order that is needed.
const spareOrders = 2

// Composed returns the time whose transform is a function of s and of the transforms f[i] of the
// parts, as a wait is of the service times. This lets the distribution be found accurately also
// where the parts put kinks and atoms in it.
//
// At s = 0, s and f have two more orders than are needed, to be spent on removable singularities.
// Elsewhere they have none to spare, and the f[i] may be other series than the parts' transforms,
// with s a constant: so transform must not evaluate the parts itself.
func Composed(p num.Precision, parts []Distribution, transform func(s series.Series, f []series.Series) series.Series, options ...Option) *Variable {
	v := NewVariable(p, func(s series.Series) series.Series {
		order := s.Order()
		if s.Value().IsZero() {
			s = s.Extend(spareOrders)
		}
		f := make([]series.Series, len(parts))
		for i, part := range parts {
			f[i] = part.LST(s)
		}
		result := transform(s, f)
		if result.Err() == nil && result.Order() > order {
			return result.Truncate(order)
		}
		return result
	}, options...)
	v.time.Compose = transform
	v.time.Parts = make([]law.Time, len(parts))
	for i, part := range parts {
		v.time.Parts[i] = part
	}
	return v
}

// Of returns a time with the distribution d.
func Of(p num.Precision, d Distribution) *Variable {
	v := NewVariable(p, d.LST)
	v.time.Describe(d)
	return v
}

// Lattice returns the time step × count, for a positive step. The count has the precision p.
func Lattice(p num.Precision, step num.Exact, count *pgf.Variable) *Variable {
	v := NewVariable(p, func(s series.Series) series.Series {
		z := s.Scale(step.At(p).Neg()).Exp()
		return count.PGF(series.Variable(z.Value(), z.Order())).Compose(z)
	})
	v.inverse = invert.Lattice{Precision: p, Step: step, Count: count}
	return v
}

// WithDecay gives the limit of -ln P(X > x) / x: 0 for a heavy tail, and infinite for one that
// falls faster than any exponential. It promises that X is unbounded, and that the transform can
// be evaluated wherever Re s > -decay. Without it the rate is searched for along the real axis.
func WithDecay(decay func() (num.Number, error)) Option {
	return func(v *Variable) { v.time.Rate, v.time.Unbounded, v.moments.Varies = decay, true, true }
}

// WithAtom gives P(X = 0), which is otherwise taken from the transform at very large s.
func WithAtom(atom func() (num.Number, error)) Option {
	return func(v *Variable) { v.time.Atom = atom }
}

// WithKinks says that the distribution has kinks or atoms beyond 0, and why. The reason is shown
// to the user where they cost digits. Composed variables do not need it.
func WithKinks(why string) Option {
	return func(v *Variable) { v.time.Kinks = why }
}

// WithSummands promises that X is a sum of one or more draws from the given distributions, as a busy
// period is of service times. Where no such sum can fall, the density is then known to be 0.
func WithSummands(summands ...Distribution) Option {
	return func(v *Variable) {
		for _, d := range summands {
			v.time.Summands = append(v.time.Summands, d)
		}
	}
}

// WithInputs names the times that X is made from. The inversion then looks for the fine steps that
// a constant or nearly constant one can leave far out. Composed variables do not need it.
func WithInputs(inputs ...Distribution) Option {
	return func(v *Variable) {
		for _, d := range inputs {
			v.time.Inputs = append(v.time.Inputs, d)
		}
	}
}

// LST returns the transform at a series s, on the terms of NewVariable.
func (v *Variable) LST(s series.Series) series.Series { return v.moments.Transform(s) }
