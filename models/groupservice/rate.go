package groupservice

import (
	"context"
	"fmt"
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// roughBits is the residual at which Newton's method leaves float64 for the working precision.
// Near a double root its steps are then still far larger than their rounding errors, so that it
// stays on course for the minimal solution.
const roughBits = 36

var (
	errNoRate  = fmt.Errorf("the rate matrix R does not settle: %w", num.ErrPrecision)
	errNoDecay = fmt.Errorf("the decay rate is lost in rounding: %w", num.ErrPrecision)
)

// An equation is (18), for the ladder of full groups.
//
// Its matrix polynomial is singular at 1, which in heavy traffic is next to an eigenvalue of R.
// The shifted equation adds to the residual a term that is 0 by accuracy check 1, and that moves
// this root from 1 to 2. Newton's method then converges quadratically at any load.
type equation struct {
	stretch
	b       int
	shifted bool
}

// spread returns m e eᵀ/n for a matrix m of n columns.
func spread(m matrix.Matrix) matrix.Matrix {
	p := m.Precision()
	return matrix.Column(m.RowSums()).Mul(matrix.Ones(p, 1, m.Cols()).Scale(p.Ratio(1, m.Cols())))
}

func (e equation) residual(l ladder) matrix.Matrix {
	residual := l.top().Sub(l.y)
	if !e.shifted {
		return residual
	}
	p := l.y.Precision()
	missing := matrix.Ones(p, l.y.Rows(), l.y.Cols()).Scale(p.Ratio(1, l.y.Cols()))
	for _, rung := range l.rungs[1 : e.b+1] {
		missing = missing.Sub(rung)
	}
	return residual.Add(spread(missing))
}

func (e equation) derivative(l ladder) (sylvester, error) {
	terms := l.ends
	if e.shifted {
		terms = []matrix.Matrix{l.ends[0]}
		below := l.ends[0]
		for _, end := range l.ends[1:] {
			terms = append(terms, end.Sub(spread(below)))
			below = below.Add(end)
		}
	}
	return newSylvester(e.fullRate(l.y), terms)
}

// newton improves y until the residual is below 2^-bits, or is rounding error. From y = 0 the
// plain equation converges to the minimal solution, gaining at least a bit with each step.
func (e equation) newton(ctx context.Context, y matrix.Matrix, bits int) (ladder, error) {
	previous := math.Inf(1)
	for range bits + 64 {
		if err := ctx.Err(); err != nil {
			return ladder{}, err
		}
		l := e.climb(y, e.b, nil)
		residual := e.residual(l)
		if !residual.IsFinite() {
			break
		}
		size := residual.Log2() - l.top().Log2()
		if math.IsInf(residual.Log2(), -1) || size < float64(2-bits) || size < -0.6*float64(bits) && size > previous-1 {
			return l, nil
		}
		previous = size
		derivative, err := e.derivative(l)
		if err != nil {
			return ladder{}, err
		}
		y = y.Add(derivative.solve(residual))
	}
	return ladder{}, errNoRate
}

// guess takes the first steps of Newton's method in float64. It returns 0 if they fail there.
func (e equation) guess(ctx context.Context) matrix.Matrix {
	rough := equation{stretch: e.round(num.Float64()), b: e.b}
	l, err := rough.newton(ctx, rough.zero(), roughBits)
	if err != nil {
		return e.zero()
	}
	return l.y.Round(e.next.Precision())
}

// solve returns the ladder that Newton's method finds from y.
func (e equation) solve(ctx context.Context, y matrix.Matrix) (ladder, error) {
	return e.newton(ctx, y, e.next.Precision().Bits())
}

// stationary solves the equation without discounts, from y, for the one R_b whose eigenvalues lie
// in the unit disc. Slow changes of phase put other solutions close by; if it is drawn to one of
// those, the plain equation leads the way at the working precision.
func (e equation) stationary(ctx context.Context, y matrix.Matrix) (ladder, error) {
	if l, err := e.solve(ctx, y); err == nil && contracts(e.fullRate(l.y)) {
		return l, nil
	}
	plain := equation{stretch: e.stretch, b: e.b}
	l, err := plain.newton(ctx, e.zero(), y.Precision().Bits()*3/4)
	if err != nil {
		return ladder{}, err
	}
	if l, err = e.solve(ctx, l.y); err == nil && !contracts(e.fullRate(l.y)) {
		err = errNoRate
	}
	return l, err
}

// contracts reports whether a matrix without negative entries has a spectral radius below 1.
func contracts(r matrix.Matrix) bool {
	p := r.Precision()
	visits, err := r.Neg().AddDiagonal(p.Int(1)).Solve(matrix.Ones(p, r.Rows(), 1))
	return err == nil && positive(visits.Col(0))
}

// A rate is the matrix R of (16), with the ladder of each group size.
type rate struct {
	stretches []stretch
	ladders   []ladder
	// derivatives belong to the sizes below b.
	derivatives []sylvester
}

// complete adds to the ladder of full groups those of the smaller ones, whose equations, (19), are
// linear.
func complete(ctx context.Context, stretches []stretch, full ladder) (rate, error) {
	b := len(stretches)
	r := rate{stretches: stretches}
	for _, t := range stretches[:b-1] {
		if err := ctx.Err(); err != nil {
			return rate{}, err
		}
		derivative, err := newSylvester(t.next, full.ends)
		if err != nil {
			return rate{}, err
		}
		y := derivative.solve(t.next.PowInt(b).Mul(t.last))
		r.ladders = append(r.ladders, t.climb(y, b, full.ends))
		r.derivatives = append(r.derivatives, derivative)
	}
	r.ladders = append(r.ladders, full)
	return r, nil
}

// full returns the stretch and the ladder of size b.
func (r rate) full() (stretch, ladder) {
	last := len(r.ladders) - 1
	return r.stretches[last], r.ladders[last]
}

// reduced returns the matrix ρ with R trigger = trigger ρ, which takes the rates of arrivals at
// one level to those at the next.
func (r rate) reduced() arrow {
	t, l := r.full()
	a := arrow{entry: t.first}
	for j := range len(r.ladders) - 1 {
		a.diagonal = append(a.diagonal, r.stretches[j].next)
		a.link = append(a.link, r.ladders[j].y)
	}
	a.diagonal = append(a.diagonal, t.fullRate(l.y))
	return a
}

// successors returns the ends of all ladders as two matrices whose rows are pairs (size, arrival
// phase): for the sizes 1..b that may follow, and for none.
func successors(b int, end func(size, k int) matrix.Matrix) (busy, idle matrix.Matrix) {
	p, m := end(1, 0).Precision(), end(1, 0).Rows()
	busy, idle = matrix.New(p, b*m, b*m), matrix.New(p, b*m, m)
	for j := range b {
		idle.SetBlock(j*m, 0, end(j+1, 0))
		for k := range b {
			busy.SetBlock(j*m, k*m, end(j+1, k+1))
		}
	}
	return busy, idle
}

func (r rate) successors() (busy, idle matrix.Matrix) {
	return successors(len(r.ladders), func(size, k int) matrix.Matrix { return r.ladders[size-1].ends[k] })
}
