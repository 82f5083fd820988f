package solvent

import (
	"math"

	"github.com/qmoments/qmoments/num"
)

// A Region is the closed set in which a kernel is analytic and has its N zeros.
type Region struct {
	center, radius num.Number
	edge           num.Number // of a half plane
	half           bool
}

// Disc returns the region |z - center| <= radius. The zeros may crowd center + radius.
func Disc(center, radius num.Number) Region {
	return Region{center: center, radius: radius}
}

// HalfPlane returns the region Re s >= edge, for a kernel that grows no faster than |s| there.
// The zeros lie in the disc |s - center| <= radius, and may crowd the edge on many scales. For
// (s - shift)I + D0 + ..., the radius is the largest rate in D0 and the centre is shift + radius.
func HalfPlane(edge, center, radius num.Number) Region {
	return Region{center: center, radius: radius, edge: edge.Re(), half: true}
}

// scale is the size against which errors in the zeros are measured.
func (r Region) scale() float64 {
	return math.Max(r.radius.Log2(), r.center.Log2())
}

// depth is the distance of z from the edge, negative outside.
func (r Region) depth(z num.Number) num.Number {
	if r.half {
		return z.Re().Sub(r.edge)
	}
	return z.Sub(r.center).Abs().Sub(r.radius).Neg()
}

// clearance is the logarithm of the depth of z, or -Inf if z is not inside.
func (r Region) clearance(z num.Number) float64 {
	if depth := r.depth(z); depth.Sign() > 0 {
		return depth.Log2()
	}
	return math.Inf(-1)
}

// mirror reflects z in the edge.
func (r Region) mirror(z num.Number) num.Number {
	if r.half {
		return z.Sub(r.depth(z).Ldexp(1))
	}
	return z.Sub(r.center).Conj().Inv().Mul(r.radius).Mul(r.radius).Add(r.center)
}

// axis maps t in (0, Inf) onto the line through the region that starts where the zeros crowd
// and passes the centre near t = 1.
func (r Region) axis(t num.Number) num.Number {
	if r.half {
		p := t.Precision()
		return t.Mul(r.radius).Add(num.Complex(p.Round(r.edge), p.Round(r.center.Im())))
	}
	return t.Neg().AddInt(1).Quo(t.AddInt(1)).Mul(r.radius).Add(r.center)
}
