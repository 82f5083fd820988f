package invert

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// A fine staircase, or a density such as e^-x (1 + cos 1000x), has poles high above the last node
// of a sum. A scan climbs to them in a few long panels, unless a long delay makes the transform
// oscillate all the way. The scans here leave such delays out. Where they cannot be left out, a
// possible staircase above the end of the scan counts as found.

// pitches are frequencies above which there is no first resonance.
type pitches struct {
	// smooth is that of all but the delays, and hidden that of the steps that cannot be taken apart.
	smooth, hidden num.Number
}

func (t *Time) findPitches() pitches {
	if t.pitches == nil {
		p := t.precision()
		found := pitches{p.Int(0), p.Int(0)}
		for i, d := range slices.Concat(t.Parts, t.Inputs) {
			found.smooth = greater(found.smooth, law.Pitch(d).At(p))
			if i >= len(t.Parts) || law.Delays(d) == nil {
				found.hidden = greater(found.hidden, law.StepPitch(d).At(p))
			}
		}
		t.pitches = &found
	}
	return *t.pitches
}

// climb cuts off the way from one frequency up to another.
func climb(from, to num.Number) num.Number {
	const mostOctaves = 64
	if top := from.Ldexp(mostOctaves); top.Cmp(to) < 0 {
		return top
	}
	return to
}

func greater(a, b num.Number) num.Number {
	if b.Cmp(a) > 0 {
		return b
	}
	return a
}

// firstRinging finds the first rough place between two frequencies, with its area relative to the
// transform. Each band keeps the delays that are short enough to resonate first in it or above it.
func (d *delays) firstRinging(ctx context.Context, r rule, from, to num.Number) (first *rough, err error) {
	const keptRadians, mostRadians = 7, 56
	p := from.Precision()
	for from.Cmp(to) < 0 && first == nil && err == nil {
		kept, end := keptRadians/from.Float64(), to
		if n := sort.Search(len(d.distinct), func(i int) bool { return d.distinct[i].Float64() >= kept }); n > 0 {
			end = p.Int(mostRadians).Quo(d.distinct[n-1].At(p))
		}
		err = d.scanWithout(ctx, kept, r, from, end, func(found rough) bool {
			first = &found
			return false
		})
		from = greater(end, from.Ldexp(1))
	}
	return first, err
}

// ringingNodes returns how many nodes of a rule take in the poles of the terms of an expansion.
func (d *delays) ringingNodes(ctx context.Context, r rule) (nodes int, err error) {
	p := d.time.precision()
	from := r.step.Mul(p.Float(seenPart * float64(smoothNodes(p))))
	err = d.scanWithout(ctx, 0, r, from, d.time.findPitches().smooth, func(found rough) bool {
		nodes = r.nodesFor(found.to)
		return nodes <= mostNodes(p)
	})
	return nodes, err
}

// scanWithout scans the transform with its delays beyond longest nearly switched off.
func (d *delays) scanWithout(ctx context.Context, longest float64, r rule, from, to num.Number, visit func(rough) bool) error {
	const panels = 32
	if from.Cmp(to) >= 0 {
		return nil
	}
	p, to := d.time.precision(), climb(from, to)
	pl := &plane{p: p, f: func(s num.Number) (num.Number, error) {
		f := d.undelayed(series.Constant(s, 0), longest)
		return f.Value(), f.Err()
	}}
	start, err := pl.at(ctx, r.node(p.Int(0)))
	if err == nil {
		size := min(0, start.Log2()) + math.Log2(muted)
		sc := newScanner(pl, lower, r, size, linePoints(p), panels+int(to.Log2()-from.Log2()))
		_, err = sc.scan(ctx, from, to, func(found rough) bool {
			found.area -= size
			return visit(found)
		})
	}
	return ignoreOverflow(err)
}

// nodesFor returns the length of a sum that takes in a frequency.
func (r rule) nodesFor(frequency num.Number) int {
	const taken = 0.55
	return int(min(frequency.Quo(r.step).Float64()/taken, math.MaxInt32)) + 16
}
