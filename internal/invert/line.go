package invert

import (
	"context"
	"math"

	"github.com/qmoments/qmoments/num"
)

// A line inverts the transform of a time at the points that share a site.
type line struct {
	plane *plane
	site
	rule rule
	samples
	// cleared is the frequency from which a scan has found nothing, in nodes; 0 before any scan.
	cleared int
	// quiet is the same for a scan without the long delays.
	quiet int
}

// A request says how hard to try.
type request struct {
	x    num.Number
	what quantity
	// nodes is the most nodes that may be spent.
	nodes int
	// reach is a frequency to scan up to at least.
	reach num.Number
	// steps is the frequency of a staircase that only a scan can rule out.
	steps num.Number
	// delays, if not nil, takes over a scan that their oscillation stops.
	delays *delays
	// kinks is the reason to expect slow convergence, if one is known.
	kinks string
	// enough, if not nil, accepts a reading before it has all the accuracy that is to be had.
	enough func(reading) bool
}

const unknownKinks = "the inversion of the transform converges slowly: the distribution has a kink, a jump or a sharp peak near this point"

// fairBits is an accuracy at which a slowly converging sum may pause, until a higher precision
// shows that more is needed.
func fairBits(p num.Precision) float64 { return min(aliasBits(p), max(60, float64(p.Bits())/3)) }

// read lengthens the sum until it has converged and no resonance lies above it.
func (l *line) read(ctx context.Context, height float64, q request) (reading, error) {
	const trustedScans = 2
	p := l.plane.p
	if q.kinks == "" {
		q.kinks = unknownKinks
	}
	n, scans, before := smoothNodes(p), 0, math.Inf(1)
	for {
		if err := l.extend(ctx, l.plane, l.side, l.rule, p.Int(0), n); err != nil {
			return reading{}, err
		}
		r := l.judge(height, q, n, scans > 0)
		if !r.value.IsFinite() {
			return r, errOverflow
		}
		slow := n >= 4*smoothNodes(p)
		next := min(2*n, q.nodes/16*16)
		switch {
		case r.why == "" || q.enough != nil && q.enough(r):
		case slow && r.bits() >= fairBits(p):
			r.rising = true
		case slow && r.err > before-0.5 && r.bits() > float64(p.Bits())/4:
			// Rounding errors inside the transform do not fall with more nodes.
			r.rising = true
		case next > n:
			n, before = next, r.err
			continue
		}
		if scans == trustedScans {
			return r, nil
		}
		need, area, err := l.resonance(ctx, q, n)
		switch {
		case err != nil || need == 0 || scans > 0 && need <= n:
			return r, err
		case need > q.nodes && (scans == 0 || need > 2*n):
			if q.what == density {
				area += math.Log2(float64(need)) + l.rule.step.Log2()
			}
			r.err, r.why, r.rising = addLogs(r.err, area+log2Exp(l.rule.saddle.Mul(q.x))), q.kinks, false
			return r, nil
		}
		n, scans = max(n, min(need, q.nodes)/16*16), scans+1
	}
}

// judge sums n nodes, and takes the error from shorter sums. These are compared as complex numbers:
// at a jump the real parts agree on its midpoint, but the imaginary parts drift apart. Where the
// transform is rough they span an octave, which holds one of any train of resonances.
func (l *line) judge(height float64, q request, n int, isRough bool) reading {
	p := l.plane.p
	partial := func(m int) num.Number {
		return l.rule.sum(l.plane.window.cut(l.values[q.what], m, orderFor(p, n)), p.Int(0), q.x)
	}
	sum := partial(n)
	gap := sum.Sub(partial(n * 3 / 4)).Log2()
	if isRough || n > 2*smoothNodes(p) {
		gap = max(gap, sum.Sub(partial(n/2)).Log2()) + 2
	}
	alias := height - aliasBits(p)
	if q.what == density {
		alias += max(l.rule.saddle.Log2(), -l.rule.half.Log2())
	}
	floor := addLogs(alias, l.rule.roundoff(l.size[q.what], n, q.x))
	if gap > floor+4 && n >= leastExtrapolated*smoothNodes(p) {
		if limit, err := extrapolate(partial, n); err < gap-8 {
			sum, gap = limit, err
		}
	}
	r := reading{side: l.side, value: sum.Re(), err: addLogs(gap, floor)}
	if gap > floor+4 {
		r.why = q.kinks
		if gap > sum.Log2()-4 {
			// The sum has not begun to converge, and its terms so far say nothing of the rest.
			r.err = max(r.err, alias+aliasBits(p))
		}
	}
	return r
}

// leastExtrapolated is how many times longer than a smooth sum a sum must be to be extrapolated.
const leastExtrapolated = 8

// extrapolate takes sums of up to n nodes to their limit as a polynomial in 1/n, which is how they
// behave if x is exactly at a kink. It returns the limit and log2 of its error.
func extrapolate(partial func(int) num.Number, n int) (num.Number, float64) {
	const sums, margin = 11, 6
	var sizes []int
	var table []num.Number
	best, bestErr, last := num.Number{}, math.Inf(1), math.Inf(1)
	for k := range sums {
		sizes = append(sizes, n*(16-k)/64*4)
		table = append(table, partial(sizes[k]))
		previous := table[0]
		for i := k - 1; i >= 0; i-- {
			table[i] = table[i].MulInt(sizes[i]).Sub(table[i+1].MulInt(sizes[k])).QuoInt(sizes[i] - sizes[k])
		}
		if k == 0 {
			continue
		}
		change := table[0].Sub(previous).Log2()
		if err := max(change, last) + margin; err < bestErr {
			best, bestErr = table[0], err
		}
		last = change
	}
	return best, bestErr
}

// seenPart is the part of a sum in which a resonance cannot go unnoticed.
const seenPart = 0.4

// linePoints is the number of points on each panel of a scan along a line.
func linePoints(p num.Precision) int { return 16 + p.Bits()/6 }

// resonance scans above a sum of n nodes. It returns the number of nodes that would take in the
// first rough place, or 0 if there is none, and log2 of the area under the transform there.
func (l *line) resonance(ctx context.Context, q request, n int) (need int, area float64, err error) {
	const span, panels = 1 << 10, 24
	if l.cleared > 0 && l.cleared <= n {
		return 0, 0, nil
	}
	p := l.plane.p
	from := l.rule.step.Mul(p.Float(seenPart * float64(n)))
	to := l.rule.step.Mul(p.Float(seenPart * span * float64(smoothNodes(p))))
	if l.plane.decay.IsZero() {
		// A heavy tail soon outlasts a resonance, and each value takes a quadrature.
		to = to.Ldexp(-4)
	}
	to = climb(from, greater(to, q.reach))
	size, budget := log2Exp(l.plane.probes[l.site]), min(panels, q.nodes/64)+int(max(0, to.Log2()-from.Log2()))
	sc := newScanner(l.plane, l.side, l.rule, size, linePoints(p), budget)
	done, err := sc.scan(ctx, from, to, func(found rough) bool {
		need, area = l.rule.nodesFor(found.to), found.area
		return false
	})
	if err == nil && !done && q.delays != nil && (l.quiet == 0 || l.quiet > n) {
		var found *rough
		switch found, err = q.delays.firstRinging(ctx, l.rule, from, q.reach); {
		case found == nil && err == nil:
			l.quiet = n
		case found != nil && l.rule.nodesFor(found.to) > 2*need:
			need, area = l.rule.nodesFor(found.to), size+found.area
		}
	}
	if !done && q.steps.Cmp(sc.reached.Ldexp(1)) > 0 {
		need, area = max(need, l.rule.nodesFor(q.steps)), size
	}
	if err == nil && need == 0 {
		l.cleared = n
	}
	return need, area, err
}
