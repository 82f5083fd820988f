package law

import (
	"slices"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/formula"
	"github.com/qmoments/qmoments/num"
)

// rational is a transform that is a quotient of polynomials, in lowest terms. Both are 1 at the origin.
type rational struct {
	above, below polynomial
	poles        polynomial // has the zeros of below, each once
	origin       int
}

// rationalOf recognises a rational formula that is small enough for exact algebra.
func rationalOf(f *formula.Function, origin int) (r rational, ok bool) {
	const mostPoles = 48
	above, below, ok := f.Rational()
	r = rational{above: polynomial(above).trimmed(), below: polynomial(below).trimmed(), origin: origin}
	if !ok || len(r.above) == 0 || len(r.below) == 0 {
		return r, false
	}
	r.poles = r.below
	if len(r.below) > 1 {
		if (!r.above.isRational() || !r.below.isRational()) && len(r.above)+len(r.below) > 8 {
			return r, false
		}
		common, ok := gcd(r.above, r.below)
		if !ok {
			return r, false
		}
		r.above, _ = r.above.divide(common)
		r.below, _ = r.below.divide(common)
		if common, ok = gcd(r.below, r.below.derivative()); !ok {
			return r, false
		}
		r.poles, _ = r.below.divide(common)
	}
	x := num.Int(origin)
	r.above, r.below = r.above.over(r.above.at(x)), r.below.over(r.below.at(x))
	return r, len(r.poles)-1 <= mostPoles
}

// describe adds what is known exactly about a rational transform, and refuses one whose poles or
// coefficients no distribution can have.
func (r rational) describe(t *Traits) error {
	x := num.Int(r.origin)
	t.Mean = r.above.derivative().at(x).Sub(r.below.derivative().at(x)).Mul(num.Int(2*r.origin - 1))
	t.Edge = Entire
	if len(r.poles) > 1 {
		t.Edge = Cached(func(p num.Precision) num.Number { edge, _ := r.edge(p); return edge })
		if _, err := r.edge(num.Bits(128)); err != nil {
			return err
		}
	}
	if r.origin == 1 {
		return r.describeCount(t)
	}
	if len(r.above) > len(r.below) {
		return notATransform("it grows without bound with s")
	}
	t.Atom, t.Bounded, t.LooseMin = Zero, len(r.below) == 1, false
	if last := len(r.below) - 1; len(r.above) == len(r.below) {
		t.Atom = r.above[last].Quo(r.below[last]).At
	}
	return nil
}

func (r rational) describeCount(t *Traits) error {
	above, below := RoundedAll(r.above), RoundedAll(r.below)
	t.Degree = max(len(r.above), len(r.below)) - 1
	t.Fraction = func(p num.Precision) (num.Vector, num.Vector) { return above(p).Clone(), below(p).Clone() }
	t.Min, t.LooseMin = num.Int(slices.IndexFunc(r.above, func(c num.Exact) bool { return !c.IsZero() })), false
	if t.Bounded = len(r.below) == 1; !t.Bounded {
		return nil
	}
	t.Max = num.Int(t.Degree)
	if k := slices.IndexFunc(r.above, func(c num.Exact) bool { return c.Sign() < 0 }); k >= 0 {
		return notATransform("P(X = %d) would be %v, a negative probability", k, r.above[k])
	}
	return nil
}

// edge returns the decay rate or the radius that the dominant pole sets. By Pringsheim's theorem
// that pole is real, or else the probabilities change sign far out.
func (r rational) edge(p num.Precision) (num.Number, error) {
	work := p.Raised(64 + 2*chain.Bits(r.poles))
	poles, err := r.poles.roots(work)
	if err != nil {
		return p.NaN(), nil //nolint:nilerr // NaN says that the edge is unknown
	}
	nearest, nearestOnAxis := work.Inf(), work.Inf()
	for i := range poles.Len() {
		pole := poles.At(i)
		distance := pole.Re().Neg()
		if r.origin == 1 {
			distance = pole.Abs()
		}
		if distance.Cmp(nearest) < 0 {
			nearest = distance
		}
		if pole.IsReal() && (r.origin == 0 || pole.Sign() > 0) && distance.Cmp(nearestOnAxis) < 0 {
			nearestOnAxis = distance
		}
	}
	switch {
	case nearest.AddInt(-r.origin).Sign() <= 0:
		return p.NaN(), notATransform("it has a pole where every transform is finite, %s", [...]string{"at Re s >= 0", "at |z| <= 1"}[r.origin])
	case nearestOnAxis.IsInf() || nearestOnAxis.Sub(nearest).Log2() > nearest.Log2()-float64(p.Bits()):
		return p.NaN(), notATransform("its dominant poles make the tail oscillate, which takes a negative probability")
	}
	return p.Round(nearestOnAxis), nil
}
