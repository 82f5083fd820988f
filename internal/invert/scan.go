package invert

import (
	"context"
	"math"

	"github.com/qmoments/qmoments/num"
)

// A scanner looks along the line through a saddle for the places that a cut-off sum must not miss.
// If a polynomial fits the transform on a panel of length L, there is no singularity within L/2,
// and that band of frequencies adds about exp(-Lx/2) to the answer at x.
type scanner struct {
	plane *plane
	side  side
	rule  rule
	// floor is log2 of the least area under the transform that matters.
	floor float64
	// panels is the number of panels that may still be tried.
	panels int
	// reached is the frequency at which the last panel began.
	reached num.Number

	nodes  []num.Number // Chebyshev points in (0, 1)
	checks []num.Vector // give the last Chebyshev coefficients from the values there
}

// A rough is a short panel that no polynomial fits.
type rough struct {
	from, to num.Number // frequencies
	area     float64    // log2 of a bound on the area under the transform
}

// newScanner returns a scanner for a transform whose inverse is bounded by 2^size.
func newScanner(pl *plane, of side, r rule, size float64, points, panels int) *scanner {
	const lastCoefficients = 3
	p := pl.p
	sc := &scanner{plane: pl, side: of, rule: r, floor: size - aliasBits(p) - 8, panels: panels}
	cosines := make([]num.Number, 4*points)
	for k, turn, root := 0, p.Int(1), p.RootOfUnity(1, 4*points); k < len(cosines); k, turn = k+1, turn.Mul(root) {
		cosines[k] = turn.Re()
	}
	for j := range points {
		sc.nodes = append(sc.nodes, cosines[2*j+1].AddInt(1).Ldexp(-1))
	}
	for k := points - lastCoefficients; k < points; k++ {
		check := p.Vector(points)
		for j := range points {
			check.Set(j, cosines[k*(2*j+1)%len(cosines)].QuoInt(points))
		}
		sc.checks = append(sc.checks, check)
	}
	return sc
}

// scan passes the rough panels between two frequencies to visit, in rising order, until it returns
// false. It reports whether it got to the end.
func (sc *scanner) scan(ctx context.Context, from, to num.Number, visit func(rough) bool) (bool, error) {
	const closingBits, mostOverdrawn = 2.5, 400
	shortest := sc.plane.p.Float(1.5 * (aliasBits(sc.plane.p) + 10)).Quo(sc.rule.half)
	length, longest := from.MulInt(3), math.Inf(-1)
	var ahead approach
	for grow := true; from.Cmp(to) < 0; {
		sc.reached = from
		// A scan that is closing in on something must not give up and leave it unreported.
		closing := length.Log2() < longest-closingBits && sc.panels > -mostOverdrawn
		if sc.panels--; sc.panels < 0 && !closing {
			return false, nil
		}
		if length.Cmp(shortest) < 0 {
			length = shortest
		}
		smooth, area, err := sc.fits(ctx, from, length)
		switch {
		case err != nil:
			return false, err
		case !smooth && length.Cmp(shortest) > 0:
			length, grow = length.Ldexp(-1), false
			continue
		case !smooth && !visit(rough{from, from.Add(length), area}):
			return false, nil
		}
		from, longest = from.Add(length), max(longest, length.Log2())
		if smooth {
			length = length.Ldexp(ahead.next(!grow))
		}
		if grow = true; length.Cmp(from.MulInt(3)) > 0 {
			length = from.MulInt(3)
		}
		if rest := to.Sub(from); sc.plane.lattice && length.Cmp(rest) > 0 {
			length = rest
		}
	}
	return true, nil
}

// An approach chooses the length of each panel. On the way to a singularity every panel fits only
// once it is halved; when that has become the rule, most are halved without trying.
type approach struct{ halvings, foreseen int }

// next returns log2 of the next length over that of a panel that fitted, perhaps after halving.
func (a *approach) next(halved bool) int {
	const rule, untried = 3, 4
	if halved {
		if a.halvings, a.foreseen = a.halvings+1, 0; a.halvings < rule {
			return 0
		}
	} else if a.foreseen == 0 || a.foreseen > untried {
		*a = approach{}
		return 2
	}
	if a.foreseen++; a.foreseen > untried {
		return 0
	}
	return -1
}

// fits reports whether the transform is smooth on a panel, or too small there to matter.
func (sc *scanner) fits(ctx context.Context, from, length num.Number) (smooth bool, area float64, err error) {
	// The Chebyshev coefficients fall by 2.4 each if the nearest singularity is half a panel away.
	const bitsPerPoint = 1.26
	pl := sc.plane
	values := pl.p.Vector(len(sc.nodes))
	var s, f num.Number
	for j, node := range sc.nodes {
		s = num.Complex(sc.rule.saddle, from.Add(length.Mul(node)))
		if f, err = pl.at(ctx, s); err != nil {
			return false, 0, err
		}
		values.Set(j, pl.cumulative(sc.side, s, f))
	}
	rest := math.Inf(-1)
	for _, check := range sc.checks {
		rest = max(rest, check.Dot(values).Log2())
	}
	area = values.Log2() + length.Log2()
	if rest <= max(values.Log2()-bitsPerPoint*float64(len(sc.nodes)-len(sc.checks)), sc.floor-length.Log2()) {
		return true, area, nil
	}
	noise, err := pl.noise(ctx, s, f, length.Ldexp(-8))
	return rest <= noise+noiseMargin/2-pl.divisor(s).Log2(), area, err
}
