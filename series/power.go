package series

import (
	"math"

	"github.com/qmoments/qmoments/num"
)

// PowInt returns s^n.
func (s Series) PowInt(n int) Series {
	switch {
	case s.failed():
		return s
	case n < 0 && s.value.IsZero():
		return Failed(ErrPole)
	case s.size == 1:
		return s.Constant(s.value.PowInt(n))
	case s.size == 2 && (n < 0 || n > 2):
		// In float64 the first term can underflow while later ones are in range.
		if first := s.value.PowInt(n); first.IsFinite() && normal(first) {
			return s.power(s.Precision().Int(n), first)
		}
	}
	if n < 0 {
		return s.Inv().repeatedSquaring(-uint(n))
	}
	return s.repeatedSquaring(uint(n))
}

// normal reports whether x has all the bits of its precision.
func normal(x num.Number) bool {
	const leastNormalExponent = -1021
	return !x.IsZero() && (x.Precision() != num.Float64() || x.Log2() > leastNormalExponent)
}

func (s Series) repeatedSquaring(n uint) Series {
	product := s.Constant(s.Precision().Int(1))
	for ; n > 0; n /= 2 {
		if n%2 == 1 {
			product = product.Mul(s)
		}
		if n > 1 {
			s = s.Mul(s)
		}
	}
	return product
}

// Pow returns s^a. Unless a is an integer, it fails with [ErrBranchPoint] where s vanishes; only
// a series of order 0, which is a plain value, has 0^a = 0 for Re a > 0.
func (s Series) Pow(a num.Number) Series {
	if n := a.Float64(); a.IsReal() && math.Abs(n) < 1<<30 && a.Floor().Cmp(a) == 0 {
		return s.PowInt(int(n))
	}
	if s.failed() || s.value.IsZero() {
		return s.rootOfZero(a)
	}
	return s.power(s.Precision().Round(a), s.value.Pow(a))
}

// Sqrt returns the square root of s. It fails as [Series.Pow] does.
func (s Series) Sqrt() Series {
	half := s.Precision().Ratio(1, 2)
	if s.failed() || s.value.IsZero() {
		return s.rootOfZero(half)
	}
	return s.power(half, s.value.Sqrt())
}

func (s Series) rootOfZero(a num.Number) Series {
	if s.failed() || s.Order() == 0 && a.Sign() > 0 {
		return s
	}
	return Failed(ErrBranchPoint)
}

// power returns s^a, given its first term, for s(0) other than 0.
func (s Series) power(a, first num.Number) Series {
	switch {
	case s.size == 1:
		return s.Constant(first)
	case s.size == 2:
		slope := s.Coef(1).Quo(s.value)
		return recur(first, s.terms, func(k int, previous num.Number) num.Number {
			return previous.Mul(slope).Mul(a.AddInt(1 - k)).QuoInt(k)
		})
	case !s.short():
		return s.logRatio().Scale(a).Exp().Scale(first)
	}
	// s y' = a s' y, with the terms k y_k of u y' kept beside those of y.
	p := s.Precision()
	slope, rest := s.Derivative().stored().Scale(a), s.ShiftDown(1).stored()
	y, dy := newHistory(p, s.terms), newHistory(p, s.terms)
	y.push(first)
	dy.push(p.Int(0))
	for k := 1; k < s.terms; k++ {
		next := y.weigh(slope).Sub(dy.weigh(rest)).Quo(s.value)
		dy.push(next)
		y.push(next.QuoInt(k))
	}
	return y.series()
}
