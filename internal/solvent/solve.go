package solvent

import (
	"context"
	"errors"
	"slices"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// Solve finds the solvent of a problem. A previous solvent, of the same kernel at another
// precision or of a kernel nearby, saves most of the work; it may be nil, and is not changed.
// An error that more bits might cure wraps [num.ErrPrecision].
func Solve(ctx context.Context, problem Problem, previous *Solvent) (*Solvent, error) {
	k, err := newKernel(problem)
	if err != nil {
		return nil, err
	}
	if previous == nil || previous.size() != k.size {
		return k.solve(ctx, nil)
	}
	if k.size > 1 || k.Known == nil {
		if s, err := k.resume(ctx, previous); err == nil || ctx.Err() != nil {
			return s, err
		}
	}
	guess := previous.frame.matrix()
	return k.solve(ctx, &guess)
}

// OfMatrix returns m as the solvent of zI - m, so that functions of m can be evaluated. All
// eigenvalues of m must lie in the region; known, if not nil, is one with m e = known e.
func OfMatrix(ctx context.Context, m matrix.Matrix, region Region, known *num.Number) (*Solvent, error) {
	k, err := newKernel(Problem{
		Terms: func(z series.Series) []series.Series {
			return []series.Series{z, z.Constant(z.Precision().Int(-1))}
		},
		Matrices:  []matrix.Matrix{matrix.Identity(m.Precision(), m.Rows()), m},
		Region:    region,
		Known:     known,
		Real:      m.IsReal() && region.center.IsReal(),
		Precision: m.Precision(),
	})
	if err != nil {
		return nil, err
	}
	k.linear = true
	return k.solve(ctx, &m)
}

// resume refines the blocks of a previous solvent.
func (k *kernel) resume(ctx context.Context, previous *Solvent) (*Solvent, error) {
	if previous.problem.Real != k.Real || (previous.problem.Known == nil) != (k.Known == nil) {
		return nil, errDiverged
	}
	return k.finish(ctx, slices.Clone(previous.frame.blocks), previous.guide, previous.frame.condition(), true)
}

// solve searches at ever higher guide precisions. The guess may be nil.
func (k *kernel) solve(ctx context.Context, guess *matrix.Matrix) (*Solvent, error) {
	if k.size == 1 && k.Known != nil {
		return k.finish(ctx, make([]block, 1), num.Float64(), 0, false)
	}
	for guide := num.Float64(); ; guide = num.Bits(max(128, 2*guide.Bits())) {
		s, err := k.solveAt(ctx, guide, guess)
		if err == nil {
			return s, nil
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		// A kernel that fails in float64 may only be out of range, and is given a second chance.
		refused := !errors.Is(err, num.ErrPrecision) && guide != num.Float64()
		most := min(2*k.Precision.Bits(), k.Precision.Bits()+512)
		if errors.Is(err, errSkewed) {
			// Graded null vectors, as of a birth-death chain, cost a few bits for each type.
			most = max(most, 8*k.size)
		}
		if refused || guide.Bits() >= most {
			return nil, err
		}
	}
}

// solveAt tries each way to start, the fastest first and the surest last.
func (k *kernel) solveAt(ctx context.Context, guide num.Precision, guess *matrix.Matrix) (*Solvent, error) {
	if guess != nil {
		s, err := (&search{kernel: k, pinned: true, x: guess.Round(guide)}).run(ctx)
		if err == nil || k.linear {
			return s, err
		}
	}
	if k.size > 1 {
		x, err := k.estimate(ctx, guide)
		if errors.Is(err, errTooNear) {
			return nil, err
		}
		if err == nil {
			if s, err := (&search{kernel: k, pinned: true, x: x}).run(ctx); err == nil || errors.Is(err, errSkewed) {
				return s, err
			}
		}
	}
	x, err := k.firstIterate(guide)
	if err != nil {
		return nil, err
	}
	return (&search{kernel: k, x: x}).run(ctx)
}
