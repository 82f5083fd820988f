package law

import (
	"math/big"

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

// DelayPitch is the same for the shortest delay of d. If the delays are unknown, the mean stands for it.
func DelayPitch(d Time) num.Exact {
	terms := Delays(d)
	if mean, finite := Mean(d); terms == nil && finite {
		terms = []Delayed{{Delay: mean}}
	}
	for _, term := range terms {
		if term.Delay.Sign() > 0 {
			return num.Int(radians).Quo(term.Delay)
		}
	}
	return num.Exact{}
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

// highestPitch is the Pitch of a combination of parts.
func highestPitch[D any](parts []D) func() num.Exact {
	return func() (pitch num.Exact) {
		for _, part := range parts {
			if d, ok := Distribution(part).(Time); ok {
				pitch = higher(pitch, Pitch(d))
			}
		}
		return pitch
	}
}

func higher(a, b num.Exact) num.Exact {
	if b.Cmp(a) > 0 {
		return b
	}
	return a
}
