package law

import (
	"math/big"
	"slices"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// radians is the angle of four harmonics.
const radians = 25

// Pitch bounds the first frequency at which d, apart from its delays, can make a distribution
// oscillate for long. It is 0 unless d is or holds a formula, a user's distribution or a nearly
// constant time, whose sums form a staircase.
func Pitch(d Time) num.Exact {
	t := Of(d)
	var pitch num.Exact
	if t.Pitch != nil {
		pitch = t.Pitch()
	}
	if !t.InfiniteMean && t.Mean.Sign() > 0 && !HasDelays(d) && isNarrow(d, t) {
		pitch = higher(pitch, num.Int(radians).Quo(t.Mean))
	}
	return pitch
}

// StepPitch is the same for the finest staircase that sums of d may form, with its delays. Where
// those are known, a step counts only if the transform returns to some size at its frequency.
func StepPitch(d Time) (pitch num.Exact) {
	t := Of(d)
	p, opaque := num.Bits(128+t.Bits), t.delays() == nil && t.LooseMin
	for _, step := range steps(d) {
		if own := num.Int(radians).Quo(step); own.Cmp(pitch) > 0 && (opaque || mayResonate(d, step.At(p))) {
			pitch = own
		}
	}
	return pitch
}

// mayResonate is false if the transform is small at the frequency of a step.
func mayResonate(d Time, step num.Number) bool {
	p := step.Precision()
	f := d.LST(series.Constant(num.Complex(p.Int(0), p.Pi().MulInt(2).Quo(step)), 0))
	return f.Err() != nil || f.Value().Log2() > -2
}

// steps lists the shortest delays and the nearly constant times in d. The mean stands for unknown delays.
func steps(d Time) (list []num.Exact) {
	const mostDelays = 16
	t := Of(d)
	if t.Steps != nil {
		list = t.Steps()
	}
	terms := t.delays()
	for _, term := range terms[:min(len(terms), mostDelays)] {
		list = append(list, term.Delay)
	}
	if !t.InfiniteMean && (terms == nil && list == nil || !HasDelays(d) && isNarrow(d, t)) {
		list = append(list, t.Mean)
	}
	return slices.DeleteFunc(list, num.Exact.IsZero)
}

// isNarrow reports whether the standard deviation is below a quarter of the mean.
func isNarrow(d Time, t Traits) bool {
	p := num.Bits(64 + t.Bits)
	f, mean := d.LST(series.Variable(p.Int(0), 2)), t.Mean.At(p)
	return f.Err() == nil && f.Order() == 2 && f.Coef(2).Re().MulInt(32).Cmp(mean.Mul(mean).MulInt(17)) < 0
}

// guessPitch sets the pitch of an unknown transform to some octaves above its own rate, and above 1.
func (t *Traits) guessPitch(octaves int) {
	t.Pitch = func() num.Exact {
		rate := num.Int(1)
		if !t.InfiniteMean && t.Mean.Sign() > 0 {
			rate = higher(rate, rate.Quo(t.Mean))
		}
		return rate.Mul(num.Rat(new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(octaves)))))
	}
}

// inheritPitch gives a combination the pitch and the steps of its parts.
func inheritPitch[D any](t *Traits, parts []D) {
	var times []Time
	for _, part := range parts {
		if d, ok := Distribution(part).(Time); ok {
			times = append(times, d)
		}
	}
	t.Pitch = func() (pitch num.Exact) {
		for _, d := range times {
			pitch = higher(pitch, Pitch(d))
		}
		return pitch
	}
	t.Steps = func() (list []num.Exact) {
		for _, d := range times {
			list = append(list, steps(d)...)
		}
		return list
	}
}

func higher(a, b num.Exact) num.Exact {
	if b.Cmp(a) > 0 {
		return b
	}
	return a
}
