package formula

import (
	"slices"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// A Delayed is the term exp(-Delay s) Factor(s) of a transform.
type Delayed struct {
	Delay  num.Exact
	Factor func(series.Series) series.Series
}

// Delays writes f(s) as a sum of terms whose factors have no delay, in ascending order of delay.
// It reports false if f may have delays that cannot be split off so, as 1/(2 - exp(-s)) has.
func (f *Function) Delays() ([]Delayed, bool) {
	terms := split(f.root)
	slices.SortFunc(terms, func(a, b delayed) int { return a.delay.Cmp(b.delay) })
	var out []Delayed
	for _, term := range terms {
		factor, err := newFunction(term.factor)
		if err != nil || term.delay.Sign() < 0 {
			return nil, false
		}
		out = append(out, Delayed{term.delay, factor.Eval})
	}
	return out, len(out) > 0
}

// Lags returns the d of each factor exp(±d s) in f, also where Delays cannot split them off.
func (f *Function) Lags() (lags []num.Exact) {
	for _, in := range f.code {
		if in.op != opExp && in.op != opSinh && in.op != opCosh {
			continue
		}
		for _, term := range split(in.node) {
			if term.delay.Sign() != 0 {
				lags = append(lags, term.delay.Mul(num.Int(term.delay.Sign())))
			}
		}
	}
	return lags
}

type delayed struct {
	delay  num.Exact
	factor *node
}

const (
	// mostDelays and largestFactor bound the expansion of products of sums.
	mostDelays    = 256
	largestFactor = 20_000
)

// split returns the terms of n, or nil if it has no such form.
func split(n *node) []delayed {
	if !n.varies || n.op == opVariable {
		return []delayed{{factor: n}}
	}
	a, b := split(n.a), []delayed{{}}
	if n.b != nil {
		b = split(n.b)
	}
	switch {
	case a == nil || b == nil:
		return nil
	case n.op >= opExp && n.op != opLog && growth(n.a) >= 1, n.op == opPow && n.b.varies:
		if !prompt(a) || !prompt(b) {
			return nil
		}
		return splitExponential(n)
	case prompt(a) && prompt(b):
		return []delayed{{factor: n}}
	}
	return splitArithmetic(n, a, b)
}

// prompt reports whether terms are free of delays.
func prompt(terms []delayed) bool { return len(terms) == 1 && terms[0].delay.IsZero() }

func splitArithmetic(n *node, a, b []delayed) []delayed {
	minusOne := []delayed{{factor: n.ratio(-1, 1)}}
	switch n.op {
	case opAdd:
		return merge(a, b)
	case opSub:
		return merge(a, multiply(minusOne, b))
	case opNeg:
		return multiply(minusOne, a)
	case opMul:
		return multiply(a, b)
	case opDiv:
		if len(b) == 1 {
			return multiply(a, []delayed{{b[0].delay.Neg(), n.apply(opDiv, n.ratio(1, 1), b[0].factor)}})
		}
	case opPow:
		return splitPower(n, a)
	}
	return nil
}

func splitPower(n *node, base []delayed) []delayed {
	if n.b.op != opFraction {
		return nil
	}
	k, whole := n.b.exact().Int()
	switch {
	case !whole:
		return nil
	case len(base) == 1:
		return []delayed{{base[0].delay.Mul(num.Int(k)), n.apply(opPow, base[0].factor, n.b)}}
	case k < 1 || k > mostDelays:
		return nil
	}
	product := base
	for range k - 1 {
		product = multiply(product, base)
	}
	return product
}

// splitExponential splits a function that grows or oscillates as an exponential does.
func splitExponential(n *node) []delayed {
	switch n.op {
	case opPow:
		return split(n.apply(opExp, n.apply(opMul, n.b, n.apply(opLog, n.a, nil)), nil))
	case opSinh, opCosh:
		up, down, op := n.apply(opExp, n.a, nil), n.apply(opExp, n.apply(opNeg, n.a, nil), nil), opAdd
		if n.op == opSinh {
			op = opSub
		}
		return split(n.apply(opDiv, n.apply(op, up, down), n.ratio(2, 1)))
	case opExp:
		slope, rest := affine(n.a)
		slope, err := simplify(slope)
		if err != nil || growth(rest) >= 1 || slope.op == opConstant && !slope.constant.real {
			return nil
		}
		return []delayed{{slope.exact().Neg(), n.apply(opExp, rest, nil)}}
	}
	return nil
}

func merge(a, b []delayed) []delayed {
	if a == nil || b == nil {
		return nil
	}
	sum := slices.Clone(a)
	for _, term := range b {
		i := slices.IndexFunc(sum, func(t delayed) bool { return t.delay.Cmp(term.delay) == 0 })
		if i < 0 {
			sum = append(sum, term)
		} else if sum[i].factor = term.factor.apply(opAdd, sum[i].factor, term.factor); sum[i].factor.size > largestFactor {
			return nil
		}
	}
	if len(sum) > mostDelays {
		return nil
	}
	return sum
}

func multiply(a, b []delayed) []delayed {
	if a == nil || b == nil || len(a)*len(b) > 4*mostDelays {
		return nil
	}
	product := []delayed{}
	for _, x := range a {
		for _, y := range b {
			product = merge(product, []delayed{{x.delay.Add(y.delay), x.factor.apply(opMul, x.factor, y.factor)}})
		}
	}
	return product
}
