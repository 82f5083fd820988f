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
	if !s.infiniteLoad && s.load.Add(share).Cmp(num.Int(1)) <= 0 || s.start.Customers >= n {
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

// An interpolant is the real polynomial with given values at the nodes of a circle. It finds its
// coefficients as they are needed, which is few of them far inside.
type interpolant struct {
	circle
	rotated  num.Vector // the values over node^len(coefs)
	inverses num.Vector // 1/node
	coefs    []num.Number
}

func (c circle) interpolate(values num.Vector) *interpolant {
	inverses := matrix.Row(c.nodes).Conj().Flat().Scale(c.radius.PowInt(-2))
	return &interpolant{circle: c, rotated: values, inverses: inverses}
}

// at returns the polynomial at a z inside the circle.
func (f *interpolant) at(z series.Series) series.Series {
	needed := float64(f.precision.Bits()*(z.Order()+1))/(f.radius.Log2()-z.Value().Log2()) + float64(z.Order()+2)
	terms := int(min(needed, float64(2*f.nodes.Len())))
	for len(f.coefs) < terms {
		f.coefs = append(f.coefs, f.rotated.Sum().Re().QuoInt(f.nodes.Len()))
		f.rotated = f.rotated.Mul(f.inverses)
	}
	return series.Polynomial(num.VectorOf(f.coefs[:terms]...), z)
}
