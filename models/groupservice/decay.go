package groupservice

import (
	"context"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

func larger(a, b num.Number) num.Number {
	if a.Cmp(b) > 0 {
		return a
	}
	return b
}

// decayOf is the decay rate of the matrix exponential of a generator with these diagonal blocks.
func decayOf(blocks ...matrix.Matrix) (num.Number, error) {
	root := blocks[0].Precision().Inf().Neg()
	for _, block := range blocks {
		perron, err := chain.Perron(block)
		if err != nil {
			return perron, err
		}
		root = larger(root, perron)
	}
	return root.Neg(), nil
}

// perArrival is the factor by which the chance of outlasting one more arrival falls, for a time
// with the decay rate t: the spectral radius of D1 (t I - D0)⁻¹.
func (q parameters) perArrival(t num.Number) (num.Number, error) {
	next, err := q.d0.Neg().AddDiagonal(t).Solve(q.trigger)
	if err != nil {
		return t, err
	}
	return chain.Perron(q.restart.Mul(next))
}

// serviceRadius is the largest spectral radius among the R_j of (17), for the sizes 1..sizes. It
// does not take them from R_j, where an Erlang time makes them defective.
func (q parameters) serviceRadius(sizes int) (num.Number, error) {
	var blocks []matrix.Matrix
	for _, v := range q.services[:sizes] {
		blocks = append(blocks, v.s)
	}
	slowest, err := decayOf(blocks...)
	if err != nil {
		return slowest, err
	}
	return q.perArrival(slowest)
}

// caudal is η, the spectral radius of R.
func (x *levels) caudal() (num.Number, error) {
	t, l := x.full()
	eta, err := chain.Perron(t.fullRate(l.y))
	if err != nil || x.largest() == 1 {
		return eta, err
	}
	smaller, err := x.serviceRadius(x.largest() - 1)
	if err != nil {
		return smaller, err
	}
	return larger(eta, smaller), nil
}

// decay is the decay rate of the busy period's tail. The transform ends at the branch point of
// the discounted R_b, unless slow smaller groups give it a pole before that.
func (t busyPeriod) decay(ctx context.Context) (num.Number, error) {
	limit, err := t.branchPoint(ctx)
	if err != nil || t.largest() == 1 {
		return limit, err
	}
	if !t.served {
		for _, v := range t.services[:t.largest()-1] {
			pole, err := decayOf(v.between)
			if err != nil {
				return pole, err
			}
			limit = larger(limit.Neg(), pole.Neg()).Neg()
		}
	}
	inside := limit.Sub(limit.Ldexp(-t.p.Bits() / 2))
	excess := func(theta num.Number) (num.Number, error) { return t.excess(ctx, theta) }
	if atLimit, err := excess(inside); err != nil || atLimit.Sign() < 0 {
		return limit, err
	}
	return chain.Crossing(ctx, excess, inside, inside)
}

// branchPoint is the decay rate of a busy period of full groups only: minus the least value of
// the cumulant function of the work that a unit of time, or one customer, adds.
func (t busyPeriod) branchPoint(ctx context.Context) (num.Number, error) {
	v := t.services[t.largest()-1]
	limit, err := decayOf(v.s)
	if err != nil {
		return limit, err
	}
	cumulant := func(theta num.Number) (num.Number, error) {
		growth, err := v.s.AddDiagonal(theta).Neg().Solve(v.exit)
		if err != nil {
			return theta, err
		}
		perCustomer := v.beta.Mul(growth).At(0, 0).Log().QuoInt(t.largest())
		if t.served {
			radius, err := t.perArrival(theta)
			return radius.Log().Add(perCustomer), err
		}
		root, err := chain.Perron(t.d0.Add(t.d1.Scale(perCustomer.Exp())))
		return root.Sub(theta), err
	}
	_, least, err := chain.ConvexMinimum(ctx, cumulant, limit, limit)
	if err == nil && least.Sign() >= 0 {
		err = errNoDecay
	}
	return least.Neg(), err
}

// excess is 1 - 1/r, where r is the spectral radius of the moves of a busy period that is
// weighted by e^θ per unit of time or per customer. It rises through 0 at the first pole.
func (t busyPeriod) excess(ctx context.Context, theta num.Number) (num.Number, error) {
	at, one := theta.Neg(), t.p.Int(1)
	if t.served {
		at = theta.Exp()
	}
	r, err := t.rateAt(ctx, at)
	if err != nil {
		return theta, err
	}
	for j, derivative := range r.derivatives {
		y := r.ladders[j].y
		if !positive(derivative.solve(matrix.Ones(t.p, y.Rows(), y.Cols())).Flat()) {
			return one, nil // The series for this ladder diverges already.
		}
	}
	busy, _ := r.successors()
	radius, err := chain.Perron(busy)
	if err != nil {
		return radius, err
	}
	return one.Sub(radius.Inv()), nil
}
