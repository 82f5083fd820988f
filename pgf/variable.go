package pgf

import (
	"math"

	"github.com/qmoments/qmoments/internal/invert"
	"github.com/qmoments/qmoments/internal/moments"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// A Variable is a random count at one precision, known by its generating function. It remembers
// what it has computed, so only one goroutine may use it at a time.
type Variable struct {
	moments moments.Table
	count   invert.Count
}

// An Option tells a Variable something that is hard to read from its generating function.
type Option func(*Variable)

// NewVariable returns the count X whose generating function is E z^X.
//
// For moments, transform gets series.Variable(1, order) and returns as many orders: it extends z
// itself to divide through a removable singularity, and returns fewer only if the later moments
// are infinite. For the distribution it gets a series of low order, mostly 0, at other real or
// complex points. It need not cope with removable singularities there, nor with z = 0.
func NewVariable(p num.Precision, transform func(z series.Series) series.Series, options ...Option) *Variable {
	v := &Variable{moments: moments.Table{Precision: p, Transform: transform, Count: true}}
	v.count.Moments, v.count.Max = &v.moments, math.MaxInt64
	for _, option := range options {
		option(v)
	}
	return v
}

// Of returns a count with the distribution d.
func Of(p num.Precision, d Distribution) *Variable {
	v := NewVariable(p, d.PGF)
	v.count.Describe(d)
	return v
}

// WithDecay gives the limit of -ln P(X > n) / n: 0 for a heavy tail, and infinite for one that
// falls faster than any geometric. It promises that X is unbounded, and that the transform can be
// evaluated wherever |z| < exp(decay). Without it the rate is searched for along the real axis.
func WithDecay(decay func() (num.Number, error)) Option {
	return func(v *Variable) { v.count.Rate, v.count.Unbounded, v.moments.Varies = decay, true, true }
}

// WithMin promises that X is never below n.
func WithMin(n int64) Option { return func(v *Variable) { v.count.Min = n } }

// WithMax promises that X is never above n.
func WithMax(n int64) Option { return func(v *Variable) { v.count.Max = n } }

// WithSummands promises that the values of X are exactly the sums of one or more of the given
// sizes, which are positive and may repeat. A mass is then known to be 0 or not, however small.
func WithSummands(sizes ...int) Option { return func(v *Variable) { v.count.Summands = sizes } }

// Stable promises that the transform can be expanded at z = 0, cheaply and without cancellation.
// Probabilities are then read from that series.
func Stable() Option { return func(v *Variable) { v.count.Stable = true } }

// PGF returns the generating function at a series z, on the terms of NewVariable.
func (v *Variable) PGF(z series.Series) series.Series { return v.moments.Transform(z) }
