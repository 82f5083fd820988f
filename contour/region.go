package contour

import (
	"fmt"
	"slices"

	"github.com/qmoments/qmoments/num"
)

// A Region is a disc or a rectangle of the complex plane. Its numbers are taken as exact.
type Region struct {
	center, radius num.Number // of a disc
	bounds         box
	round          bool
	closed         bool
}

// A box is a rectangle with sides parallel to the axes.
type box struct{ x0, x1, y0, y1 num.Number }

// Circle returns the disc with the given center and radius.
func Circle(center, radius num.Number) Region {
	x, y := center.Re(), center.Im()
	bounds := box{x.Sub(radius), x.Add(radius), y.Sub(radius), y.Add(radius)}
	return Region{center: center, radius: radius, bounds: bounds, round: true}
}

// Rectangle returns the region x0 < Re z < x1, y0 < Im z < y1.
func Rectangle(x0, x1, y0, y1 num.Number) Region { return Region{bounds: box{x0, x1, y0, y1}} }

// Closed returns the region with its edge: a zero there counts as inside, and is no error.
// The function must then be analytic a little beyond the edge.
func (r Region) Closed() Region {
	r.closed = true
	return r
}

// Disc returns the center and radius of the region, if it is a disc.
func (r Region) Disc() (center, radius num.Number, ok bool) { return r.center, r.radius, r.round }

// Bounds returns the smallest rectangle that holds the region.
func (r Region) Bounds() (x0, x1, y0, y1 num.Number) {
	return r.bounds.x0, r.bounds.x1, r.bounds.y0, r.bounds.y1
}

func (r Region) check() error {
	b := r.bounds
	for _, x := range []num.Number{b.x0, b.x1, b.y0, b.y1} {
		if !x.IsFinite() || !x.IsReal() {
			return fmt.Errorf("%w: a radius or a side must be a finite real number", ErrRegion)
		}
	}
	switch {
	case r.round && r.radius.Sign() <= 0:
		return fmt.Errorf("%w: the radius must be positive", ErrRegion)
	case !r.round && (b.x0.Cmp(b.x1) >= 0 || b.y0.Cmp(b.y1) >= 0):
		return fmt.Errorf("%w: a rectangle needs x0 < x1 and y0 < y1", ErrRegion)
	}
	return nil
}

func (r Region) middle(p num.Precision) num.Number {
	if r.round {
		return p.Round(r.center)
	}
	b := r.bounds
	return num.Complex(p.Round(b.x0).Add(b.x1), p.Round(b.y0).Add(b.y1)).Ldexp(-1)
}

// sides returns the width and the height.
func (r Region) sides(p num.Precision) (width, height num.Number) {
	if r.round {
		return p.Round(r.radius).Ldexp(1), p.Round(r.radius).Ldexp(1)
	}
	b := r.bounds
	return p.Round(b.x1.Sub(b.x0)), p.Round(b.y1.Sub(b.y0))
}

// narrowest is the binary logarithm of the shorter side.
func (r Region) narrowest() float64 {
	width, height := r.sides(num.Bits(64))
	return min(width.Log2(), height.Log2())
}

// depth is the number of leading bits that tell nothing about a point's place in the region.
func (r Region) depth() int {
	p := num.Bits(64)
	width, height := r.sides(p)
	return int(max(r.middle(p).Log2(), width.Log2(), height.Log2()) - r.narrowest())
}

// widened returns the region with a margin of about 2^-bits of its shorter side.
func (r Region) widened(bits int) Region {
	const irregular = 0.7390851332
	p := r.bounds.x0.Precision().Raised(bits + r.depth())
	margin := p.Float(irregular).Ldexp(int(r.narrowest()) - bits)
	if r.round {
		return Circle(p.Round(r.center), margin.Add(r.radius))
	}
	b := r.bounds
	return Rectangle(margin.Neg().Add(b.x0), margin.Add(b.x1), margin.Neg().Add(b.y0), margin.Add(b.y1))
}

// clearance returns how far z is inside the region, which is negative outside, and the binary
// logarithm of the numbers that this is the difference of.
func (r Region) clearance(z num.Number) (distance num.Number, scale float64) {
	if r.round {
		return z.Sub(r.center).Abs().Sub(r.radius).Neg(), max(r.radius.Log2(), z.Log2())
	}
	b := r.bounds
	gaps := []num.Number{z.Re().Sub(b.x0), z.Re().Sub(b.x1).Neg(), z.Im().Sub(b.y0), z.Im().Sub(b.y1).Neg()}
	return slices.MinFunc(gaps, num.Number.Cmp), z.Log2()
}
