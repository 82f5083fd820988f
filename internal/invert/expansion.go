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
	return strips * smoothNodes(e.time.precision()) * (2 + e.order/4 + e.order*e.order/200)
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
	total := none(p, lower)
	// From the latest kink backwards, so that each strip is made for its highest power.
	for _, k := range slices.Backward(e.kinks) {
		var term reading
		switch since := x.Sub(k.at); since.Sign() {
		case -1:
			continue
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

// jumpsAt reports whether the cdf, or the density, is known to jump at x.
func (e *expansion) jumpsAt(x num.Exact, what quantity) bool {
	i, found := slices.BinarySearchFunc(e.kinks, x, func(k kink, x num.Exact) int { return k.at.Cmp(x) })
	if !found || e.order <= cheapOrder {
		return false
	}
	atom, err := e.atKink(e.kinks[i], probability)
	if err == nil && atom.value.IsZero() && what == density {
		atom, err = e.atKink(e.kinks[i], density)
	}
	return err == nil && !atom.value.IsZero()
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
