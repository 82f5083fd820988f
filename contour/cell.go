package contour

import (
	"math"

	"github.com/qmoments/qmoments/num"
)

// A cell is a part of a region, given by two ranges: fractions of the width and the height of a
// rectangle, or fractions of the radius and turns of the angle of a disc.
type cell struct {
	region         Region
	u0, u1, v0, v1 float64
	// shortest is the binary logarithm of the step below which a walk around the cell gives up.
	shortest float64
}

// wholeOf returns a region as a cell, whose edge may pass a zero at about 2^-bits of its size.
func wholeOf(r Region, bits int) cell {
	return cell{region: r, u1: 1, v1: 1, shortest: r.narrowest() - float64(bits)}
}

func (c cell) isRing() bool { return c.region.round && c.v1-c.v0 > 0.99 }

func (c cell) isDisc() bool { return c.region.round && c.u0 == 0 }

// sides returns the binary logarithms of the cell's extent along its two ranges.
func (c cell) sides() (u, v float64) {
	width, height := c.region.sides(num.Bits(64))
	u, v = width.Log2()+math.Log2(c.u1-c.u0), height.Log2()+math.Log2(c.v1-c.v0)
	if c.region.round {
		return u - 1, v + math.Log2(math.Pi*c.u1)
	}
	return u, v
}

// size is the binary logarithm of the cell's diameter, roughly.
func (c cell) size() float64 { return max(c.sides()) }

// depth is the number of bits that it takes to place the shortest step.
func (c cell) depth() int { return c.region.depth() + int(c.region.narrowest()-c.shortest) }

// point returns the point with the given coordinates.
func (c cell) point(u, v num.Number) num.Number {
	p, r := u.Precision(), c.region
	if r.round {
		return u.Mul(r.radius).Mul(num.Complex(p.Int(0), v.Mul(p.Pi()).Ldexp(1)).Exp()).Add(r.center)
	}
	between := func(t, a, b num.Number) num.Number { return t.Mul(b).Sub(t.AddInt(-1).Mul(a)) }
	return num.Complex(between(u, r.bounds.x0, r.bounds.x1), between(v, r.bounds.y0, r.bounds.y1))
}

func (c cell) middle(p num.Precision) num.Number {
	if c.isRing() {
		return c.region.middle(p)
	}
	return c.point(p.Float((c.u0+c.u1)/2), p.Float((c.v0+c.v1)/2))
}

func (c cell) contains(z num.Number) bool {
	p, r := z.Precision().Raised(c.depth()), c.region
	z = p.Round(z)
	if !r.round {
		low, high := c.point(p.Float(c.u0), p.Float(c.v0)), c.point(p.Float(c.u1), p.Float(c.v1))
		return z.IsFinite() && low.Cmp(z) <= 0 && z.Cmp(high) <= 0 && low.Im().Cmp(z.Im()) <= 0 && z.Im().Cmp(high.Im()) <= 0
	}
	w := z.Sub(r.center).Quo(r.radius)
	radius, turn := w.Abs(), num.Bits(64).Round(w).Arg().Float64()/(2*math.Pi)-c.v0
	return z.IsFinite() && radius.Cmp(p.Float(c.u0)) >= 0 && radius.Cmp(p.Float(c.u1)) <= 0 && turn-math.Floor(turn) <= c.v1-c.v0
}

// An edge is a path from at(0) to at(1), at constant speed.
type edge struct {
	at     func(t num.Number) num.Number
	length float64 // its binary logarithm
}

// edges returns the boundary, counterclockwise. A ring has a slit.
func (c cell) edges() []edge {
	along, across := c.sides()
	side := func(u0, v0, u1, v1, length float64) edge {
		return edge{length: length, at: func(t num.Number) num.Number {
			p := t.Precision()
			between := func(a, b float64) num.Number { return p.Float(b).Sub(p.Float(a)).Mul(t).Add(p.Float(a)) }
			return c.point(between(u0, u1), between(v0, v1))
		}}
	}
	outer := side(c.u1, c.v0, c.u1, c.v1, across)
	if c.isDisc() {
		return []edge{outer}
	}
	if c.region.round {
		across += math.Log2(c.u0 / c.u1)
	}
	return []edge{side(c.u0, c.v0, c.u1, c.v0, along), outer, side(c.u1, c.v1, c.u0, c.v1, along), side(c.u0, c.v1, c.u0, c.v0, across)}
}

// split cuts the cell in two at a fraction of its longer side. A disc becomes a disc and a ring.
// It reports false if the parts are too small for their coordinates.
func (c cell) split(fraction float64) (a, b cell, ok bool) {
	const finest, nearest = 0x1p-44, 24
	along, across := c.sides()
	// With other steps, a walk must still get past whatever the last one did.
	c.shortest = min(c.shortest-1, min(along, across)-nearest)
	if c.isRing() {
		c.v0, c.v1 = fraction, fraction+1
	}
	a, b = c, c
	if c.isDisc() || along > across {
		a.u1 = c.u0 + fraction*(c.u1-c.u0)
		b.u0 = a.u1
		return a, b, c.u1-c.u0 > finest*c.u1
	}
	a.v1 = c.v0 + fraction*(c.v1-c.v0)
	b.v0 = a.v1
	return a, b, c.v1-c.v0 > finest
}
