package phasetype

import (
	"slices"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// rounded is a chain at one precision.
type rounded struct {
	alpha, exit num.Vector
	minusS      matrix.Matrix
	onward      [][]link // the positive rates of each row, if S is upper triangular
}

type link struct {
	to   int
	rate num.Number
}

// Expansion returns the function that expands the LST alpha (sI - S)^-1 exit at a point. With R the
// inverse there, term k is alpha (-R)^k R exit: one solution of a linear system for each order.
func (c *Chain) Expansion() func(at num.Number, order int) series.Series {
	cached := law.Cached(c.round)
	return func(at num.Number, order int) series.Series {
		r := cached(at.Precision())
		solve, err := r.resolvent(at)
		if err != nil {
			return series.Failed(err)
		}
		coefs, v := at.Precision().Vector(order+1), solve(r.exit)
		coefs.Set(0, r.alpha.Dot(v))
		for k := 1; k <= order; k++ {
			v = solve(v.Neg())
			coefs.Set(k, r.alpha.Dot(v))
		}
		return series.New(coefs)
	}
}

func (c *Chain) round(p num.Precision) *rounded {
	r := &rounded{alpha: law.RoundedAll(c.Alpha)(p), exit: law.RoundedAll(c.Exit)(p), minusS: matrix.FromExact(p, c.S).Neg()}
	onward := make([][]link, len(c.S))
	for i, row := range c.S {
		for j, rate := range row {
			if j == i || rate.IsZero() {
				continue
			}
			if j < i {
				return r
			}
			onward[i] = append(onward[i], link{j, rate.At(p)})
		}
	}
	r.onward = onward
	return r
}

// resolvent returns the product with (sI - S)^-1.
func (r *rounded) resolvent(s num.Number) (func(num.Vector) num.Vector, error) {
	if r.onward == nil {
		lu, err := r.minusS.AddDiagonal(s).LU()
		return lu.SolveVec, err
	}
	return func(v num.Vector) num.Vector {
		x := v.Clone()
		for i, links := range slices.Backward(r.onward) {
			sum := v.At(i)
			for _, l := range links {
				sum = sum.Add(l.rate.Mul(x.At(l.to)))
			}
			x.Set(i, sum.Quo(r.minusS.At(i, i).Add(s)))
		}
		return x
	}, nil
}
