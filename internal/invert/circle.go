package invert

import (
	"context"
	"fmt"
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// A circle inverts the transform of a count at the points that share a site. In terms of z it is
// Cauchy's integral with 2T nodes. While T is small all of them are summed. Beyond that only arcs
// are: the one at the real axis, and one near each other singularity on or close to the dominant
// circle, such as those of a count that is always even.
type circle struct {
	plane *plane
	site
	rule rule
	arcs []arc
}

// An arc is a run of nodes, with tapers at the ends where it stops short of the real axis.
type arc struct {
	first      num.Number
	nodes      int
	rise, fall bool
	// full has the tapers at their length; short has them cut by a quarter, to show the error.
	full, short samples
}

// mostArcNodes bounds the work for one circle.
const mostArcNodes = 1 << 17

var errRagged = spec.Invalid("", "the distribution is so ragged or so sharply peaked "+
	"that this count is beyond the limit of the inversion; ask for a count below %d", mostArcNodes)

func newCircle(ctx context.Context, pl *plane, at site) (*circle, error) {
	c := &circle{plane: pl, site: at, rule: newRule(at.level, pl.position(at))}
	taper := smoothNodes(pl.p)
	if err := c.layOut(ctx, taper); err != nil {
		return nil, err
	}
	for i := range c.arcs {
		a := &c.arcs[i]
		if err := a.full.extend(ctx, pl, at.side, c.rule, a.first, a.nodes); err != nil {
			return nil, err
		}
		a.short = a.tapered(&pl.window, taper, taper/4)
		a.full = a.tapered(&pl.window, taper, 0)
	}
	return c, nil
}

// layOut chooses the arcs.
func (c *circle) layOut(ctx context.Context, taper int) error {
	p, half := c.plane.p, c.rule.half
	whole := []arc{{first: p.Int(0), nodes: int(min(half.Float64(), mostArcNodes))}}
	if half.Float64() <= float64(6*taper) {
		c.arcs = whole
		return nil
	}
	points, flat := 12+p.Bits()/3, taper/3
	c.arcs = []arc{{first: p.Int(0), nodes: flat + taper, fall: true}}
	// Near z = 1 a kernel can cancel twice the bits of n, and then its noise makes all look rough.
	total, noisy := 0, half.Float64() > mostArcNodes && float64(p.Bits()) < 3*half.Log2()+32
	if noisy {
		whole[0].nodes = 64 * taper
	}
	sc := newScanner(c.plane, c.side, c.rule, log2Exp(c.plane.probes[c.site]), points, whole[0].nodes/points)
	done, err := sc.scan(ctx, c.rule.step.MulInt(flat+taper/4), p.Pi(), func(found rough) bool {
		total += c.cover(found, taper)
		return total < whole[0].nodes
	})
	switch {
	case err != nil || done:
		return err
	case noisy:
		return fmt.Errorf("the generating function looks rough: %w", num.ErrPrecision)
	case half.Float64() > mostArcNodes:
		return errRagged
	}
	c.arcs = whole
	return nil
}

// cover extends the last arc over a rough panel, or starts a new one. It returns the nodes added.
func (c *circle) cover(found rough, taper int) int {
	from := found.from.Quo(c.rule.step).Floor().AddInt(-taper)
	to := found.to.Quo(c.rule.step).Floor().AddInt(taper + 1)
	last := &c.arcs[len(c.arcs)-1]
	if from.Cmp(last.first.AddInt(last.nodes)) > 0 {
		c.arcs = append(c.arcs, arc{first: from, rise: true})
		last = &c.arcs[len(c.arcs)-1]
	}
	if last.fall = to.Cmp(c.rule.half) < 0; !last.fall {
		to = c.rule.half
	}
	added := max(0, int(to.Sub(last.first).Float64())-last.nodes)
	last.nodes += added
	return added
}

// tapered returns the samples times tapers of the given length, less trim at their outer ends.
func (a *arc) tapered(w *windows, length, trim int) samples {
	if !a.rise && !a.fall {
		return a.full
	}
	result := a.full
	for what, values := range a.full.values {
		p := values.Precision()
		values, weights := values.Clone(), grown(p, w.taper(p, shape{length - trim, orderFor(p, length)}), length)
		if a.fall {
			end := values.Slice(a.nodes-length, a.nodes)
			end.Copy(end.Mul(weights))
		}
		if a.rise {
			start := values.Slice(0, length)
			start.Copy(start.Mul(weights.Reversed()))
		}
		result.values[what] = values
	}
	return result
}

func (c *circle) nodes() int {
	total := 0
	for _, a := range c.arcs {
		total += a.nodes
	}
	return total
}

// read returns the probability or the mass at the whole number n, where the bound has that height.
func (c *circle) read(height float64, what quantity, n num.Number) reading {
	p := c.plane.p
	sum, gap, err := p.Int(0), math.Inf(-1), height-aliasBits(p)
	if what == density && c.rule.half.Log2() > 8 {
		// Far out, a mass is about the probability times its rate of change.
		err += min(0, max(c.rule.saddle.Log2(), -c.rule.half.Log2())+4)
	}
	for _, a := range c.arcs {
		part := c.rule.sum(a.full.values[what], a.first, n)
		if a.rise || a.fall {
			gap = addLogs(gap, part.Sub(c.rule.sum(a.short.values[what], a.first, n)).Log2())
		}
		sum = sum.Add(part)
		// The phase of an arc is as large as its first index, and as inexact.
		err = addLogs(err, c.rule.roundoff(a.full.size[what]+max(0, a.first.Log2()), a.nodes, n))
	}
	return reading{side: c.side, value: sum.Re(), err: addLogs(err, gap)}
}

// inHole tells a mass that is 0 from one that is too small to see. Below a hole in the support the
// masses come back at once, with many bits; on the side of a valley they fade in one by one.
func (c *circle) inHole(height float64, n num.Number) bool {
	const widestHole = 1024
	for k := 1; k <= widestHole && n.AddInt(-k).Sign() >= 0; k++ {
		below := c.read(height-log2Exp(c.rule.saddle.MulInt(k)), density, n.AddInt(-k))
		if bits := below.bits(); bits >= 1 {
			return bits > aliasBits(c.plane.p)/4
		}
	}
	return n.Float64() <= widestHole
}
