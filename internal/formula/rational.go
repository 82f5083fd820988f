package formula

import (
	"slices"

	"github.com/qmoments/qmoments/num"
)

const (
	// highestDegree and mostProducts bound the work of multiplying a formula out.
	highestDegree = 2000
	mostProducts  = 50_000
)

// Rational returns f as a quotient of real polynomials, constant term first, which may have common
// factors. It reports false unless f is built from + - * / and integer powers, and of modest size.
func (f *Function) Rational() (numerator, denominator []num.Exact, ok bool) {
	e := expander{ok: true}
	q := e.quotient(f.root)
	if !e.ok {
		return nil, nil, false
	}
	if len(q.top) == 0 {
		q.top = polynomial{num.Int(0)}
	}
	return q.top, q.bottom, true
}

// A polynomial ends in a coefficient that is not zero.
type polynomial []num.Exact

type quotient struct{ top, bottom polynomial }

// An expander multiplies out. Once it is not ok, its results mean nothing.
type expander struct {
	products int
	ok       bool
}

func (e *expander) quotient(n *node) quotient {
	one := polynomial{num.Int(1)}
	switch {
	case n.op == opVariable:
		return quotient{polynomial{num.Int(0), num.Int(1)}, one}
	case n.op == opFraction || n.op == opConstant && n.constant.real:
		return quotient{trim(polynomial{n.exact()}), one}
	case n.op == opConstant || n.op >= opExp || !e.ok:
		e.ok = false
		return quotient{}
	}
	a := e.quotient(n.a)
	if n.op == opNeg {
		return quotient{combine(nil, a.top, num.Exact.Sub), a.bottom}
	}
	if n.op == opPow {
		return e.power(a, n.b)
	}
	switch b := e.quotient(n.b); n.op {
	case opMul:
		return quotient{e.times(a.top, b.top), e.times(a.bottom, b.bottom)}
	case opDiv:
		e.ok = e.ok && len(b.top) > 0
		return quotient{e.times(a.top, b.bottom), e.times(a.bottom, b.top)}
	case opAdd:
		return e.sum(a, b, num.Exact.Add)
	default:
		return e.sum(a, b, num.Exact.Sub)
	}
}

func (e *expander) sum(a, b quotient, op func(x, y num.Exact) num.Exact) quotient {
	if slices.EqualFunc(a.bottom, b.bottom, func(x, y num.Exact) bool { return x.Cmp(y) == 0 }) {
		return quotient{combine(a.top, b.top, op), a.bottom}
	}
	return quotient{combine(e.times(a.top, b.bottom), e.times(b.top, a.bottom), op), e.times(a.bottom, b.bottom)}
}

func (e *expander) power(base quotient, exponent *node) quotient {
	k, whole := 0, false
	if exponent.op == opFraction {
		k, whole = exponent.exact().Int()
	}
	if e.ok = e.ok && whole && -highestDegree <= k && k <= highestDegree && len(base.top) > 0; !e.ok {
		return quotient{}
	}
	if k < 0 {
		return quotient{e.raise(base.bottom, -k), e.raise(base.top, -k)}
	}
	return quotient{e.raise(base.top, k), e.raise(base.bottom, k)}
}

func (e *expander) raise(a polynomial, k int) polynomial {
	if k == 0 {
		return polynomial{num.Int(1)}
	}
	if len(a) == 2 && !a[0].IsZero() && k > 2 {
		// The binomial theorem.
		power, ratio := e.raise(a[:1], k), a[1].Quo(a[0])
		for j := 0; j < k && e.ok; j++ {
			power = append(power, power[j].Mul(ratio.Mul(num.Ratio(k-j, j+1))))
		}
		return power
	}
	power := e.raise(a, k/2)
	if power = e.times(power, power); k%2 == 1 {
		return e.times(power, a)
	}
	return power
}

func (e *expander) times(a, b polynomial) polynomial {
	if e.ok = e.ok && len(a)+len(b)-2 <= highestDegree; !e.ok || len(a) == 0 || len(b) == 0 {
		return nil
	}
	product := make(polynomial, len(a)+len(b)-1)
	for i, x := range a {
		if x.IsZero() {
			continue
		}
		e.products += len(b)
		if e.ok = e.products <= mostProducts && x.Bits() <= largestFraction; !e.ok {
			return nil
		}
		for j, y := range b {
			product[i+j] = product[i+j].Add(x.Mul(y))
		}
	}
	return product
}

func combine(a, b polynomial, op func(x, y num.Exact) num.Exact) polynomial {
	sum := make(polynomial, max(len(a), len(b)))
	copy(sum, a)
	for k, y := range b {
		sum[k] = op(sum[k], y)
	}
	return trim(sum)
}

func trim(a polynomial) polynomial {
	for len(a) > 0 && a[len(a)-1].IsZero() {
		a = a[:len(a)-1]
	}
	return a
}
