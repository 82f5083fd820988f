package series

import (
	"math"

	"github.com/qmoments/qmoments/num"
)

// Compose returns f(g), where s holds the Taylor coefficients of f at the point g.Value().
func (s Series) Compose(g Series) Series {
	s, g = align(s, g)
	switch {
	case s.size <= 1:
		return s
	case g.size == 1:
		return s.Constant(s.value)
	case g.size == 2:
		return s.dilate(g.Coef(1))
	}
	return s.substitute(g.withValue(s.Precision().Int(0)))
}

// dilate returns s(x u).
func (s Series) dilate(x num.Number) Series {
	if x.AddInt(-1).IsZero() {
		return s
	}
	coefs, power := s.coefs.Clone(), x
	for k := 1; k < s.size; k++ {
		if c := coefs.At(k); !c.IsZero() {
			coefs.Set(k, c.Mul(power))
		}
		power = power.Mul(x)
	}
	return wrap(coefs, s.terms)
}

// substitute returns s(h) for h(0) = 0, by the baby steps and giant steps of Brent and Kung (1978):
// Horner's rule in h^m, over blocks that are combinations of 1, h, ..., h^(m-1).
func (s Series) substitute(h Series) Series {
	m := int(math.Ceil(math.Sqrt(float64(s.size))))
	powers := h.powers(m)
	giant := powers[m].ShiftDown(m)
	var sum Series
	for start := (s.size - 1) / m * m; start >= 0; start -= m {
		// This block is multiplied by h^start, so its last start terms do not count.
		block := s.Precision().Vector(s.terms - start)
		for j := range min(m, s.size-start) {
			n := min(powers[j].size, block.Len())
			block.Slice(0, n).AddScaled(s.Coef(start+j), powers[j].stored().Slice(0, n))
		}
		if next := wrap(block, block.Len()); sum.failed() {
			sum = next
		} else {
			sum = next.Add(sum.Mul(giant).ShiftUp(m))
		}
	}
	return sum
}

// powers returns s^0, ..., s^n.
func (s Series) powers(n int) []Series {
	powers := []Series{s.Constant(s.Precision().Int(1))}
	for k := range n {
		powers = append(powers, powers[k].Mul(s))
	}
	return powers
}

// Revert returns the inverse function: the series g with g(0) = 0 and s(g(u)) = s(0) + u.
// It fails with [ErrBranchPoint] if the linear term of s is zero.
func (s Series) Revert() Series {
	p := s.Precision()
	switch {
	case s.Order() < 1:
		return s.Constant(p.Int(0))
	case s.Coef(1).IsZero():
		return Failed(ErrBranchPoint)
	}
	// Lagrange: k g_k is term k - 1 of h^k, h = u/(s - s(0)). With h^k as a baby step times a
	// giant step, each term is one dot product (Johansson, 2015).
	m := int(math.Ceil(math.Sqrt(float64(s.Order()))))
	babies := s.ShiftDown(1).Inv().powers(m)
	coefs, giant := p.Vector(s.terms), babies[0]
	for start := 0; start < s.Order(); start += m {
		backwards := giant.Coefs().Reversed()
		for k := start + 1; k <= min(start+m, s.Order()); k++ {
			baby, from := babies[k-start], backwards.Len()-k
			n := min(k, baby.size)
			coefs.Set(k, baby.stored().Slice(0, n).Dot(backwards.Slice(from, from+n)).QuoInt(k))
		}
		giant = giant.Mul(babies[m])
	}
	return wrap(coefs, s.terms)
}

// Polynomial returns the sum of coefs[k] s^k.
func Polynomial(coefs num.Vector, s Series) Series {
	p := s.Precision()
	if s.failed() || coefs.Len() == 0 {
		return s.Constant(p.Int(0))
	}
	if coefs.Precision() != p {
		coefs = coefs.Round(p)
	}
	switch {
	case s.size == 1:
		return s.Constant(coefs.Polynomial(s.value))
	case s.value.IsZero():
		return wrap(coefs.Clone(), s.terms).Compose(s)
	}
	// Term k at s(0) is the value of the k-th derivative over k!.
	shifted, degrees := p.Vector(min(coefs.Len(), s.terms)), ramp(p, 1, coefs.Len()-1)
	shifted.Set(0, coefs.Polynomial(s.value))
	for k := 1; k < shifted.Len(); k++ {
		n := coefs.Len() - 1
		coefs = coefs.Slice(1, n+1).Mul(degrees.Slice(0, n)).Deconvolve(degrees.Slice(k-1, k))
		shifted.Set(k, coefs.Polynomial(s.value))
	}
	return wrap(shifted, s.terms).Compose(s)
}
