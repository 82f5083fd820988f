package solvent

import (
	"context"
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// Follow returns the series z(u), up to the given order, of the zero of a scalar function f(z, u)
// that is simple and lies at the given place when u = 0.
func Follow(ctx context.Context, f func(z, u series.Series) series.Series, zero num.Number, order int) series.Series {
	if order == 0 {
		return series.Constant(zero, 0)
	}
	p := zero.Precision()
	unit := f(series.Variable(zero, 1), series.Constant(p.Int(0), 1)).Coef(1).Inv()
	b := knownBlock(p, zero, 1)
	z, _, err := branch(ctx, func(z, u series.Series) series.Matrix {
		value := f(z, u).Scale(unit)
		return series.MatrixOf(1, 1, func(_, _ int) series.Series { return value })
	}, &b, order)
	if err != nil {
		return series.Failed(err)
	}
	return z
}

// branch follows a simple zero z(u) of the family and its null vector v(u), by Newton's method
// on series: each step doubles the number of terms. Nothing has to converge, so it serves formal
// series, and heavy traffic, where the radius of convergence is tiny.
func branch(ctx context.Context, family Family, b *block, order int) (z series.Series, v series.Matrix, err error) {
	p := b.vectors.Precision()
	zs, vs := p.Vector(order+1), make([]matrix.Matrix, order+1)
	zs.Set(0, b.center())
	vs[0] = b.vectors
	for k := 1; k <= order; k++ {
		vs[k] = matrix.New(p, b.vectors.Rows(), 1)
	}
	known := 1 // terms
	for known <= order {
		if err := ctx.Err(); err != nil {
			return z, v, err
		}
		wanted := min(2*known, order+1)
		steps, err := extend(family, zs.Slice(0, wanted), vs[:wanted], known, b.pivots[0])
		if err != nil {
			return z, v, err
		}
		for _, step := range steps {
			zs.Set(known, step.At(b.pivots[0], 0))
			vs[known] = step.Clone()
			vs[known].Set(b.pivots[0], 0, p.Int(0))
			known++
		}
		if known < wanted {
			break
		}
	}
	return series.New(zs.Slice(0, known)), series.NewMatrix(vs[:known]...), nil
}

// extend returns the terms of a branch that follow the known ones, with that of z in the pivot
// row of that of v. There are fewer than zs has room for if the family's series ends.
func extend(family Family, zs num.Vector, vs []matrix.Matrix, known, pivot int) ([]matrix.Matrix, error) {
	p := zs.Precision()
	u := series.Variable(p.Int(0), zs.Len()-1)
	value := family(series.New(zs), u)
	if value.Err() != nil || value.Order() < known {
		return nil, value.Err()
	}
	// Adding c u^known to z adds exactly c u^known ∂K/∂z to the terms that are computed, however
	// large c is. A large one keeps the difference free of cancellation.
	bump, bumped := largeBump(value, known), zs.Clone()
	bumped.Set(known, bump)
	moved := family(series.New(bumped), u)
	if moved.Err() != nil || moved.Order() < known {
		return nil, moved.Err()
	}
	v := series.NewMatrix(vs...)
	slope := scaled(moved.Sub(value).ShiftDown(known).Mul(v), bump.Inv())
	coefs := make([]matrix.Matrix, slope.Order()+1)
	for k := range coefs {
		coefs[k] = value.Coef(k).Clone()
		coefs[k].SetBlock(0, pivot, slope.Coef(k))
	}
	solution := series.NewMatrix(coefs...).Solve(value.Mul(v).ShiftDown(known))
	if err := solution.Err(); err != nil {
		return nil, err
	}
	steps := make([]matrix.Matrix, solution.Order()+1)
	for k := range steps {
		steps[k] = solution.Coef(k).Neg()
	}
	return steps, nil
}

// largeBump returns a number well above the terms of value from the given one on.
func largeBump(value series.Matrix, from int) num.Number {
	size := math.Inf(-1)
	for k := from; k <= value.Order(); k++ {
		size = max(size, value.Coef(k).Log2())
	}
	if math.IsInf(size, 0) || math.IsNaN(size) {
		size = 0
	}
	return value.Coef(0).Precision().Int(1).Ldexp(int(size) + 32 + min(2*from, 64))
}
