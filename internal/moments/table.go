// Package moments turns the Taylor series of a transform at its origin into raw, central and
// factorial moments and cumulants.
package moments

import (
	"context"

	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// A Table holds the moments of one non-negative variable, computed on demand. A series that is
// shorter than was asked for ends at the last finite moment.
type Table struct {
	Precision num.Precision
	// Transform is a PGF if Count is set, and else an LST.
	Transform func(series.Series) series.Series
	Count     bool
	// Varies promises that the variable is not constant, unless it is 0.
	Varies bool

	asked  int        // the highest order asked of Transform
	taylor num.Vector // its answer
	// The series in u of E exp(uX), of E exp(u(X - mean)), and of the logarithm of the first.
	raw, central, cumulant num.Vector
	factorials             []num.Number
}

// finite makes the Taylor series known up to order r, and reports whether moment r is finite.
func (t *Table) finite(ctx context.Context, r int) (bool, error) {
	switch {
	case r < 0:
		return false, spec.Invalid("", "the order of a moment is 0 or more, not %d", r)
	case r > limits.Order:
		return false, spec.Invalid("", "order %d is beyond the limit of %d", r, limits.Order)
	case r <= t.asked && t.asked > 0:
		return r < t.taylor.Len(), nil
	}
	if err := ctx.Err(); err != nil {
		return false, err
	}
	origin, order := t.Precision.Int(0), max(r, 1)
	if t.Count {
		origin = t.Precision.Int(1)
	}
	f := t.Transform(series.Variable(origin, order))
	if err := f.Err(); err != nil {
		return false, err
	}
	t.asked, t.taylor = order, f.Coefs()
	return r < t.taylor.Len(), nil
}

// factorial returns r!.
func (t *Table) factorial(r int) num.Number {
	if t.factorials == nil {
		t.factorials = append(make([]num.Number, 0, t.asked+1), t.Precision.Int(1))
	}
	for k := len(t.factorials); k <= r; k++ {
		t.factorials = append(t.factorials, t.factorials[k-1].MulInt(k))
	}
	return t.factorials[r]
}

// generating returns the coefficients 0..r of E exp(uX). Moment r is finite.
func (t *Table) generating(r int) num.Vector {
	switch {
	case r < t.raw.Len():
	case t.Count:
		t.raw = atExponential(t.taylor.Slice(0, r+1))
	default:
		t.raw = t.taylor.Clone()
		for k := 1; k < t.raw.Len(); k += 2 {
			t.raw.Set(k, t.raw.At(k).Neg())
		}
	}
	return t.raw.Slice(0, r+1)
}

// atExponential returns the series in u of the sum of c[k] (e^u - 1)^k. The coefficient of u^r in
// (e^u - 1)^k is k! S(r, k) / r!, with Stirling numbers S, whose recurrence has positive terms only.
func atExponential(c num.Vector) num.Vector {
	p, n := c.Precision(), c.Len()
	result, row, index := p.Vector(n), p.Vector(n), p.Vector(n)
	result.Set(0, c.At(0))
	row.Set(0, p.Int(1))
	for r := 1; r < n; r++ {
		index.Set(r, p.Int(r))
		next := row.Slice(1, r+1)
		next.Copy(next.Add(row.Slice(0, r)).Mul(index.Slice(1, r+1)).Scale(p.Ratio(1, r)))
		row.Set(0, p.Int(0))
		result.Set(r, next.Dot(c.Slice(1, r+1)))
	}
	return result
}

// centred returns central moment r, which is finite.
func (t *Table) centred(r int) num.Number {
	if r >= t.central.Len() {
		m := t.generating(r)
		shift, term := t.Precision.Vector(r+1), t.Precision.Int(1)
		for k, step := 0, m.At(1).Neg(); k <= r; k++ {
			shift.Set(k, term)
			term = term.Mul(step).QuoInt(k + 1)
		}
		t.central = m.Convolve(shift, r+1)
	}
	return t.central.At(r).Re().Mul(t.factorial(r))
}

// cumulated returns cumulant r, where moment r is finite.
func (t *Table) cumulated(r int) num.Number {
	if r >= t.cumulant.Len() {
		t.cumulant = series.New(t.generating(r)).Log().Coefs()
	}
	return t.cumulant.At(r).Re().Mul(t.factorial(r))
}
