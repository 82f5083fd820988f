// Package law holds what the built-in distributions know besides their transform. Every question
// can also be put about a user's own distribution: it is then answered from the transform, or
// reported as unknown.
package law

import (
	"math/rand/v2"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// Time is the distribution of a time.
type Time interface {
	LST(s series.Series) series.Series
}

// Count is the distribution of a count.
type Count interface {
	PGF(z series.Series) series.Series
}

// Distribution is a Time or a Count.
type Distribution = any

// Transform is an LST or a PGF.
type Transform = func(series.Series) series.Series

// Draw returns a random variate.
type Draw = func(*rand.Rand) float64

// Traits describe a built-in distribution. A nil function stands for "unknown".
type Traits struct {
	Name  string
	Key   string
	Notes []string
	Bits  int
	Parts int // distributions inside this one

	Mean         num.Exact
	InfiniteMean bool
	Min, Max     num.Exact
	Bounded      bool // Max holds
	LooseMin     bool // Min is only a lower bound

	// Edge is the abscissa of convergence of a time, as a decay rate, or the radius of a count.
	Edge func(num.Precision) num.Number
	// Fence is, where Edge is unknown, a bound on it at which the transform is singular, or Inf.
	Fence   func(num.Precision) num.Number
	Sampler func() (Draw, error)

	// Of times.
	Atom      func(num.Precision) num.Number // P(X = 0)
	Delays    func() []Delayed
	Pitch     func() num.Exact   // as far as the variance does not show it
	Steps     func() []num.Exact // of possible staircases, besides those that Delays and the variance show
	Phases    int                // of PhaseType; 0 if there is none
	PhaseType func() (alpha []num.Exact, s [][]num.Exact)

	// Of counts.
	Degree   int // at least that of both polynomials of Fraction
	Fraction func(num.Precision) (numerator, denominator num.Vector)
}

type builtin struct {
	traits    Traits
	transform Transform
}

func (b *builtin) base() *builtin { return b }

func (b *builtin) String() string { return b.traits.Name }

type builtinTime struct{ builtin }

type builtinCount struct{ builtin }

// NewTime returns the time with the given LST, which is made exactly 1 at s = 0.
func NewTime(traits Traits, lst Transform) Time { return &builtinTime{builtin{traits, lst}} }

// NewCount returns the count with the given PGF, which is made exactly 1 at z = 1.
func NewCount(traits Traits, pgf Transform) Count { return &builtinCount{builtin{traits, pgf}} }

func (t *builtinTime) LST(s series.Series) series.Series {
	return t.evaluate(s, s.Err() == nil && s.Value().IsZero())
}

func (c *builtinCount) PGF(z series.Series) series.Series {
	return c.evaluate(z, z.Err() == nil && z.Value().IsReal() && z.Value().AddInt(-1).IsZero())
}

func (b *builtin) evaluate(x series.Series, atOrigin bool) series.Series {
	switch {
	case x.Err() != nil:
		return x
	case !atOrigin:
		return b.transform(x)
	case x.Degree() == 0:
		return x.Constant(x.Precision().Int(1))
	}
	f := b.transform(x)
	if f.Err() != nil || f.Value().AddInt(-1).IsZero() {
		return f
	}
	return f.Plus(f.Value().Neg()).Plus(x.Precision().Int(1))
}

// Of returns the traits of d. Those of a user's distribution are found from its transform.
func Of(d Distribution) Traits {
	if b, ok := d.(interface{ base() *builtin }); ok {
		return b.base().traits
	}
	return foreign(d)
}

// isBuiltin reports whether d comes from a constructor of this module.
func isBuiltin(d Distribution) bool {
	_, ok := d.(interface{ base() *builtin })
	return ok
}
