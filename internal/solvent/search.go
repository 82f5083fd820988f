package solvent

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// A search runs Newton's method on the whole solvent. Unlike that on single zeros, its
// convergence does not depend on the distances between the zeros inside the region.
type search struct {
	*kernel
	// pinned fixes the known zero from the start, which keeps the convergence quadratic in heavy
	// traffic but needs a good guess. Otherwise that zero is put in place at the end.
	pinned bool
	x      matrix.Matrix
	// steps and shifts are the sizes of each step so far, and of its trace.
	steps, shifts []float64
}

var errSkewed = fmt.Errorf("the null vectors of the kernel are nearly dependent: %w", num.ErrPrecision)

// run iterates until the blocks can be refined on their own and the result is certified.
func (s *search) run(ctx context.Context) (*Solvent, error) {
	margin := 5.0
	for !s.stalled() {
		f, err := s.decompose(s.x, s.doubt(), s.pinned)
		if err != nil {
			return nil, err
		}
		moves, err := s.moves(ctx, f)
		if err != nil {
			return nil, err
		}
		if blocks := s.settled(f, moves, margin); blocks != nil {
			solvent, err := s.finish(ctx, blocks, s.x.Precision(), f.condition(), false)
			if margin += 4; err == nil || margin > 15 || ctx.Err() != nil {
				return solvent, err
			}
		}
		s.advance(f, moves)
		// Rounding errors grow with the condition, and then no start will do at this precision.
		if f.condition() > 0.55*float64(s.x.Precision().Bits()) && levelled(s.steps, 1) {
			return nil, errSkewed
		}
	}
	return nil, errDiverged
}

// stalled reports whether the last few steps have made no progress. On the way from the centre,
// the vectors may turn for a long time while only the zeros close in.
func (s *search) stalled() bool {
	if s.pinned {
		return levelled(s.steps, 3) || len(s.steps) > s.x.Precision().Bits()
	}
	return (levelled(s.steps, 8) && levelled(s.shifts, 8)) || len(s.steps) > 2*s.x.Precision().Bits()
}

// levelled reports whether none of the last few sizes is a new low.
func levelled(sizes []float64, few int) bool {
	n := len(sizes) - few
	return n > 0 && slices.Min(sizes[n:]) >= slices.Min(sizes[:n])-0.5
}

// doubt estimates the error of x where the steps have shrunk to rounding noise, and is -Inf
// while they are large: clusters are recognised only once they have formed.
func (s *search) doubt() float64 {
	n := len(s.steps)
	if n < 2 || s.steps[n-1] > s.Region.scale()-0.4*float64(s.x.Precision().Bits()) {
		return math.Inf(-1)
	}
	return s.steps[n-1] + min(0, s.steps[n-1]-s.steps[n-2])
}

// A move is the Newton step of one block.
type move struct {
	vectors, action matrix.Matrix
	jacobian        *jacobian
	sensitivity     float64
}

// moves solves Newton's equation for X, block by block. X is the exact solvent of the kernel
// less its residual K(X), so the Jacobians of that kernel give the step.
func (s *search) moves(ctx context.Context, f frame) ([]move, error) {
	p := s.x.Precision()
	moves, locals := make([]move, len(f.blocks)), make([]local, len(f.blocks))
	first := 0
	if s.pinned && s.Known != nil {
		first = 1
		moves[0] = move{vectors: matrix.New(p, s.size, 1), action: matrix.New(p, 1, 1)}
		locals[0].sums = []matrix.Matrix{moves[0].vectors}
	}
	keep := s.size <= keptTypes
	for i := first; i < len(f.blocks); i++ {
		l, err := s.localise(&f.blocks[i], 1)
		if err != nil {
			return nil, err
		}
		if locals[i] = l; !keep {
			locals[i].expansion = nil
		}
	}
	residual := f.mapping(func(i int) matrix.Matrix { return locals[i].residual() })
	for i := first; i < len(f.blocks); i++ {
		b, l, err := &f.blocks[i], locals[i], ctx.Err()
		if err == nil && !keep {
			l, err = s.localise(b, 1)
		}
		if err == nil {
			moves[i], err = s.move(b, l, residual)
		}
		if err != nil {
			return nil, err
		}
	}
	return moves, nil
}

func (s *search) move(b *block, l local, residual matrix.Matrix) (move, error) {
	j, err := s.linearise(b, l, &residual)
	if err != nil {
		return move{}, err
	}
	y, err := j.step(l.residual())
	if err != nil {
		return move{}, err
	}
	m := move{sensitivity: j.sensitivity}
	m.vectors, m.action = j.split(b, y)
	if s.size <= keptTypes {
		m.jacobian = j
	}
	return m, nil
}

// settled returns the blocks after their moves, if each moves by less than 2^-margin of the way
// to any other, and else nil.
func (s *search) settled(f frame, moves []move, margin float64) []block {
	blocks, condition := slices.Clone(f.blocks), f.condition()
	first, drift := 0, math.Inf(-1)
	if s.Known != nil {
		if first = 1; blocks[0].width() > 1 {
			return nil
		}
	}
	for i, m := range moves {
		b := &blocks[i]
		turn, shift := m.vectors.Log2(), m.action.Log2()
		b.error = max(turn, shift-s.Region.scale())
		drift = max(drift, b.error)
		if i >= first && !(turn+condition < -margin && shift < b.gap-margin) {
			return nil
		}
		b.vectors, b.action = b.vectors.Add(m.vectors), b.action.Add(m.action)
	}
	for i, m := range moves {
		b := &blocks[i]
		b.jacobian, b.sensitivity, b.drift = m.jacobian, m.sensitivity, drift
		// The step is yet to be confirmed by a residual, however small it was.
		b.error = max(b.error+min(0, drift+b.sensitivity), floor(b, s.x.Precision())+9)
	}
	return blocks
}

// advance applies the moves to x as a whole: the step E has E V = V ΔT + ΔV T - X ΔV.
func (s *search) advance(f frame, moves []move) {
	x := f.matrix()
	step := f.mapping(func(i int) matrix.Matrix {
		b, m := &f.blocks[i], moves[i]
		return b.vectors.Mul(m.action).Add(m.vectors.Mul(b.action)).Sub(x.Mul(m.vectors))
	})
	s.x = x.Add(step)
	s.steps, s.shifts = append(s.steps, step.Log2()), append(s.shifts, step.Trace().Log2())
}

// firstIterate is Newton's step from the centre of the region, taken as a multiple of the
// identity. The kernels of queues are convex and monotone in the sense that makes the iterates
// from there stay in the region and converge.
func (k *kernel) firstIterate(p num.Precision) (matrix.Matrix, error) {
	center := p.Round(k.Region.center)
	e, err := k.expand(center, 1)
	if err != nil {
		return matrix.Matrix{}, err
	}
	step, err := e.coef(1).Solve(e.coef(0))
	if err != nil {
		return step, err
	}
	return step.Neg().AddDiagonal(center), nil
}
