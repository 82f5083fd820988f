package series

import (
	"math"

	"github.com/qmoments/qmoments/num"
)

// short reports whether s is a polynomial of so low a degree that a recurrence over its few terms
// beats a kernel that runs over all of them.
func (s Series) short() bool { return 8*s.size < s.terms }

// apply returns f(s) for a series that is constant or has failed.
func (s Series) apply(f func(num.Number) num.Number) Series {
	if s.failed() {
		return s
	}
	return s.Constant(f(s.value))
}

// Exp returns e^s.
func (s Series) Exp() Series {
	switch {
	case s.size <= 1:
		return s.apply(num.Number.Exp)
	case s.size == 2:
		slope := s.Coef(1)
		return recur(s.value.Exp(), s.terms, func(k int, previous num.Number) num.Number {
			return previous.Mul(slope).QuoInt(k)
		})
	case s.short():
		// y' = s' y.
		slope, y := s.Derivative().stored(), newHistory(s.Precision(), s.terms)
		y.push(s.value.Exp())
		for k := 1; k < s.terms; k++ {
			y.push(y.weigh(slope).QuoInt(k))
		}
		return y.series()
	case s.size == s.terms:
		return wrap(s.coefs.ExpSeries(), s.terms)
	}
	return wrap(s.Coefs().ExpSeries(), s.terms)
}

// Expm1 returns e^s - 1, accurately also where s is small.
func (s Series) Expm1() Series {
	if s.size <= 1 {
		return s.apply(num.Number.Expm1)
	}
	return s.Exp().withValue(s.value.Expm1())
}

// Exprel returns (e^s - 1)/s, with no loss of order or accuracy where s is zero or small.
func (s Series) Exprel() Series {
	if s.size <= 1 {
		return s.apply(exprel)
	}
	return exprelAt(s.value, s.terms).Compose(s)
}

func exprel(x num.Number) num.Number {
	if x.IsZero() {
		return x.AddInt(1)
	}
	return x.Expm1().Quo(x)
}

// exprelAt expands (e^x - 1)/x at a. Its terms obey a c_k + c_(k-1) = e^a/k!, which is stable
// upwards while k < |a| and downwards beyond that.
func exprelAt(a num.Number, terms int) Series {
	p := a.Precision()
	if !a.IsFinite() {
		return Constant(p.NaN(), terms-1)
	}
	exp := Variable(a, terms).Exp()
	coefs := p.Vector(terms)
	turn := int(math.Min(math.Exp2(a.Log2()), float64(terms)))
	coefs.Set(0, exprel(a))
	for k := 1; k < turn; k++ {
		coefs.Set(k, exp.Coef(k).Sub(coefs.At(k-1)).Quo(a))
	}
	if turn == terms {
		return wrap(coefs, terms)
	}
	// The last term is e^a times the sum over j of (-a)^j/(terms + j)!.
	c := exp.Coef(terms)
	for j, step := terms+1, c; step.Log2() > c.Log2()-float64(p.Bits()+8); j++ {
		step = step.Mul(a).QuoInt(-j)
		c = c.Add(step)
	}
	for k := terms - 1; k >= max(turn, 1); k-- {
		coefs.Set(k, c)
		c = exp.Coef(k).Sub(a.Mul(c))
	}
	return wrap(coefs, terms)
}

// Log returns the natural logarithm of s. It fails with [ErrBranchPoint] where s vanishes.
func (s Series) Log() Series {
	switch {
	case s.failed():
		return s
	case s.value.IsZero():
		return Failed(ErrBranchPoint)
	}
	return s.logRatio().withValue(s.value.Log())
}

// Log1p returns log(1 + s), accurately also where s is small.
func (s Series) Log1p() Series {
	sum := s.Plus(s.Precision().Int(1))
	if sum.failed() || sum.value.IsZero() {
		return sum.Log()
	}
	return sum.logRatio().withValue(s.value.Log1p())
}

// logRatio returns log(s/s(0)).
func (s Series) logRatio() Series {
	if s.size == 1 {
		return s.Constant(s.Precision().Int(0))
	}
	return s.Derivative().Div(s).Integral()
}
