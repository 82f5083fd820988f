package invert

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// An expansion writes a transform as Σ F_k(s) exp(-s d_k), up to a horizon. Each F_k is free of
// delays, so its inverse is smooth, and only those with d_k <= x count at x. For M/D/1 this is
// Erlang's finite sum. Like that sum it cancels, because the F_k have poles right of the axis.
type expansion struct {
	*delays
	// powers holds the power of the formal variable for each of the first distinct delays.
	powers []int
	kinks  []kink // in rising order of delay
	order  int
	// slots holds the power of each term of each part, or -1 beyond the horizon.
	slots [][]int

	strips map[level]*strip
}

// A kink is the delay d_k of one power k.
type kink struct {
	power int
	at    num.Exact
}

// A strip holds the F_k at the nodes of one line. It serves the k whose x - d_k are near its T.
type strip struct {
	rule  rule
	terms []num.Vector // by power
	nodes int
	bound num.Vector // the F_k at the saddle, where they bound the aliases
}

const (
	cheapOrder = 48
	mostOrder  = 400
	// mostCancelled is the most bits that are worth losing to the poles of the F_k.
	mostCancelled = 1500
)

var (
	errUnexpandable = fmt.Errorf("the transform cannot be expanded in its delays: %w", num.ErrPrecision)
	errCancels      = fmt.Errorf("the expansion in delays cancels: %w", num.ErrPrecision)
)

func newExpansion(d *delays, powers []int, kinks []kink) *expansion {
	e := &expansion{delays: d, powers: powers, kinks: kinks, order: kinks[len(kinks)-1].power, strips: map[level]*strip{}}
	slices.SortFunc(e.kinks, func(a, b kink) int { return a.at.Cmp(b.at) })
	for _, terms := range d.terms {
		slots := make([]int, len(terms))
		for j, term := range terms {
			if i, found := slices.BinarySearchFunc(d.distinct, term.Delay, num.Exact.Cmp); found && i < len(powers) {
				slots[j] = powers[i]
			} else if found {
				slots[j] = -1
			}
		}
		e.slots = append(e.slots, slots)
	}
	return e
}

// cost is about the work of a reading, in values of the whole transform.
func (e *expansion) cost() int {
	strips := 2 + int(math.Log2(float64(len(e.kinks))))
	return strips * 2 * smoothNodes(e.time.precision()) * (1 + e.order/4 + e.order*e.order/200)
}

// between returns the kinks in (from, to].
func (e *expansion) between(from, to num.Number) []kink {
	return slices.DeleteFunc(slices.Clone(e.kinks), func(k kink) bool {
		at := k.at.At(from.Precision())
		return at.Cmp(from) <= 0 || at.Cmp(to) > 0
	})
}

// coefficients returns F_0(s), ..., F_order(s).
func (e *expansion) coefficients(s num.Number, order int) (num.Vector, error) {
	p, point := s.Precision(), series.Constant(s, 0)
	parts := make([]series.Series, len(e.terms))
	for i, terms := range e.terms {
		coefs := p.Vector(order + 1)
		for j, term := range terms {
			if k := e.slots[i][j]; k >= 0 && k <= order {
				coefs.Set(k, term.Factor(point).Value())
			}
		}
		parts[i] = series.New(coefs)
	}
	f := e.time.Compose(series.Constant(s, order), parts)
	if f.Err() != nil || f.Order() < order || !f.Coefs().IsFinite() {
		return num.Vector{}, errUnexpandable
	}
	return f.Coefs(), nil
}

// read returns the cdf or the density at x.
func (e *expansion) read(ctx context.Context, x num.Exact, what quantity) (reading, error) {
	p := e.time.precision()
	abscissa, err := e.rightOfPoles(ctx)
	switch lost := log2Exp(abscissa.Mul(x.At(p))); {
	case err != nil:
		return reading{}, err
	case lost > mostCancelled:
		return reading{}, errUnexpandable
	case lost > 2*aliasBits(p):
		return reading{}, errCancels
	}
	total := certain(p, lower, 0)
	for _, k := range e.kinks {
		var term reading
		switch since := x.Sub(k.at); since.Sign() {
		case -1:
			return total, nil
		case 0:
			term, err = e.atKink(k, what)
		default:
			term, err = e.invert(ctx, k, since.At(p), what)
		}
		if err != nil || term.value.IsInf() {
			return term, err
		}
		total.value, total.err = total.value.Add(term.value), addLogs(total.err, term.err)
		total.why = cmp.Or(total.why, term.why)
	}
	return total, nil
}

// atKink returns the atom at a kink, or the jump of the density there.
func (e *expansion) atKink(k kink, what quantity) (reading, error) {
	p := e.time.precision()
	f := func(s num.Number) (num.Number, error) {
		coefs, err := e.coefficients(s, k.power)
		if err != nil {
			return s, err
		}
		return coefs.At(k.power), nil
	}
	rate := e.distinct[0].At(p).Inv().AddInt(1)
	atom, err := atomOf(f, rate)
	switch {
	case err != nil || what == probability:
		return atom, err
	case atom.value.IsZero():
		return atomOf(func(s num.Number) (num.Number, error) {
			value, err := f(s)
			return value.Mul(s), err
		}, rate)
	}
	return densityAtZero(f, rate.Ldexp(p.Bits()/3))
}

// invert returns the term of one kink, a positive time after it.
func (e *expansion) invert(ctx context.Context, k kink, since num.Number, what quantity) (reading, error) {
	const mostDoublings = 3
	p := since.Precision()
	// Only powers of two serve as T: the sums are longer, but there are half as many strips.
	st, err := e.stripAt(2 * level(math.Floor(since.Log2()+math.Log2(1.5))))
	if err != nil {
		return reading{}, err
	}
	r := st.rule
	n := 2*smoothNodes(p) + 16*int(e.abscissa.Mul(r.half).Float64()/8)
	for doublings := 0; ; doublings, n = doublings+1, 2*n {
		if err := e.fill(ctx, st, n); err != nil {
			return reading{}, err
		}
		terms, alias := st.terms[k.power].Slice(0, n), st.bound.At(k.power).Log2()
		if what == probability {
			terms = terms.Mul(st.terms[e.order+1].Slice(0, n))
		} else {
			alias += r.saddle.Log2()
		}
		if math.IsInf(terms.Log2(), -1) {
			return certain(p, lower, 0), nil
		}
		window, order := &e.time.plane.window, orderFor(p, n)
		sum := r.sum(window.cut(terms, n, order), p.Int(0), since)
		gap := sum.Sub(r.sum(window.cut(terms, n*3/4, order), p.Int(0), since)).Log2()
		floor := addLogs(alias+log2Exp(r.saddle.Mul(since))+2-aliasBits(p), r.roundoff(terms.Log2(), n, since))
		term := reading{value: sum.Re(), err: addLogs(gap, floor)}
		if gap <= floor+4 {
			return term, nil
		}
		if term.why = unknownKinks; doublings == mostDoublings {
			return term, nil
		}
	}
}

func (e *expansion) stripAt(l level) (*strip, error) {
	if st := e.strips[l]; st != nil {
		return st, nil
	}
	saddle := e.abscissa.Add(l.halfPeriod(e.time.precision()).Inv().MulInt(2))
	bound, err := e.coefficients(saddle, e.order)
	if err != nil {
		return nil, err
	}
	e.strips[l] = &strip{rule: newRule(l, saddle), terms: make([]num.Vector, e.order+2), bound: bound}
	return e.strips[l], nil
}

// fill evaluates the first n nodes of a strip. Its last vector holds 1/s.
func (e *expansion) fill(ctx context.Context, st *strip, n int) error {
	if n <= st.nodes {
		return nil
	}
	p := e.time.precision()
	for k, terms := range st.terms {
		if terms.Len() < n {
			st.terms[k] = grown(p, terms, n)
		}
	}
	for ; st.nodes < n; st.nodes++ {
		s := st.rule.node(p.Int(st.nodes))
		coefs, err := e.coefficients(s, e.order)
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return err
		}
		for k := range e.order + 1 {
			st.terms[k].Set(st.nodes, coefs.At(k))
		}
		st.terms[e.order+1].Set(st.nodes, s.Inv())
	}
	return nil
}
