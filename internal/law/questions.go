package law

import (
	"slices"

	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// MaxDegree is the highest degree of the polynomials that Fraction returns.
const MaxDegree = 1 << 14

// Name returns the name of d's family, for messages.
func Name(d Distribution) string { return Of(d).Name }

// Key is equal for built-in distributions made from equal fractions, and else differs. For a
// user's distribution it differs at every call.
func Key(d Distribution) string { return Of(d).Key }

// Notes lists the repairs that were made to d's parameters.
func Notes(d Distribution) []string { return slices.Clone(Of(d).Notes) }

// Bits is the largest num.Exact.Bits among d's parameters, or 0 if they are unknown.
func Bits(d Distribution) int { return Of(d).Bits }

// Mean returns the mean of d, if it is finite.
func Mean(d Distribution) (mean num.Exact, finite bool) {
	t := Of(d)
	return t.Mean, !t.InfiniteMean
}

// Bounds returns the ends of d's range. If d is not known to be bounded, greatest means nothing,
// and if its least value is unknown, least is a lower bound.
func Bounds(d Distribution) (least, greatest num.Exact, bounded bool) {
	t := Of(d)
	return t.Min, t.Max, t.Bounded
}

// Decay returns the rate r such that the LST converges for Re s > -r: 0 for a heavy tail, and Inf
// for one that falls faster than any exponential.
func Decay(d Time, p num.Precision) (rate num.Number, known bool) { return edge(d, p) }

// Radius returns the radius of convergence of the PGF: 1 for a heavy tail, Inf for an entire PGF.
func Radius(d Count, p num.Precision) (radius num.Number, known bool) { return edge(d, p) }

func edge(d Distribution, p num.Precision) (num.Number, bool) {
	if t := Of(d); t.Edge != nil {
		x := t.Edge(p)
		return x, x.IsFinite() || x.IsInf()
	}
	return p.NaN(), false
}

// Fence returns a decay rate or a radius at which the transform of d is singular, or Inf if it
// knows none. The first singularity is not beyond it.
func Fence(d Distribution, p num.Precision) num.Number {
	if x, known := edge(d, p); known {
		return x
	}
	if t := Of(d); t.Fence != nil {
		return t.Fence(p)
	}
	return p.Inf()
}

// AtomAtZero returns P(X = 0). It is NaN for a formula whose limit at infinity cannot be found.
func AtomAtZero(d Time, p num.Precision) num.Number {
	if t := Of(d); t.Atom != nil {
		return t.Atom(p)
	}
	return limitAtInfinity(d.LST, p.Raised(Bits(d)), p)
}

// Phases returns the number of phases of d, and 0 if d is not known to be phase-type.
func Phases(d Time) int { return Of(d).Phases }

// PhaseType returns a new copy of a representation of d, in which alpha sums to 1 and every phase
// can be reached. There is none if Phases(d) is 0 or beyond limits.Types.
func PhaseType(d Time) (alpha []num.Exact, s [][]num.Exact, ok bool) {
	t := Of(d)
	if t.Phases == 0 || t.Phases > limits.Types {
		return nil, nil, false
	}
	alpha, s = t.PhaseType()
	return alpha, s, true
}

// Fraction returns the coefficients, the constant first, of two polynomials whose quotient is the
// PGF of d. The denominator of a bounded count is 1.
func Fraction(d Count, p num.Precision) (numerator, denominator num.Vector, ok bool) {
	t := Of(d)
	if t.Fraction == nil || t.Degree > MaxDegree {
		return numerator, denominator, false
	}
	numerator, denominator = t.Fraction(p)
	return numerator, denominator, true
}

// Sampler returns a function that draws from d. It keeps no state of its own.
func Sampler(d Distribution) (Draw, error) {
	t := Of(d)
	if t.Sampler == nil {
		if isBuiltin(d) {
			return nil, spec.Invalid("", "a distribution of the family %q cannot be sampled, since only its transform is known; to simulate, give it by another family", t.Name)
		}
		return nil, spec.Invalid("", "the distribution %s cannot be sampled; give it a method Sample(*rand.Rand)", t.Name)
	}
	return t.Sampler()
}
