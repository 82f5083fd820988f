package confirm

import (
	"fmt"
	"math"
)

// chanceBits is the agreement that unrelated values can have by chance.
const chanceBits = 4

// A trail is the history of one value over runs of rising precision.
type trail struct {
	depth   int // bits of cancellation to allow for
	bits    int
	last    Outcome
	agreed  float64 // bits shared by the last two runs
	shrinks int     // runs in a row in which the value fell with the rounding error
	stalls  int     // runs in a row that brought the value no closer
}

// follow takes the outcome of a run. It either settles the value and returns 0, or returns the
// precision of the next run.
func (t *trail) follow(o Options, bits int, now Outcome, value *Value) int {
	before := *t
	*t = trail{depth: t.depth, bits: bits, last: now}
	if before.bits == 0 {
		return bits + guardBits
	}
	if now.Err == nil && before.last.Err == nil {
		t.compare(before)
	}
	switch {
	case t.agreed >= float64(o.Target()):
		*value = confirmed(now.Estimate, o.Wanted())
		return 0
	case t.vanished(o, before):
		*value = zero(o.Wanted())
		return 0
	}
	if now.Err == nil {
		// Two wild runs can share a digit by chance, so a partial result needs a further witness.
		*value = Value{}
		if digits := int((t.agreed - 4) / math.Log2(10)); digits > 0 && (before.agreed > 0 || now.MaxBits > 0) {
			*value = confirmed(now.Estimate, digits)
		}
	}
	if bits >= o.Ceiling() || t.hopeless(o, before) {
		value.Why = t.reason()
		return 0
	}
	return t.next(o, before)
}

// compare measures the latest run against the one before.
func (t *trail) compare(before trail) {
	a, b, step := before.last.Value.Re(), t.last.Value.Re(), float64(t.bits-before.bits)
	switch {
	case t.last.Exact && before.last.Exact:
		if a.IsInf() == b.IsInf() && (b.IsInf() || b.Cmp(a) == 0) {
			t.agreed = math.Inf(1)
		}
		return
	case !a.IsFinite() || !b.IsFinite():
		return
	case b.IsZero() || a.IsZero() && b.Log2() < -float64(t.bits)/2 || b.Log2() < a.Log2()-step/4:
		t.shrinks = before.shrinks + 1
		return
	}
	if agreed := min(b.Log2()-b.Sub(a).Log2(), float64(before.bits)); agreed >= chanceBits {
		t.agreed = agreed
	}
	if t.last.MaxBits > 0 {
		t.agreed = min(t.agreed, float64(t.last.MaxBits))
	}
	// Rounding errors give a bit for each bit of precision; a method at its limit gives far less.
	slow := before.agreed > 0 && t.agreed < before.agreed+step/32
	capped := t.last.MaxBits > 0 && before.last.MaxBits > 0 && float64(t.last.MaxBits-before.last.MaxBits) < step/16
	if (slow || capped) && !t.last.Rising {
		t.stalls = before.stalls + 1
	}
}

// vanished reports whether the value has kept shrinking for long enough to be zero. A tiny value
// also falls in the run that first shows it, so one that is not exactly 0 must fall once more.
func (t *trail) vanished(o Options, before trail) bool {
	if t.shrinks < 2 || t.last.Positive || t.bits < o.Vanishing()+t.depth {
		return false
	}
	x := t.last.Value.Re()
	return x.IsZero() || x.Log2() < -vanishingBits+64 && before.bits >= o.Vanishing()+t.depth
}

// hopeless reports whether more bits will not help.
func (t *trail) hopeless(o Options, before trail) bool {
	switch {
	case t.last.MaxBits > 0 && t.last.MaxBits < o.Target() && t.stalls > 0, t.stalls >= 3:
		return true
	case t.emerged(o, before) || t.advancing() || before.advancing() || t.shrinks > 0 && !t.last.Positive:
		return false
	}
	return t.bits >= 2*(o.Vanishing()+min(t.depth, deepestBits))
}

// advancing reports whether the latest run showed that precision helps.
func (t *trail) advancing() bool { return t.agreed > 0 || t.shrinks > 0 && !t.last.Value.IsZero() }

// emerged reports whether the latest run is the first to vouch for all the digits.
func (t *trail) emerged(o Options, before trail) bool {
	short := before.last.Err != nil || before.last.MaxBits > 0 && before.last.MaxBits < o.Target()
	return short && t.last.Err == nil && t.last.MaxBits >= o.Target()
}

func (t *trail) next(o Options, before trail) int {
	const trusted = 8
	if t.emerged(o, before) {
		return t.bits + guardBits
	}
	if t.agreed > trusted {
		lost := before.bits - int(t.agreed)
		if t.stalls == 0 && t.last.MaxBits == 0 {
			return max(t.bits, lost+o.Target()) + guardBits
		}
		return t.bits * 3 / 2
	}
	switch vanishing := o.Vanishing() + t.depth; {
	case t.shrinks > 0 && t.bits < vanishing:
		return min(2*t.bits, vanishing+guardBits)
	case t.shrinks > 0 && before.bits < vanishing:
		return t.bits + guardBits
	}
	return 2 * t.bits
}

func (t *trail) reason() string {
	switch {
	case t.last.Err != nil:
		return fmt.Sprintf("at %d bits, %v", t.bits, t.last.Err)
	case t.last.Why != "":
		return t.last.Why
	case t.shrinks > 0:
		return fmt.Sprintf("at %d bits it cannot yet be told from 0", t.bits)
	}
	return fmt.Sprintf("runs at up to %d bits do not agree on more", t.bits)
}
