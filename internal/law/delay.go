package law

import (
	"slices"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// MaxDelays is the most terms that Delays returns.
const MaxDelays = 4096

// Delayed is the term exp(-s Delay) Factor(s) of an LST. Factor has no delay of its own; it may
// have a pole at s = 0, which the other terms cancel.
type Delayed struct {
	Delay  num.Exact
	Factor Transform
}

// Delays splits the LST of d into terms of distinct, rising delays. It is nil if the delays are
// unknown, or more than MaxDelays.
func Delays(d Time) []Delayed { return Of(d).delays() }

func (t Traits) delays() []Delayed {
	if t.Delays == nil {
		return nil
	}
	return t.Delays()
}

// OneDelay is the Delays of the LST exp(-s delay) factor(s).
func OneDelay(delay num.Exact, factor Transform) func() []Delayed {
	return func() []Delayed { return []Delayed{{delay, factor}} }
}

// Level returns the constant function x.
func Level(x num.Exact) Transform {
	rounded := Rounded(x)
	return func(s series.Series) series.Series { return s.Constant(rounded(s.Precision())) }
}

// MultiplyDelays returns the terms of a product, and nil if those of a factor are.
func MultiplyDelays(a, b []Delayed) []Delayed {
	if len(a)*len(b) > 16*MaxDelays {
		return nil
	}
	var terms []Delayed
	for _, x := range a {
		for _, y := range b {
			terms = append(terms, Delayed{x.Delay.Add(y.Delay), func(s series.Series) series.Series { return x.Factor(s).Mul(y.Factor(s)) }})
		}
	}
	return MergeDelays(terms)
}

// MergeDelays sorts terms, and adds those of equal delay.
func MergeDelays(terms []Delayed) []Delayed {
	slices.SortStableFunc(terms, func(x, y Delayed) int { return x.Delay.Cmp(y.Delay) })
	var merged []Delayed
	for _, term := range terms {
		last := len(merged) - 1
		if last < 0 || merged[last].Delay.Cmp(term.Delay) != 0 {
			merged = append(merged, term)
			continue
		}
		before := merged[last].Factor
		merged[last].Factor = func(s series.Series) series.Series { return before(s).Add(term.Factor(s)) }
	}
	if len(merged) > MaxDelays {
		return nil
	}
	return merged
}

// HasDelays reports whether the LST of d has a factor exp(-s delay), or may have one.
func HasDelays(d Time) bool {
	terms := Delays(d)
	return len(terms) != 1 || !terms[0].Delay.IsZero()
}
