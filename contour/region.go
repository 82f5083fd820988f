package contour

import (
	"fmt"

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
