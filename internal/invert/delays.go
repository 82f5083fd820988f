package invert

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
)

// delays serves a composed time whose parts have factors exp(-s d), and so put kinks in it.
type delays struct {
	time *Time
	// terms holds the terms of each part.
	terms [][]law.Delayed
	// distinct holds the positive delays, in rising order.
	distinct []num.Exact
	// effort is the cost of a value of the transform, in exponentials.
	effort int
	// countless says that a part has too many delays to list.
	countless bool

	expansions map[level]*expansion
	abscissa   *num.Number
}

const kinksOfDelays = "deterministic, uniform, shifted or measured times put kinks in the distribution, " +
	"and too many of them lie before this point to be resolved one by one"

// findDelays returns nil unless a part is known to have delays.
func (t *Time) findDelays() *delays {
	if t.delays == nil {
		t.delays = &delays{time: t, expansions: map[level]*expansion{}}
		for _, part := range t.Parts {
			t.delays.add(part)
		}
		slices.SortFunc(t.delays.distinct, num.Exact.Cmp)
		t.delays.distinct = slices.CompactFunc(t.delays.distinct, func(a, b num.Exact) bool { return a.Cmp(b) == 0 })
	}
	if len(t.delays.distinct) == 0 && !t.delays.countless {
		return nil
	}
	return t.delays
}

func (d *delays) add(part law.Time) {
	terms := law.Delays(part)
	if terms == nil {
		terms = []law.Delayed{{Factor: part.LST}}
		if _, _, bounded := law.Bounds(part); bounded {
			d.countless, d.effort = true, d.effort+law.MaxDelays
		}
	}
	d.terms, d.effort = append(d.terms, terms), d.effort+len(terms)
	for _, term := range terms {
		if term.Delay.Sign() > 0 {
			d.distinct = append(d.distinct, term.Delay)
		}
	}
}

// read tries the direct sum first, for as long as it is the cheaper method: it is accurate between
// kinks, and at the faint ones far out. The rest is left to the expansion.
func (d *delays) read(ctx context.Context, x num.Exact, q request) (reading, error) {
	const mostEffort, harmonics = 1 << 21, 4
	p := d.time.precision()
	effort := d.effort + len(d.terms)*len(d.terms) // the parts are a guide to the size of the kernel
	q.kinks, q.nodes = kinksOfDelays, max(min(8*q.nodes, mostEffort/effort), 4*smoothNodes(p))
	if len(d.distinct) > 0 {
		q.delays, q.reach = d, greater(q.reach, p.Pi().MulInt(2*harmonics).Quo(d.distinct[0].At(p)))
	}
	e := d.expansionAt(q.x)
	if e == nil {
		return d.time.direct(ctx, q)
	}
	brief := q
	brief.nodes = min(q.nodes, max(e.cost()/2, 2*smoothNodes(p)))
	if e.jumpsAt(x, q.what) {
		brief.nodes = 2 * smoothNodes(p) // no sum converges there
	}
	direct, err := d.time.direct(ctx, brief)
	if errors.Is(err, errOverflow) {
		// Just before a delay the saddle is out of range.
		return e.read(ctx, x, q.what)
	}
	if err != nil || direct.why == "" || q.enough != nil && q.enough(direct) {
		return direct, err
	}
	if direct.rising = true; direct.bits() >= fairBits(p) && e.order > cheapOrder {
		return direct, nil
	}
	expanded, err := e.read(ctx, x, q.what)
	if q.what == probability {
		expanded.side = lower
	} else {
		expanded.side = direct.side
	}
	switch {
	case ctx.Err() != nil:
		return reading{}, ctx.Err()
	case err == nil && !agree(expanded, direct):
		err = errUnexpandable
	case err == nil && expanded.err < direct.err:
		expanded.rising = expanded.why == ""
		return expanded, nil
	}
	// Either the expansion cancels more bits than this run has, or it does not apply.
	hopeful := err == nil && expanded.why == "" || errors.Is(err, errCancels)
	if hopeful && err == nil && p != num.Float64() {
		// A long sum should not cost more than the expansion will, at the precision that it needs.
		needed := 1 + (expanded.err-direct.value.Log2()+fairBits(p))/aliasBits(p)
		q.nodes = int(min(float64(q.nodes), float64(brief.nodes)*max(1, needed)))
	}
	direct, err = d.time.direct(ctx, q)
	direct.rising = direct.rising || hopeful
	return direct, err
}

// agree reports whether two readings are equal within their errors, generously taken.
func agree(a, b reading) bool {
	if a.value.IsInf() {
		return b.bits() < 4
	}
	a = a.on(b.side)
	return a.value.Sub(b.value).Log2() < max(a.err+noiseMargin, b.err+6)
}

// expansionAt returns an expansion that holds at x, or nil if it would be too long.
func (d *delays) expansionAt(x num.Number) *expansion {
	l := levelOf(x)
	e, known := d.expansions[l]
	if !known && !d.countless {
		e = d.expand(1.21 * l.halfPeriod(d.time.precision()).Float64())
		d.expansions[l] = e
	}
	return e
}

// expand gives each delay up to the horizon a power of one formal variable, so that products with
// the same power have the same delay. The greatest common divisor of the delays would do; for
// incommensurable ones, or a near horizon, smaller powers that are roughly in proportion do too.
func (d *delays) expand(horizon float64) *expansion {
	var sizes []float64
	for _, delay := range d.distinct {
		if size := delay.Float64(); size <= horizon {
			sizes = append(sizes, size)
		}
	}
	if len(sizes) == 0 {
		return newExpansion(d, nil, []kink{{}})
	}
	if len(sizes) > mostOrder || !(sizes[0] > 0) || math.IsInf(horizon, 0) {
		return nil
	}
	powers := make([]int, len(sizes))
	if d.time.plain {
		kinks := []kink{{}}
		for i := range powers {
			powers[i], kinks = i+1, append(kinks, kink{power: i + 1, at: d.distinct[i]})
		}
		return newExpansion(d, powers, kinks)
	}
	for unit := 1; float64(unit)*horizon/sizes[0] <= mostOrder; unit++ {
		order := 0
		for i, size := range sizes {
			powers[i] = int(math.Round(size / sizes[0] * float64(unit)))
			if i > 0 {
				powers[i] = max(powers[i], powers[i-1]+1) // as for the ends of a narrow uniform time
			}
			order = max(order, int(horizon/size*float64(powers[i])))
		}
		if order > 2*mostOrder {
			break
		}
		if kinks := d.place(sizes, powers, order, horizon); kinks != nil {
			return newExpansion(d, powers, kinks)
		}
	}
	return nil
}

// place returns the delay of each power up to the horizon, or nil if some power would have two.
func (d *delays) place(sizes []float64, powers []int, order int, horizon float64) []kink {
	// The least and greatest delay of each power, in float64: that rejects most attempts cheaply.
	least, most := make([]float64, order+1), make([]float64, order+1)
	for k := 1; k <= order; k++ {
		least[k], most[k] = math.Inf(1), math.Inf(-1)
		for i, power := range powers {
			if power <= k {
				least[k], most[k] = min(least[k], least[k-power]+sizes[i]), max(most[k], most[k-power]+sizes[i])
			}
		}
		if least[k] <= horizon && most[k] > least[k]*(1+1e-12) {
			return nil
		}
	}
	kinks, at := []kink{{}}, make([]*num.Exact, order+1)
	at[0] = &num.Exact{}
	for k := 1; k <= order; k++ {
		for i, power := range powers {
			if power > k || least[k] > horizon || at[k-power] == nil {
				continue
			}
			sum := at[k-power].Add(d.distinct[i])
			if at[k] == nil {
				at[k], kinks = &sum, append(kinks, kink{power: k, at: sum})
			} else if at[k].Cmp(sum) != 0 {
				return nil
			}
		}
	}
	return kinks
}
