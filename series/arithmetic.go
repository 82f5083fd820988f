package series

import "github.com/qmoments/qmoments/num"

// align gives two operands the same order and the first one's precision. If either has failed,
// both results are that one.
func align(s, t Series) (Series, Series) {
	switch {
	case s.failed():
		return s, s
	case t.failed():
		return t, t
	}
	return s.Truncate(t.Order()), t.Truncate(s.Order()).Round(s.Precision())
}

// bothConstant selects the path on which point values skip all alignment.
func bothConstant(s, t *Series) bool { return s.size == 1 && t.size == 1 }

// Add returns s + t.
func (s Series) Add(t Series) Series {
	if bothConstant(&s, &t) {
		return Constant(s.value.Add(t.value), min(s.terms, t.terms)-1)
	}
	s, t = align(s, t)
	switch {
	case t.size <= 1:
		return s.Plus(t.value)
	case s.size == t.size:
		return wrap(s.coefs.Add(t.coefs), s.terms)
	case s.size < t.size:
		return t.Add(s)
	}
	sum := s.coefs.Clone()
	sum.Slice(0, t.size).AddScaled(s.Precision().Int(1), t.coefs)
	return wrap(sum, s.terms)
}

// Sub returns s - t.
func (s Series) Sub(t Series) Series {
	if bothConstant(&s, &t) {
		return Constant(s.value.Sub(t.value), min(s.terms, t.terms)-1)
	}
	if s, t = align(s, t); s.size == t.size && s.size > 1 {
		return wrap(s.coefs.Sub(t.coefs), s.terms)
	}
	return s.Add(t.Neg())
}

// Neg returns -s.
func (s Series) Neg() Series {
	if s.size == 1 {
		return s.Constant(s.value.Neg())
	}
	return s.Scale(s.Precision().Int(-1))
}

// Plus returns s + x.
func (s Series) Plus(x num.Number) Series {
	if s.failed() {
		return s
	}
	return s.withValue(s.value.Add(x))
}

// Scale returns x s.
func (s Series) Scale(x num.Number) Series {
	switch s.size {
	case 0:
		return s
	case 1:
		return s.Constant(s.value.Mul(x))
	}
	return wrap(s.coefs.Scale(x), s.terms)
}

// Mul returns s t.
func (s Series) Mul(t Series) Series {
	if bothConstant(&s, &t) {
		return Constant(s.value.Mul(t.value), min(s.terms, t.terms)-1)
	}
	s, t = align(s, t)
	if s.size < t.size {
		s, t = t, s
	}
	if t.size <= 1 {
		return s.Scale(t.value)
	}
	return wrap(s.coefs.Convolve(t.coefs, min(s.terms, s.size+t.size-1)), s.terms)
}

// Div returns s/t. If t starts with k exact zeros, they cancel against those of s and the result
// is k orders shorter. It fails with [ErrPole] if s has fewer, and with [ErrIndeterminate] if no
// term is left.
func (s Series) Div(t Series) Series {
	if bothConstant(&s, &t) && !t.value.IsZero() {
		return Constant(s.value.Quo(t.value), min(s.terms, t.terms)-1)
	}
	if s, t = align(s, t); s.failed() {
		return s
	}
	if k := t.valuation(); k > 0 {
		if s.valuation() < k {
			return Failed(ErrPole)
		}
		return s.ShiftDown(k).Div(t.ShiftDown(k))
	}
	if s.size == s.terms || t.size == 1 {
		return wrap(s.stored().Deconvolve(t.stored()), s.terms)
	}
	return wrap(s.Coefs().Deconvolve(t.coefs), s.terms)
}

// Inv returns 1/s.
func (s Series) Inv() Series { return s.Constant(s.Precision().Int(1)).Div(s) }

// Derivative returns ds/du, which is one order shorter.
func (s Series) Derivative() Series {
	d := s.ShiftDown(1)
	if d.size <= 1 {
		return d
	}
	return wrap(d.coefs.Mul(ramp(s.Precision(), 1, d.size)), d.terms)
}

// Integral returns the integral of s from 0 to u, which is one order longer.
func (s Series) Integral() Series {
	if s.failed() {
		return s
	}
	coefs := s.Precision().Vector(s.size + 1)
	for k := range s.size {
		coefs.Set(k+1, s.Coef(k).QuoInt(k+1))
	}
	return wrap(coefs, s.terms+1)
}
