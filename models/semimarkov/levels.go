package semimarkov

import (
	"math"
	"slices"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/pgf"
)

// This file follows (2.9) through the least and the greatest values that are possible. They tell
// which variables are bounded, and which laws can have a hand in a transient one.

// unbounded is the top of a span that has none. A few such values can be added without overflow.
const unbounded = math.MaxInt64 / 8

// A span encloses the values of a count. It is empty if least > most.
type span struct{ least, most int64 }

var noValues = span{least: unbounded, most: -1}

func spanOf(d pgf.Distribution) span {
	least, greatest, bounded := law.Bounds(d)
	values := span{most: unbounded}
	if n, ok := least.Int(); ok {
		values.least = min(int64(n), unbounded)
	}
	if n, ok := greatest.Int(); ok && bounded {
		values.most = min(int64(n), unbounded)
	}
	return values
}

func (a span) empty() bool { return a.least > a.most }

func (a span) union(b span) span { return span{min(a.least, b.least), max(a.most, b.most)} }

// afterService is the span of X - 1 + A.
func (a span) afterService(gain span) span {
	next := span{min(a.least-1+gain.least, unbounded-1), min(a.most-1+gain.most, unbounded)}
	if max(a.most, gain.most) == unbounded {
		next.most = unbounded
	}
	return next
}

// levels encloses the number left behind, for each type that can be next.
type levels []span

func (l levels) all() span {
	total := noValues
	for _, values := range l {
		total = total.union(values)
	}
	return total
}

// levelsAt has the given number of customers for each type that is allowed.
func (m *Model) levelsAt(customers int, allowed func(i int) bool) levels {
	l := make(levels, m.types())
	for i := range l {
		if l[i] = noValues; allowed(i) {
			l[i] = span{int64(customers), int64(customers)}
		}
	}
	return l
}

func (m *Model) startLevels() levels {
	return m.levelsAt(m.start.Customers, func(i int) bool { return m.start.Types == nil || !m.start.Types[i].IsZero() })
}

// nextLevels takes one departure. refill is the number that an empty system starts again with.
func (m *Model) nextLevels(l levels, refill span) levels {
	next := slices.Repeat(levels{noValues}, len(l))
	for i, present := range l {
		if present.least == 0 {
			if present.least = 1; present.empty() {
				present = noValues
			}
			present = present.union(refill)
		}
		for _, step := range m.links[i] {
			if !present.empty() {
				next[step.to] = next[step.to].union(present.afterService(m.gains[step.law]))
			}
		}
	}
	return next
}

// everReached encloses the levels at all departures from l on. As in the method of Bellman and
// Ford, a bound that still moves after a round for each type moves for ever.
func (m *Model) everReached(l levels, refill span) levels {
	l = slices.Clone(l)
	for round, moved := 0, true; moved; round++ {
		moved = false
		for i, next := range m.nextLevels(l, refill) {
			if next = next.union(l[i]); next == l[i] {
				continue
			}
			if round > 2*len(l) && next.most > l[i].most {
				next.most = unbounded
			}
			if round > 2*len(l) && next.least < l[i].least {
				next.least = 0
			}
			l[i], moved = next, true
		}
	}
	return l
}

// mostLeftBehind bounds the stationary number that a departure leaves behind when type j is next.
func (m *Model) mostLeftBehind(j int) int64 {
	l := m.everReached(m.levelsAt(0, func(int) bool { return true }), m.batchSize)
	if j == everyType {
		return l.all().most
	}
	return l[j].most
}

// growsFrom reports whether the arrivals during services can build a queue of any length on a
// single customer of type k.
func (m *Model) growsFrom(k int) bool {
	first := m.levelsAt(1, func(i int) bool { return i == k || k == everyType })
	return m.everReached(first, noValues).all().most == unbounded
}

// gainOf encloses the arrivals during a service of type k.
func (m *Model) gainOf(k int) span {
	total := noValues
	for _, d := range m.links.laws(k) {
		total = total.union(m.gains[d])
	}
	return total
}

// mayBeBounded reports whether a span can lack a top only because a count is known by no more than
// its PGF, which may be a polynomial.
func (m *Model) mayBeBounded() bool {
	if m.timed() && m.gainOf(everyType).most > 0 {
		return false
	}
	return slices.ContainsFunc(append([]pgf.Distribution{m.batch}, m.counts...), func(d pgf.Distribution) bool {
		return law.Of(d).LooseMin && !law.Of(d).Bounded
	})
}
