package solvent

import (
	"context"
	"fmt"
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// A filter is a quadrature rule for the contour moments M_0 = ∮ K⁻¹ and M_1 = ∮ z K⁻¹ = X M_0.
//
// Any rule whose weights sum to zero multiplies the residue at each zero λ by the rational
// function r(λ) = Σ weight/(node - λ), and that factor cancels in M_1 M_0⁻¹. So the nodes need
// not enclose the zeros: r has only to be much larger inside the region than outside. Here r is
// nearly a Blaschke product, with poles in geometric progression along the region's axis and
// zeros at their mirror images. That serves all scales alike, and keeps a real kernel real.
type filter struct {
	nodes, weights []num.Number
}

// newFilter places nodes from 2^low to 2^high on the region's axis, 2^spacing apart.
func newFilter(p num.Precision, region Region, low, high, spacing float64) filter {
	count := int((high-low)/spacing) + 2
	f := filter{make([]num.Number, count), make([]num.Number, count)}
	mirrors := make([]num.Number, count)
	for i := range count {
		f.nodes[i] = region.axis(exp2(p, low+float64(i)*spacing))
		mirrors[i] = region.mirror(f.nodes[i])
	}
	// Two mirror images are left out, so that the weights sum to zero: the farthest, which
	// matters least, and the first, which makes r grow towards the zeros that crowd the edge.
	farthest := count - 1
	if !region.half {
		farthest = int(math.Round(-low / spacing))
	}
	for j, node := range f.nodes {
		weight := p.Int(1)
		for i, other := range f.nodes {
			if i != 0 && i != farthest {
				weight = weight.Mul(node.Sub(mirrors[i]))
			}
			if i != j {
				weight = weight.Quo(node.Sub(other))
			}
		}
		f.weights[j] = weight
	}
	return f
}

func exp2(p num.Precision, x float64) num.Number {
	whole, fraction := math.Modf(x)
	return p.Float(math.Exp2(fraction)).Ldexp(int(whole))
}

// estimate returns a rough solvent at precision p.
func (k *kernel) estimate(ctx context.Context, p num.Precision) (matrix.Matrix, error) {
	low, err := k.slowestScale(p)
	if err != nil {
		return matrix.Matrix{}, err
	}
	const high = 2.3
	// A node costs less, beside a Newton step, the larger the kernel is.
	spacing := max(0.36, 0.9-0.1*math.Log2(float64(k.size)), min(1.2, (high-low)/64))
	f := newFilter(p, k.Region, low, high, spacing)
	// Brauer's shift moves the known zero from the edge, where it has a close neighbour outside
	// in heavy traffic, to a place among the nodes.
	moved := k.Region.axis(exp2(p, low+2.5*spacing))
	zeroth, first := matrix.New(p, k.size, k.size), matrix.New(p, k.size, k.size)
	zerothShift, firstShift := p.Vector(k.size), p.Vector(k.size)
	average := matrix.Ones(p, 1, k.size).Row(0).Scale(p.Ratio(1, k.size))
	origin := k.Region.axis(p.Int(0))
	for i, node := range f.nodes {
		inverse, err := k.inverse(ctx, node)
		if err != nil {
			return inverse, err
		}
		weight, arm := f.weights[i], node.Sub(origin)
		zeroth.AddScaled(weight, inverse)
		first.AddScaled(weight.Mul(arm), inverse)
		if k.Known != nil {
			row := inverse.VecMul(average)
			weight = weight.Mul(moved.Sub(*k.Known)).Quo(node.Sub(moved))
			zerothShift.AddScaled(weight, row)
			firstShift.AddScaled(weight.Mul(arm), row)
		}
	}
	x, err := zeroth.Add(repeatRow(zerothShift)).SolveLeft(first.Add(repeatRow(firstShift)))
	if err != nil {
		return x, err
	}
	if k.Known != nil {
		x.AddScaled(moved.Sub(*k.Known).Neg(), repeatRow(average))
	}
	return x.AddDiagonal(origin), nil
}

var errTooNear = fmt.Errorf("zeros of the kernel are too near the edge to be told apart: %w", num.ErrPrecision)

// slowestScale guesses how near the zeros come to the known one, along the region's axis, from
// the spectral gap of the kernel there.
func (k *kernel) slowestScale(p num.Precision) (float64, error) {
	const usual = -7.1 // not a whole number, lest a node hit a zero
	if k.Known == nil {
		return usual, nil
	}
	e, err := k.expand(p.Round(*k.Known), 0)
	if err != nil {
		return 0, err
	}
	radius := p.Round(k.Region.radius)
	inverse, err := e.coef(0).Scale(radius.Inv()).Add(matrix.Ones(p, k.size, k.size).Scale(p.Ratio(1, k.size))).Inverse()
	if err != nil {
		return 0, err
	}
	low := -inverse.Log2() - 3.1
	if !(low > -0.75*float64(p.Bits())) {
		return 0, errTooNear
	}
	return min(low, usual/2), nil
}

func (k *kernel) inverse(ctx context.Context, z num.Number) (matrix.Matrix, error) {
	if err := ctx.Err(); err != nil {
		return matrix.Matrix{}, err
	}
	e, err := k.expand(z, 0)
	if err != nil {
		return matrix.Matrix{}, err
	}
	return e.coef(0).Inverse()
}

// repeatRow returns the square matrix that has v in every row.
func repeatRow(v num.Vector) matrix.Matrix {
	return matrix.Ones(v.Precision(), v.Len(), 1).Mul(matrix.Row(v))
}
