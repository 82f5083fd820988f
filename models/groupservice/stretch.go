package groupservice

import (
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// A stretch holds the probabilities that a service goes on from its start, or from an arrival, to
// the next arrival or to its end. With G = -(S ⊕ D0)⁻¹ they are
//
//	[ next   last ]   [ restart ]
//	[ first  none ] = [    V    ] G [ trigger  U ].
//
// next is R_j of (17), from which the rank of D1 has been factored out: n q rows in place of n m.
// Busy periods discount them: time by e^(-s t) and each arrival by z.
type stretch struct {
	next, last  matrix.Matrix
	first, none matrix.Matrix
}

// occupancy factors s I - S ⊕ D0, whose inverse G is the discounted time spent in each phase.
func (v service) occupancy(s num.Number) (matrix.LU, error) {
	return v.between.Neg().AddDiagonal(s).LU()
}

// stretchOf cuts up the matrix that ends in reach = G [trigger U].
func (v service) stretchOf(reach matrix.Matrix, z num.Number) stretch {
	n, width := v.trigger.Cols(), reach.Cols()
	top, bottom := v.restart.Mul(reach).Scale(z), v.start.Mul(reach)
	return stretch{
		next: top.Slice(0, n, 0, n), last: top.Slice(0, n, n, width),
		first: bottom.Slice(0, width-n, 0, n), none: bottom.Slice(0, width-n, n, width),
	}
}

// discounted returns the stretch of each group size, discounted by s and z.
func (q parameters) discounted(s, z num.Number) ([]stretch, error) {
	all := make([]stretch, q.largest())
	for j, v := range q.services {
		g, err := v.occupancy(s)
		if err != nil {
			return nil, err
		}
		all[j] = v.stretchOf(g.Solve(beside(v.trigger, v.finish)), z)
	}
	return all, nil
}

func (t stretch) round(p num.Precision) stretch {
	return stretch{next: t.next.Round(p), last: t.last.Round(p), first: t.first.Round(p), none: t.none.Round(p)}
}

// A ladder holds one group size's rows of the products Rᵏ U, which count the services that end k
// levels further up. The equation of R, A0 + R A1 + R^(b+1) A2 = 0, says that
//
//	R = (A0 + R^(b+1) U V_b) G,
//
// so all that is unknown of R is the narrow matrix R^(b+1) U = trigger y.
type ladder struct {
	y matrix.Matrix
	// Rᵏ U = trigger rungs[k], for k = 1..b+1. The ladder is right when its top rung is y.
	rungs []matrix.Matrix
	// ends[k] = V G Rᵏ U, for k = 0..b. For a service that leaves nobody waiting when it starts,
	// it is the probability that the next such service is of size k; 0 stands for none.
	ends []matrix.Matrix
}

// climb builds the ladder for a guess of y. full is the ends of the ladder of size b, or nil if
// this is that ladder.
func (t stretch) climb(y matrix.Matrix, b int, full []matrix.Matrix) ladder {
	l := ladder{y: y, rungs: make([]matrix.Matrix, b+2), ends: make([]matrix.Matrix, b+1)}
	if full == nil {
		full = l.ends
	}
	l.ends[0] = t.none
	l.rungs[1] = t.last.Add(y.Mul(full[0]))
	for k := 1; k <= b; k++ {
		l.ends[k] = t.first.Mul(l.rungs[k])
		l.rungs[k+1] = t.next.Mul(l.rungs[k]).Add(y.Mul(full[k]))
	}
	return l
}

func (l ladder) top() matrix.Matrix { return l.rungs[len(l.rungs)-1] }

// fullRate is R_b of (18), reduced like next.
func (t stretch) fullRate(y matrix.Matrix) matrix.Matrix { return t.next.Add(y.Mul(t.first)) }

// zero is the guess y = 0.
func (t stretch) zero() matrix.Matrix {
	return matrix.New(t.last.Precision(), t.last.Rows(), t.last.Cols())
}
