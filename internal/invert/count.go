package invert

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// A Count finds the distribution of a count from its PGF.
type Count struct {
	Source
	// Stable promises that the Taylor series at 0 is cheap and free of cancellation.
	Stable bool
	// Min and Max bound the count; Max is math.MaxInt64 if nothing does.
	Min, Max int64
	// Summands, if any, are sizes whose sums are exactly the values of the count.
	Summands []int

	masses  num.Vector // the Taylor series at 0, as far as it is known
	circles map[site]*circle
}

const (
	// mostMasses is the longest Taylor series that is worth its quadratic cost.
	mostMasses = 1024
	// leastLevel gives small counts one circle, of 32 nodes.
	leastLevel level = 8
)

// Describe takes over what is known of the distribution d, whose PGF is that of the count.
func (c *Count) Describe(d law.Count) {
	least, greatest, bounded := law.Bounds(d)
	if n, ok := least.Int(); ok {
		c.Min = int64(n)
	}
	if n, ok := greatest.Int(); ok && bounded {
		c.Max = int64(n)
	}
	if radius, known := law.Radius(d, c.precision()); known {
		c.Rate = func() (num.Number, error) {
			if radius.IsInf() {
				return radius, nil
			}
			return radius.Log(), nil
		}
		c.Stable, c.Unbounded = true, !bounded && !radius.IsInf()
		c.Moments.Varies = c.Unbounded
	}
	c.Fence = func() num.Number { return law.Fence(d, c.precision()) }
}

func (c *Count) bounded() bool { return c.Max != math.MaxInt64 }

func (c *Count) open(ctx context.Context) (*plane, error) {
	if c.bounded() {
		c.Rate = func() (num.Number, error) { return c.precision().Inf(), nil }
	}
	return c.Source.open(ctx)
}

// Decay returns the limit of -ln P(X > n) / n.
func (c *Count) Decay(ctx context.Context) (num.Estimate, error) {
	if _, err := c.open(ctx); err != nil {
		return num.Estimate{}, err
	}
	return c.Source.Decay(ctx)
}

// PMF returns P(X = n).
func (c *Count) PMF(ctx context.Context, n int64) (num.Estimate, error) {
	at := num.Rat(new(big.Rat).SetInt64(n))
	known := len(c.Summands) > 0
	if known && !isSum(n, c.Summands) {
		return none(c.precision(), lower).probability(false)
	}
	r, err := c.readAt(ctx, at, density)
	switch {
	case err != nil || known:
	case r.lost():
		r, err = c.lostMass(ctx, at.At(c.precision()), r)
	case c.Rate == nil && n < mostMasses && r.bits() < aliasBits(c.precision())/2:
		r = c.sharpened(int(n), r)
	}
	if err != nil {
		return num.Estimate{}, err
	}
	if !r.value.IsZero() && r.value.Log2() < leastExponent {
		return num.Estimate{}, errTooSmall
	}
	return r.probability(known)
}

// CDF returns P(X <= x).
func (c *Count) CDF(ctx context.Context, x num.Exact) (num.Estimate, error) {
	return c.cdf(c.readAt(ctx, x, probability))
}

// Tail returns P(X > x).
func (c *Count) Tail(ctx context.Context, x num.Exact) (num.Estimate, error) {
	r, err := c.readAt(ctx, x, probability)
	if err != nil {
		return num.Estimate{}, err
	}
	return c.tail(ctx, r)
}

// Transform returns E x^X.
func (c *Count) Transform(ctx context.Context, x num.Exact) (num.Estimate, error) {
	p, one := c.precision(), num.Int(1)
	switch {
	case x.IsZero():
		return c.PMF(ctx, 0)
	case x.Cmp(one) == 0:
		return num.Estimate{Value: p.Int(1), Exact: true}, nil
	case x.Cmp(one) < 0 && x.Cmp(one.Neg()) >= 0:
		return c.transformAt(x.At(p), p.Inf(), -1)
	}
	if _, err := c.open(ctx); err != nil {
		return num.Estimate{}, err
	}
	radius := c.rate.value
	if !radius.IsInf() {
		radius = radius.Exp()
	}
	if x.Sign() < 0 && x.At(p).Neg().Mul(p.Int(1).Ldexp(-p.Bits()/2).AddInt(1)).Cmp(radius) >= 0 {
		return num.Estimate{}, spec.Invalid("", "the generating function does not converge at %v: its radius is %.10g; "+
			"ask for a point inside", x, radius.BigFloat())
	}
	return c.transformAt(x.At(p), radius, -1)
}

// readAt is read at the whole part of x.
func (c *Count) readAt(ctx context.Context, x num.Exact, what quantity) (reading, error) {
	const roomBits = 8
	p := c.precision()
	n := floor(x)
	switch {
	case n.Sign() < 0:
		return none(p, lower), nil
	case n.BitLen() > p.Bits()-roomBits && !c.bounded():
		if pl, err := c.open(ctx); err != nil || !pl.decay.IsInf() && pl.pastRange(ctx, x.At(p)) {
			return reading{}, cmp.Or[error](err, rangeError{upper, errTooSmall})
		}
		return reading{}, fmt.Errorf("the count has more bits than the numbers: %w", num.ErrPrecision)
	}
	return c.read(ctx, p.Rat(new(big.Rat).SetInt(n)), what)
}

// floor returns the whole part of x.
func floor(x num.Exact) *big.Int {
	if r, ok := x.Rat(); ok {
		return new(big.Int).Div(r.Num(), r.Denom())
	}
	p := num.Bits(64 + int(max(0, x.At(num.Bits(64)).Log2())))
	nearest, _ := x.At(p).Add(p.Ratio(1, 2)).Floor().BigFloat().Int(nil)
	if x.Cmp(num.Rat(new(big.Rat).SetInt(nearest))) < 0 {
		nearest.Sub(nearest, big.NewInt(1))
	}
	return nearest
}

// read returns a probability or the mass at the whole number n.
func (c *Count) read(ctx context.Context, n num.Number, what quantity) (reading, error) {
	p, from := c.precision(), n
	if what == probability {
		from = n.AddInt(1)
	}
	switch {
	case n.Cmp(p.Int(int(c.Min))) < 0:
		return none(p, lower), nil
	case c.bounded() && from.Cmp(p.Int(int(c.Max))) > 0:
		return none(p, upper), nil
	}
	if c.Stable && n.Float64() < mostMasses {
		if r, ok := c.fromMasses(int(n.Float64()), what); ok {
			return r, ctx.Err()
		}
	}
	pl, err := c.open(ctx)
	if err != nil {
		return reading{}, err
	}
	if from.IsZero() {
		from = p.Int(1) // the bound on a tail leaves out the mass at 0
	}
	at, err := pl.choose(ctx, max(leastLevel, levelOf(n.AddInt(1))), n, from)
	if err != nil {
		return reading{}, err
	}
	if math.IsInf(at.height, -1) {
		return c.outside(ctx, at.side)
	}
	circle, err := c.circleAt(ctx, at.site)
	if err != nil {
		return reading{}, err
	}
	r := circle.read(at.height, what, n)
	if !r.value.IsFinite() {
		return r, errOverflow
	}
	r.faint = at.outweighed
	if what == density {
		r.faint = r.bits() < 1 && !circle.inHole(at.height, n)
	}
	return r, nil
}

func (c *Count) circleAt(ctx context.Context, at site) (*circle, error) {
	if known := c.circles[at]; known != nil {
		return known, nil
	}
	kept := 0
	for _, known := range c.circles {
		kept += known.nodes()
	}
	if c.circles == nil || kept > mostKeptNodes {
		c.circles, c.plane.sites = map[site]*circle{}, nil
	}
	made, err := newCircle(ctx, c.plane, at)
	if err == nil {
		c.circles[at], c.plane.sites = made, append(c.plane.sites, at)
	}
	return made, err
}
