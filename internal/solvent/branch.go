package solvent

import (
	"context"
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// branch follows a simple zero z(u) of the family and its null vector v(u), by Newton's method
// on series: each step doubles the number of terms. Nothing has to converge, so it serves formal
// series, and heavy traffic, where the radius of convergence is tiny.
func (e evaluation) branch(ctx context.Context, b *block) (z series.Series, v series.Matrix, err error) {
	p := e.problem.Precision
	zs, vs := p.Vector(e.order+1), make([]matrix.Matrix, e.order+1)
	zs.Set(0, b.center())
	vs[0] = b.vectors
	for k := 1; k <= e.order; k++ {
		vs[k] = matrix.New(p, e.size(), 1)
	}
	known := 1 // terms
	for known <= e.order {
		if err := ctx.Err(); err != nil {
			return z, v, err
		}
		wanted := min(2*known, e.order+1)
		steps, err := e.extend(zs.Slice(0, wanted), vs[:wanted], known, b.pivots[0])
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
func (e evaluation) extend(zs num.Vector, vs []matrix.Matrix, known, pivot int) ([]matrix.Matrix, error) {
	p := e.problem.Precision
	u := series.Variable(p.Int(0), zs.Len()-1)
	value := e.family(series.New(zs), u)
	if value.Err() != nil || value.Order() < known {
		return nil, value.Err()
	}
	// Adding c u^known to z adds exactly c u^known ∂K/∂z to the terms that are computed, however
	// large c is. A large one keeps the difference free of cancellation.
	bump, bumped := largeBump(value, known), zs.Clone()
	bumped.Set(known, bump)
	moved := e.family(series.New(bumped), u)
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
