package groupservice

import (
	"context"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// A ladderSeries is a [ladder] whose matrices are Taylor series, found order by order. The
// coefficient of y of order n enters that of the top rung through the ladder's derivative, so one
// factorisation serves all orders.
type ladderSeries struct {
	order int
	// next and first take a rung to the one above and to an end; bottom has the terms of order 0.
	next, first leftFactor
	bottom      []stretch
	y           leftFactor
	rungs, ends []rightFactor
}

func newLadderSeries(terms []stretch, b, order int) *ladderSeries {
	p, n, m := terms[0].last.Precision(), terms[0].last.Rows(), terms[0].last.Cols()
	l := &ladderSeries{
		order: order, bottom: terms,
		next: newLeftFactor(p, n, n, len(terms)), first: newLeftFactor(p, m, n, len(terms)),
		y: newLeftFactor(p, n, m, order+1),
	}
	for k, term := range terms {
		l.next.set(k, term.next)
		l.first.set(k, term.first)
	}
	for range b + 1 {
		l.rungs = append(l.rungs, newRightFactor(p, n, m, order+1))
		l.ends = append(l.ends, newRightFactor(p, m, m, order+1))
	}
	return l
}

// solve fills in all orders, given y at the point itself. full is as in [stretch.climb], but
// never nil.
func (l *ladderSeries) solve(ctx context.Context, y matrix.Matrix, derivative sylvester, full []rightFactor) error {
	for n := range l.order + 1 {
		if err := ctx.Err(); err != nil {
			return err
		}
		if n > 0 {
			y = derivative.solve(l.climb(n, full))
		}
		l.y.set(n, y)
		l.climb(n, full)
	}
	return nil
}

// climb sets the coefficients of order n, and returns that of the top rung.
func (l *ladderSeries) climb(n int, full []rightFactor) matrix.Matrix {
	rung := l.bottom[0].zero()
	if n < len(l.bottom) {
		rung = l.bottom[n].last
		l.ends[0].set(n, l.bottom[n].none)
	}
	rung = rung.Add(l.y.times(full[0], n))
	for k := 1; k < len(l.ends); k++ {
		l.rungs[k].set(n, rung)
		l.ends[k].set(n, l.first.times(l.rungs[k], n))
		rung = l.next.times(l.rungs[k], n).Add(l.y.times(full[k], n))
	}
	return rung
}

// A leftFactor is a series of matrices laid side by side, and a rightFactor one stacked from the
// highest order down. A coefficient of their product is then one product of matrices.
type (
	leftFactor struct {
		terms matrix.Matrix
		width int
	}
	rightFactor struct {
		terms  matrix.Matrix
		height int
	}
)

func newLeftFactor(p num.Precision, rows, cols, count int) leftFactor {
	return leftFactor{matrix.New(p, rows, cols*count), cols}
}

func newRightFactor(p num.Precision, rows, cols, count int) rightFactor {
	return rightFactor{matrix.New(p, rows*count, cols), rows}
}

func (f leftFactor) set(n int, term matrix.Matrix) { f.terms.SetBlock(0, n*f.width, term) }

func (f rightFactor) row(n int) int { return f.terms.Rows() - (n+1)*f.height }

func (f rightFactor) set(n int, term matrix.Matrix) { f.terms.SetBlock(f.row(n), 0, term) }

func (f rightFactor) term(n int) matrix.Matrix {
	return f.terms.Slice(f.row(n), f.row(n)+f.height, 0, f.terms.Cols())
}

// times returns the coefficient of order n of f g.
func (f leftFactor) times(g rightFactor, n int) matrix.Matrix {
	length := min((n+1)*f.width, f.terms.Cols())
	return f.terms.Slice(0, f.terms.Rows(), 0, length).Mul(g.terms.Slice(g.row(n), g.row(n)+length, 0, g.terms.Cols()))
}
