package invert

import (
	"cmp"
	"context"
	"math"

	"github.com/qmoments/qmoments/num"
)

// A strip holds the F_k of an expansion at the nodes of one line. It serves the k whose x - d_k
// are near its half period.
type strip struct {
	rule rule
	// terms holds F_0, F_1, ... at the first nodes, and inverses holds 1/s there.
	terms    []num.Vector
	inverses num.Vector
	// bound holds the F_k at the saddle, where they bound the aliases.
	bound num.Vector
	// least is the number of nodes below which a sum misses a pole.
	least int
}

// invert returns the term of one kink, a positive time after it.
func (e *expansion) invert(ctx context.Context, k kink, since num.Number, what quantity) (reading, error) {
	const mostGrowth = 8
	p := since.Precision()
	// Only powers of two serve as T: the sums are longer, but there are half as many strips.
	st, err := e.stripAt(ctx, 2*level(math.Floor(since.Log2()+math.Log2(1.5))), k.power)
	if err != nil {
		return reading{}, err
	}
	// The sum must pass the poles, which are no higher up than they are to the right.
	first := smoothNodes(p)*5/4 + int(2*e.abscissa.Mul(st.rule.half).Float64())
	if st.least > max(first, mostNodes(p)/(1+e.order/8)) {
		return reading{}, errUnexpandable
	}
	first = max(first, st.least)
	for n := first / 4 * 4; ; n += n / 16 * 4 {
		if err := e.fill(ctx, st, n); err != nil {
			return reading{}, err
		}
		if term := st.read(&e.time.plane.window, k.power, n, since, what); term.why == "" || n > mostGrowth*first {
			return term, nil
		}
	}
}

// read sums n nodes for one power.
func (st *strip) read(window *windows, power, n int, since num.Number, what quantity) reading {
	p, r := since.Precision(), st.rule
	terms, alias := st.terms[power].Slice(0, n), st.bound.At(power).Log2()
	if what == probability {
		terms = terms.Mul(st.inverses.Slice(0, n))
	} else {
		alias += r.saddle.Log2()
	}
	if math.IsInf(terms.Log2(), -1) {
		return none(p, lower)
	}
	partial := func(m int) num.Number { return r.sum(window.cut(terms, m, orderFor(p, n)), p.Int(0), since) }
	sum := partial(n)
	gap := sum.Sub(partial(n * 7 / 8)).Log2()
	floor := addLogs(alias+log2Exp(r.saddle.Mul(since))+2-aliasBits(p), r.roundoff(terms.Log2(), n, since))
	term := reading{value: sum.Re(), err: addLogs(gap, floor)}
	if gap > floor+4 {
		term.why = unknownKinks
	}
	return term
}

// stripAt returns a strip that has the given power. One that has proved too short once is made
// again in full.
func (e *expansion) stripAt(ctx context.Context, l level, power int) (*strip, error) {
	if st := e.strips[l]; st != nil && power < len(st.terms) {
		return st, nil
	} else if st != nil || e.order <= cheapOrder/4 {
		power = e.order
	}
	// Powers rise with delays only roughly.
	power = min(e.order, power+power/16+2)
	saddle := e.abscissa.Add(l.halfPeriod(e.time.precision()).Inv().MulInt(2))
	bound, err := e.coefficients(saddle, power)
	if err != nil {
		return nil, err
	}
	st := &strip{rule: newRule(l, saddle), terms: make([]num.Vector, power+1), bound: bound}
	if short := e.strips[l]; short != nil {
		st.least = short.least // the line is the same
	} else if st.least, err = e.ringingNodes(ctx, st.rule); err != nil {
		return nil, err
	}
	e.strips[l] = st
	return st, nil
}

// fill evaluates the first n nodes of a strip.
func (e *expansion) fill(ctx context.Context, st *strip, n int) error {
	p, have := e.time.precision(), st.inverses.Len()
	if n <= have {
		return nil
	}
	inverses := grown(p, st.inverses, n)
	for k, terms := range st.terms {
		if terms.Len() < n {
			st.terms[k] = grown(p, terms, n)
		}
	}
	for j := have; j < n; j++ {
		s := st.rule.node(p.Int(j))
		coefs, err := e.coefficients(s, len(st.terms)-1)
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return err
		}
		for k, terms := range st.terms {
			terms.Set(j, coefs.At(k))
		}
		inverses.Set(j, s.Inv())
	}
	st.inverses = inverses
	return nil
}
