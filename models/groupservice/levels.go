package groupservice

import (
	"context"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// levels is the stationary distribution (x*, x_0, x_0 R, x_0 R², ...) of Theorem 3. The level is
// the number waiting.
type levels struct {
	parameters
	rate
	// occupancies are the factors of -(S_j ⊕ D0).
	occupancies []matrix.LU

	// idle is x*.
	idle num.Vector
	// starts[j] is the rate, by arrival phase, at which services of size j + 1 start and leave
	// nobody waiting. It gives x_0 = starts[j] V G in that block.
	starts []num.Vector
	// arriving is x_0 trigger, and allArriving its sum over the levels.
	arriving, allArriving num.Vector
	// busy is the paper's a: the sum of all levels, for each group size.
	busy []num.Vector
}

// solveLevels finds the stationary distribution. previous is nil, or the same at fewer bits.
func solveLevels(ctx context.Context, q parameters, heavy bool, previous *levels) (*levels, error) {
	x := &levels{parameters: q}
	var stretches []stretch
	for _, v := range q.services {
		g, err := v.occupancy(q.p.Int(0))
		if err != nil {
			return nil, err
		}
		x.occupancies = append(x.occupancies, g)
		stretches = append(stretches, v.stretchOf(g.Solve(beside(v.trigger, v.finish)), q.p.Int(1)))
	}
	// In light traffic the shift is not needed, and would drown the small entries of y.
	e := equation{stretch: stretches[q.largest()-1], b: q.largest(), shifted: heavy}
	var y matrix.Matrix
	if previous != nil {
		_, full := previous.full()
		y = full.y.Round(q.p)
	} else {
		y = e.guess(ctx)
	}
	full, err := e.stationary(ctx, y)
	if err != nil {
		return nil, err
	}
	if x.rate, err = complete(ctx, stretches, full); err != nil {
		return nil, err
	}
	if err := x.solveBoundary(); err != nil {
		return nil, err
	}
	return x, x.normalize()
}

// solveBoundary solves the first two equations of (24), up to a factor. Watched only when a
// service starts and leaves nobody waiting, the queue is a Markov chain on pairs (size, arrival
// phase), whose stationary vector needs no subtraction.
func (x *levels) solveBoundary() error {
	m := x.phases()
	chain, toIdle := x.successors()
	idleTime, err := x.d0.Neg().SolveLeft(toIdle)
	if err != nil {
		return err
	}
	chain.SetBlock(0, 0, chain.Slice(0, chain.Rows(), 0, m).Add(idleTime.Mul(x.d1)))
	starts, err := chain.Stationary()
	if err != nil {
		return err
	}
	x.idle = idleTime.VecMul(starts)
	for j := range x.services {
		x.starts = append(x.starts, starts.Slice(j*m, (j+1)*m))
	}
	return nil
}

// normalize sums the levels and scales everything by the last equation of (24).
func (x *levels) normalize() error {
	var arriving []num.Vector
	for j, t := range x.stretches {
		arriving = append(arriving, t.first.VecMul(x.starts[j]))
	}
	x.arriving = join(arriving...)
	one := x.p.Int(1)
	sum, err := x.reduced().resolvent(one, one)
	if err != nil {
		return err
	}
	x.allArriving = sum.after(x.arriving)
	total := x.idle.Sum()
	for j, arrivals := range sum.of.split(x.allArriving) {
		v := x.services[j]
		entering := v.start.VecMul(x.allStarts(j)).Add(v.restart.VecMul(arrivals))
		x.busy = append(x.busy, x.occupancies[j].SolveLeftVec(entering))
		total = total.Add(x.busy[j].Sum())
	}
	scale := total.Inv()
	x.idle, x.arriving, x.allArriving = x.idle.Scale(scale), x.arriving.Scale(scale), x.allArriving.Scale(scale)
	for j := range x.services {
		x.starts[j], x.busy[j] = x.starts[j].Scale(scale), x.busy[j].Scale(scale)
	}
	return nil
}

// allStarts is the rate at which services of size j + 1 start, by arrival phase. Only a full
// group can leave others waiting.
func (x *levels) allStarts(j int) num.Vector {
	if j < x.largest()-1 {
		return x.starts[j]
	}
	return x.starts[j].Add(x.tops().VecMul(x.allArriving))
}

// tops is y for all group sizes.
func (x *levels) tops() matrix.Matrix {
	var ys []matrix.Matrix
	for _, l := range x.ladders {
		ys = append(ys, l.y)
	}
	return stack(ys...)
}

// first is the block of x_0 for size j + 1.
func (x *levels) first(j int) num.Vector {
	return x.occupancies[j].SolveLeftVec(x.services[j].start.VecMul(x.starts[j]))
}

// openings is the rate at which busy periods start, by the arrival phase that they start in.
func (x *levels) openings() num.Vector { return x.d1.VecMul(x.idle) }
