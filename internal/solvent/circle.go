package solvent

import (
	"context"
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// A circle is the trapezoid rule around a point. A symmetric one has only its upper half, for
// functions that take conjugate values on the lower.
type circle struct {
	arms      []num.Number // from the centre to the nodes
	symmetric bool
}

// newCircle returns a circle of radius 2^radius with at least count nodes.
func newCircle(p num.Precision, radius float64, count int, symmetric bool) circle {
	count += count % 2
	c := circle{arms: make([]num.Number, count), symmetric: symmetric}
	if symmetric {
		c.arms = c.arms[:count/2]
	}
	for j := range c.arms {
		c.arms[j] = p.RootOfUnity(2*j+1, 2*count).Mul(exp2(p, radius))
	}
	return c
}

// mean turns a sum over the arms into the mean over the circle.
func (c circle) mean(sum series.Matrix) series.Matrix {
	if c.symmetric {
		sum = mapCoefs(sum, matrix.Matrix.Re)
	}
	return scaled(sum, c.arms[0].Precision().Ratio(1, len(c.arms)))
}

// smoothed returns f(z(u)) for a function that is analytic within 2^room of z(0), but may be
// computed there as 0/0. It never relies on f at z(0) unchecked.
//
// The mean of f over four points close by has an error of the fourth order. In a series, the
// rounding errors near a singularity grow with each term; where the four disagree by more than
// a smooth function would, Cauchy's integral on a wider circle takes over.
func smoothed(ctx context.Context, f Function, z series.Series, room float64, symmetric bool) series.Matrix {
	p, order := z.Precision(), z.Order()
	bits := float64(p.Bits())
	if room < z.Value().Log2()-bits+8 {
		return f(z) // on the edge, there is no room for a circle
	}
	if order == 0 && !symmetric {
		if value, ok := unsmoothed(f, z, room); ok {
			return value
		}
	}
	shrink := bits/4 + 2
	if order > 0 {
		shrink = bits / 3
	}
	c := newCircle(p, room-shrink, 4, symmetric)
	var sum, alternating series.Matrix
	for j, arm := range c.arms {
		if err := ctx.Err(); err != nil {
			return series.FailedMatrix(err)
		}
		switch value := f(z.Plus(arm)); {
		case j == 0:
			sum, alternating = value, value
		case j%2 == 0:
			sum, alternating = sum.Add(value), alternating.Add(value)
		default:
			sum, alternating = sum.Add(value), alternating.Sub(value)
		}
	}
	if symmetric {
		alternating = mapCoefs(alternating, matrix.Matrix.Im)
	}
	mean := c.mean(sum)
	if order == 0 || (mean.Err() == nil && mean.Order() == order && isSmall(alternating, mean, 10-2*shrink)) {
		return mean
	}
	return cauchy(ctx, f, z, room, symmetric)
}

// unsmoothed returns f(z) itself, if a second value right beside it shows that it has lost no more
// to a singularity than a mean would.
func unsmoothed(f Function, z series.Series, room float64) (series.Matrix, bool) {
	const leastUnits = 8 // log2 of the step, in units of the last place of z
	p := z.Precision()
	bits := float64(p.Bits())
	step := room - 0.875*bits
	if math.IsInf(step, 0) || step < z.Value().Log2()-bits+leastUnits {
		return series.Matrix{}, false
	}
	value, beside := f(z), f(z.Plus(p.Complex(0.61+0.37i).Ldexp(int(step))))
	return value, value.Err() == nil && beside.Err() == nil && value.Coef(0).IsFinite() && isSmall(value.Sub(beside), value, -0.75*bits)
}

// isSmall reports whether the terms of a are below 2^ratio times those of b, with allowance for
// two derivatives.
func isSmall(a, b series.Matrix, ratio float64) bool {
	for k := range a.Order() + 1 {
		if !a.Coef(k).IsFinite() || a.Coef(k).Log2() > b.Coef(k).Log2()+ratio+2*math.Log2(float64(k+1)) {
			return false
		}
	}
	return true
}

// circleFor returns a circle within 2^room for an integrand with a pole of the given order at
// the centre. A small circle needs few nodes, but loses bits to the pole: about a fifth of them
// here. The radius is at most 2^-tightest of the room, or half of it.
func circleFor(p num.Precision, room float64, pole int, tightest float64, symmetric bool) circle {
	bits := float64(p.Bits())
	shrink := max(1, min(bits/float64(5*pole), tightest))
	return newCircle(p, room-shrink, 2*pole+int(bits/shrink), symmetric)
}

// cauchy returns f(z(u)) as the mean of f(w) (w - z(0))/(w - z(u)) over a circle.
func cauchy(ctx context.Context, f Function, z series.Series, room float64, symmetric bool) series.Matrix {
	c := circleFor(z.Precision(), room, z.Order()+1, math.Inf(1), symmetric)
	away := z.Plus(z.Value().Neg()).Neg()
	weights, values := make([]series.Series, len(c.arms)), make([]matrix.Matrix, len(c.arms))
	for j, arm := range c.arms {
		if err := ctx.Err(); err != nil {
			return series.FailedMatrix(err)
		}
		value := f(series.Constant(z.Value().Add(arm), 0))
		if value.Err() != nil {
			return value
		}
		weights[j], values[j] = away.Plus(arm).Inv().Scale(arm), value.Coef(0)
	}
	return c.mean(series.Combine(weights, values))
}

// clusterPart integrates around a cluster. The family's inverse times any analytic probe has
// residues that span the cluster's subspace, and with F as a factor they give the images.
func (e evaluation) clusterPart(ctx context.Context, b *block) (part, error) {
	c, err := e.circleAround(b)
	if err != nil {
		return part{}, err
	}
	center, offset := b.center(), b.offset()
	sums := make([]series.Matrix, len(e.fs)+1)
	for j, arm := range c.arms {
		if err := ctx.Err(); err != nil {
			return part{}, err
		}
		node := center.Add(arm)
		vectors, err := offset.Neg().AddDiagonal(arm).SolveLeft(b.vectors.Scale(arm))
		if err != nil {
			return part{}, err
		}
		terms := []series.Matrix{e.resolvent(node, vectors)}
		for _, f := range e.fs {
			value := f(series.Constant(node, 0))
			if err := value.Err(); err != nil {
				return part{}, err
			}
			terms = append(terms, apply(series.ConstantMatrix(value.Coef(0), e.order), terms[0]))
		}
		for i, term := range terms {
			if j > 0 {
				term = term.Add(sums[i])
			}
			sums[i] = term
		}
	}
	for i := range sums {
		if sums[i] = c.mean(sums[i]); sums[i].Err() != nil {
			return part{}, sums[i].Err()
		}
	}
	return part{basis: sums[0], images: sums[1:]}, nil
}

// resolvent returns K(node, u)⁻¹ K(node, 0) vectors.
func (e evaluation) resolvent(node num.Number, vectors matrix.Matrix) series.Matrix {
	if e.order == 0 {
		return series.NewMatrix(vectors)
	}
	k := e.family(series.Constant(node, e.order), series.Variable(node.Precision().Int(0), e.order))
	if k.Err() != nil {
		return k
	}
	return k.Solve(series.ConstantMatrix(k.Coef(0).Mul(vectors), e.order))
}

// circleAround returns a circle between a cluster and whatever is nearest to it.
func (e evaluation) circleAround(b *block) (circle, error) {
	p, room := e.problem.Precision, b.room(e.problem.Region)
	defect, err := b.index(room, p.Bits()/2)
	if err != nil {
		return circle{}, err
	}
	spread, err := b.spread(p, room-float64(p.Bits())/2)
	if err != nil {
		return circle{}, err
	}
	return circleFor(p, room, min(defect, b.count())*(e.order+1), (room-spread)/2, e.isSymmetric(b)), nil
}
