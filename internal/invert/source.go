package invert

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/qmoments/qmoments/internal/moments"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// An Inverse gives the distribution of a time.
type Inverse interface {
	CDF(context.Context, num.Exact) (num.Estimate, error)
	Tail(context.Context, num.Exact) (num.Estimate, error)
	PDF(context.Context, num.Exact) (num.Estimate, error)
	Quantile(context.Context, num.Exact) (num.Estimate, error)
	Transform(context.Context, num.Exact) (num.Estimate, error)
	Decay(context.Context) (num.Estimate, error)
}

// A Source is what times and counts have in common: a transform and its region of convergence.
type Source struct {
	// Moments holds the transform and its precision.
	Moments *moments.Table
	// Rate gives the decay rate. If it is nil, the rate is searched for.
	Rate func() (num.Number, error)
	// Fence, if not nil, gives a decay rate, or for a count a radius, at which the search may stop.
	Fence func() num.Number
	// Unbounded promises that every tail is positive, unless the variable is 0.
	Unbounded bool

	rate  reading
	plane *plane
}

// mostKeptNodes bounds the memory of the nodes that a variable remembers.
const mostKeptNodes = 1 << 19

func (v *Source) precision() num.Precision { return v.Moments.Precision }

// value returns the transform at a point of its own variable, s or z.
func (v *Source) value(at num.Number) (num.Number, error) {
	f := v.Moments.Transform(series.Constant(at, 0))
	return f.Value(), f.Err()
}

// open finds the region of convergence, once.
func (v *Source) open(ctx context.Context) (*plane, error) {
	if v.plane != nil {
		return v.plane, nil
	}
	rate, err := v.findRate(ctx)
	if err != nil {
		return nil, err
	}
	p := v.precision()
	v.rate, v.plane = rate, &plane{p: p, f: v.value, decay: rate.value, lattice: v.Moments.Count}
	if v.Rate == nil && !rate.exact() {
		v.plane.decay = rate.value.Sub(p.Int(1).Ldexp(int(rate.err)))
	}
	if v.Moments.Count {
		v.plane.f = func(s num.Number) (num.Number, error) { return v.value(s.Neg().Exp()) }
	}
	return v.plane, nil
}

func (v *Source) findRate(ctx context.Context) (reading, error) {
	p := v.precision()
	if v.Rate != nil {
		rate, err := v.Rate()
		switch {
		case err != nil:
			return reading{}, err
		case rate.IsZero() || rate.IsInf():
			return reading{value: p.Round(rate), err: math.Inf(-1)}, nil
		case rate.Sign() <= 0:
			return reading{}, fmt.Errorf("the decay rate is lost in rounding: %w", num.ErrPrecision)
		}
		return rounded(upper, p.Round(rate.Re())), nil
	}
	fence := p.Inf()
	if v.Fence != nil {
		if fence = v.Fence(); v.Moments.Count && !fence.IsInf() {
			fence = fence.AddInt(-1)
		}
	}
	r, err := firstSingularity(ctx, p, fence, func(x num.Number, order int) series.Series {
		u := series.Variable(x, order)
		if v.Moments.Count {
			return v.Moments.Transform(u.Plus(p.Int(1)))
		}
		return v.Moments.Transform(series.Variable(x.Neg(), order)).Compose(u.Neg())
	})
	if err == nil && v.Moments.Count && !r.exact() {
		r.value, r.err = r.value.Log1p(), r.err-r.value.AddInt(1).Log2()
	}
	return r, err
}

// Decay returns the limit of -ln P(X > x) / x.
func (v *Source) Decay(ctx context.Context) (num.Estimate, error) {
	if _, err := v.open(ctx); err != nil {
		return num.Estimate{}, err
	}
	e := num.Estimate{Value: v.rate.value, Exact: v.rate.exact(), Positive: !v.rate.value.IsZero()}
	if v.Rate == nil && !e.Exact {
		e.MaxBits, e.Why = int(max(1, v.rate.bits())), "the transform's first singularity cannot be located more closely"
	}
	return e, nil
}

// outside is the reading at a point that the saddle search has put outside the support. For an
// unbounded variable, that search has only run out of range.
func (v *Source) outside(ctx context.Context, of side) (reading, error) {
	if of == upper && v.positive(ctx) {
		return reading{}, v.plane.outOfRange(upper)
	}
	return none(v.precision(), of), nil
}

// positive reports whether every tail is known to be above 0.
func (v *Source) positive(ctx context.Context) bool {
	if !v.Unbounded && (v.plane == nil || v.rate.value.IsInf()) {
		return false
	}
	mean, err := v.Moments.Moment(ctx, 1)
	return err != nil || !mean.Value.IsZero()
}

// cdf reports the lower side of a reading. It is 1 to any precision if the tail is out of range.
func (v *Source) cdf(r reading, err error) (num.Estimate, error) {
	if tiny := (rangeError{}); errors.As(err, &tiny) && tiny.side == upper {
		r, err = rounded(lower, v.precision().Int(1)), nil
	}
	if err != nil {
		return num.Estimate{}, err
	}
	return r.on(lower).probability(false)
}

// tail reports the upper side of a reading.
func (v *Source) tail(ctx context.Context, r reading) (num.Estimate, error) {
	r = r.on(upper)
	return r.probability(r.bits() < 1 && v.positive(ctx))
}

// transformAt returns the transform at a real point x of its own variable. edge is where it stops
// converging, and inward is 1 or -1: the direction from there to the origin.
func (v *Source) transformAt(x, edge num.Number, inward int) (num.Estimate, error) {
	p := v.precision()
	room := x.Abs().AddInt(1)
	if edge.IsFinite() {
		room = x.Sub(edge).MulInt(inward)
		if blur := max(v.rate.err-v.rate.value.Log2(), -0.75*float64(p.Bits())); room.Log2() < edge.Log2()+blur+2 {
			return v.transformAtEdge(edge, inward)
		}
	}
	if room.Sign() < 0 {
		return num.Estimate{Value: p.Inf(), Exact: true}, nil
	}
	if room.Log2() > x.Log2() {
		room = x.Abs()
	}
	// Just off the axis the real part is the same to second order, also at a removable singularity.
	beside, err := v.value(num.Complex(x, room.Ldexp(-p.Bits()/3)))
	if err != nil {
		return num.Estimate{}, err
	}
	e := num.Estimate{Value: beside.Re(), Positive: !v.Moments.Count || x.Sign() > 0}
	if on, err := v.value(x); err == nil && on.Sub(e.Value).Log2() < e.Value.Log2()-float64(p.Bits())/2 {
		e.Value = on.Re()
	}
	if p != num.Float64() && (e.Positive && beside.IsZero() || beside.IsInf()) && p.Bits() >= tieBits {
		return e, spec.Invalid("", "the transform there is beyond the limit of 1e±600000000; ask for a point nearer the origin")
	}
	return e, nil
}

// transformAtEdge is infinite at a pole, and may be finite at a branch point.
func (v *Source) transformAtEdge(edge num.Number, inward int) (num.Estimate, error) {
	p := v.precision()
	if err := mayTie(p, num.Exact{}); err != nil {
		return num.Estimate{}, err
	}
	r, err := limitAtInfinity(func(s num.Number) (num.Number, error) {
		return v.value(edge.Add(edge.Abs().Quo(s).MulInt(inward)))
	}, p.Int(1).Ldexp(int(min(v.rate.bits(), float64(p.Bits())))/2))
	switch {
	case err != nil && p.Bits() >= tieBits:
		// Only an essential singularity overflows.
		return num.Estimate{Value: p.Inf(), Exact: true}, ignoreOverflow(err)
	case err != nil:
		return num.Estimate{}, err
	}
	return r.estimate(true)
}
