package semimarkov

import (
	"context"
	"errors"
	"math"
	"math/bits"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// A circle has M equidistant nodes around 0, none of them real. Only those in the upper half are
// kept: at the others, real functions take the conjugate values.
type circle struct {
	radius    num.Number
	nodes     num.Vector
	precision num.Precision
}

// circleFor returns the circle on which a sweep up to departure n keeps the bits of the solution.
//
// The mean over the nodes adds to v(0) the probability of level M, times radius^M. Relative to the
// radius w at which Chernoff's bound on an empty system is least, that is below (radius/w)^M. Each
// departure then magnifies an error by the Perron root of A(z)/z, more on a smaller circle. The
// radius allows half as many bits again for this, and M covers both.
func (s *solution) circleFor(ctx context.Context, n int) (circle, error) {
	rough := num.Bits(64)
	spare := s.p.Bits()/2 + 2*bits.Len(uint(n))
	aliasing := float64(s.p.Bits()+spare) * math.Ln2
	fewest := float64(16 + 2*s.types())
	base, err := s.chernoffDepth(ctx, rough, n)
	if err != nil {
		return circle{}, err
	}
	least, err := s.growth(base.Neg())
	if err != nil {
		return circle{}, err
	}
	allowed := least.Add(rough.Float(float64(s.p.Bits()/2) * math.Ln2 / float64(n)))
	depth := aliasing / fewest
	for range 200 {
		growth, err := s.growth(base.Add(rough.Float(depth)).Neg())
		if err != nil {
			return circle{}, err
		}
		// As A(z) falls with z, the growth is at most the depth.
		if growth.Cmp(allowed) <= 0 || depth <= allowed.Sub(least).Float64() {
			break
		}
		depth *= 0.9
	}
	c := circle{precision: s.p.Raised(spare)}
	c.radius = c.precision.Round(base.Add(rough.Float(depth)).Neg().Exp())
	half := int(math.Ceil(aliasing / depth / 2))
	c.nodes = c.precision.Vector(half)
	for k := range half {
		c.nodes.Set(k, c.precision.RootOfUnity(2*k+1, 4*half).Mul(c.radius))
	}
	return c, nil
}

// chernoffDepth returns -ln w for the w <= 1 that makes w^x_0 (A(w)/w)^n least. Any w would give
// the probabilities of an empty system, but this one gives the tiny ones their relative accuracy.
func (s *solution) chernoffDepth(ctx context.Context, p num.Precision, n int) (num.Number, error) {
	const deepest = 40
	share := num.Ratio(s.start.Customers, n)
	if !s.infiniteLoad && s.load.Add(share).Cmp(num.Int(1)) <= 0 {
		return p.Int(0), nil
	}
	at, _, err := chain.ConvexMinimum(ctx, func(t num.Number) (num.Number, error) {
		growth, err := s.growth(t.Neg())
		return growth.Sub(t.Mul(share.At(p))), err
	}, s.meanBatch.At(p).Inv(), p.Int(deepest))
	if errors.Is(err, num.ErrPrecision) {
		return p.Int(0), nil // the minimum is too near w = 1 to be seen
	}
	return at, err
}

// interpolate returns, at a z inside the circle, the real polynomial with the given values at the
// nodes: (1 + (z/radius)^M) times the mean of value × node/(node - z). A node and its conjugate
// make one fraction.
func (c circle) interpolate(values num.Vector) func(z series.Series) series.Series {
	size := c.radius.Mul(c.radius)
	level, slope := matrix.Row(values).Re().Flat().Scale(size), matrix.Row(values.Mul(c.nodes)).Re().Flat().Neg()
	across := matrix.Row(c.nodes).Re().Flat().Scale(c.precision.Int(-2))
	return func(z series.Series) series.Series {
		square, total := z.Mul(z).Plus(size), z.Constant(c.precision.Int(0))
		for k := range c.nodes.Len() {
			total = total.Add(z.Scale(slope.At(k)).Plus(level.At(k)).Div(square.Add(z.Scale(across.At(k)))))
		}
		cycle := plus(z.Scale(c.radius.Inv()).PowInt(2*c.nodes.Len()), 1)
		return total.Mul(cycle).Scale(c.precision.Ratio(1, c.nodes.Len()))
	}
}
