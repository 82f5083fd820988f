package formula

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// Fence returns the nearest singularity that it finds on the real axis, from the origin in the
// direction 1 or -1. It looks at the zeros of the hazards, and so finds also a pole that the values
// of the formula all but hide, as those of exp(-3s) + 100/(s + 100) do.
func (f *Formula) Fence(variable string, params map[string]num.Exact, origin, direction int) (at num.Exact, found bool) {
	const mostFactors = 64
	function, err := f.Bind(variable, params)
	if err != nil {
		return at, false
	}
	var factors []*node
	for _, hazard := range function.Hazards() {
		factors = appendFactors(factors, hazard.root)
	}
	p := num.Bits(192 + 2*function.Bits())
	horizon := p.Int(1).Ldexp(64 + 2*function.Bits())
	w := walk{start: p.Int(origin), direction: direction, first: horizon.Inv(), end: horizon}
	for _, factor := range factors[:min(len(factors), mostFactors)] {
		w.g = compiled(factor)
		for zero, distance := range w.zeros {
			if f.singularAt(variable, params, zero) {
				at, found, w.end = zero, true, distance
				break
			}
		}
	}
	return at, found
}

// appendFactors adds the parts of n of which one vanishes wherever n does.
func appendFactors(list []*node, n *node) []*node {
	switch {
	case !n.varies || n.op == opExp || slices.Contains(list, n):
		return list
	case n.op == opMul:
		return appendFactors(appendFactors(list, n.a), n.b)
	case n.op == opDiv || n.op == opNeg || n.op == opPow:
		return appendFactors(list, n.a)
	}
	return append(list, n)
}

// singularAt takes the zero x of a hazard for singular also where values overflow: no number in the
// formula is large enough to cancel them.
func (f *Formula) singularAt(variable string, params map[string]num.Exact, x num.Exact) bool {
	shifted, err := f.bind(scope{params: params, variable: variable, origin: f.root.number(&constant{compute: x.At, real: true})})
	if err == nil {
		_, err = (&Expansion{shifted: shifted}).Coefficients(context.Background(), num.Bits(64), 0)
	}
	return errors.Is(err, series.ErrPole) || errors.Is(err, series.ErrBranchPoint) || errors.Is(err, errEssential) || errors.Is(err, errOverflow)
}

// A walk follows the real function g from a start, over the distances from first to end.
type walk struct {
	g                 *Function
	start, first, end num.Number
	direction         int
}

func (w walk) at(distance num.Number) num.Number { return w.start.Add(distance.MulInt(w.direction)) }

// zeros yields the first few zeros, each with its distance. Every step goes half the way to the
// nearest zero or singularity that the series of log g shows.
func (w walk) zeros(yield func(zero num.Exact, distance num.Number) bool) {
	const order, mostSteps, mostZeros, closeBits = 8, 600, 8, 12
	p := w.start.Precision()
	distance, zeros := w.first, 0
	if first := w.g.Eval(series.Constant(w.start, 0)); first.Err() != nil || first.Value().IsZero() {
		distance = p.Int(1).Ldexp(-32 - w.g.Bits())
	}
	for range mostSteps {
		g := w.g.Eval(series.Variable(w.at(distance), order))
		if distance.Cmp(w.end) >= 0 || zeros == mostZeros || g.Err() != nil || g.Order() < order || !g.Coefs().IsFinite() {
			return
		}
		logarithm, reach := g.Scale(g.Value().Inv()).Log(), w.end.Log2()+2
		for k := order - 2; k <= order; k++ {
			reach = min(reach, -logarithm.Coef(k).MulInt(k).Log2()/float64(k))
		}
		if reach > distance.Log2()-closeBits {
			distance = distance.Add(p.Float(math.Exp2(reach - math.Floor(reach))).Ldexp(int(math.Floor(reach)) - 1))
			continue
		}
		if zero, ok := w.g.zeroNear(w.at(distance), logarithm); ok {
			if zeros++; !yield(zero, zero.At(p).Sub(w.start).Abs()) {
				return
			}
		}
		distance = distance.Add(distance.Ldexp(2 - closeBits))
	}
}

// zeroNear returns the real zero that dominates the series of log f at x, if there is one. At a zero
// of multiplicity m, Newton's method runs on the derivative of order m - 1.
func (f *Function) zeroNear(x num.Number, logarithm series.Series) (num.Exact, bool) {
	const mostMultiple, mostSteps = 64, 64
	slope := logarithm.Coef(1).Re()
	m := int(math.Round(slope.Mul(slope).Quo(logarithm.Coef(2).Re().MulInt(-2)).Float64()))
	if m < 1 || m > mostMultiple {
		return num.Exact{}, false
	}
	refine := func(p num.Precision) num.Number {
		z := p.Raised(64 + f.Bits()).Round(x.Sub(slope.Inv().MulInt(m)))
		for range mostSteps {
			g := f.Eval(series.Variable(z, m))
			if g.Err() != nil || g.Order() < m {
				break
			}
			step := g.Coef(m - 1).Quo(g.Coef(m)).Re().QuoInt(m)
			if z = z.Sub(step); step.Log2() < z.Log2()-float64(p.Bits()+f.Bits()) {
				return p.Round(z)
			}
		}
		return p.NaN()
	}
	return num.Accurate(refine, 0), refine(x.Precision()).IsFinite()
}
