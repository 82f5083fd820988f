package mp

import (
	"math"

	"github.com/qmoments/qmoments/internal/limb"
)

// Products stands for the sum of the first Count products of X and Y, or for its negative.
type Products struct {
	X, Y   limb.Run
	Count  int
	Negate bool
}

// top returns the greatest sum of the exponents of two regular factors, and whether all factors are finite.
func (s *Products) top() (top int, finite bool) {
	x, y, xStep, yStep := s.X.Words, s.Y.Words, s.X.Step, s.Y.Step
	var classes uint64
	top = math.MinInt
	for i, j, left := s.X.At, s.Y.At, s.Count; left > 0; i, j, left = i+xStep, j+yStep, left-1 {
		a, b := x[i], y[j]
		classes |= a | b
		if a&b&regular != 0 {
			top = max(top, int(int64(a)>>expShift+int64(b)>>expShift))
		}
	}
	return top, classes&infinite == 0
}

// Dot sets z to start plus the sums, rounding once. All numbers have the precision of z, and start may be nil.
// Before that rounding, the error is below 2^-32 of a unit in the last place of the largest term.
func (z Float) Dot(start Float, sums ...Products) Float {
	n, top := z.Limbs(), math.MinInt
	for i := range sums {
		exp, finite := sums[i].top()
		if top = max(top, exp); !finite {
			return z.dotSpecial(start, sums)
		}
	}
	switch {
	case start != nil && (top == math.MinInt || !start.IsFinite()):
		return z.Set(start)
	case top == math.MinInt:
		return z.SetZero()
	case n <= 4:
		var acc [4*4 + 7]uint64
		return z.accumulate(acc[:], top, start, sums)
	case n <= limb.Unrolled:
		var acc [4*limb.Unrolled + 7]uint64
		return z.accumulate(acc[:], top, start, sums)
	}
	buffer, acc := limb.Borrow(limb.AccumulatorWords(n))
	defer buffer.Release()
	clear(acc)
	return z.accumulate(acc, top, start, sums)
}

func (z Float) accumulate(acc []uint64, top int, start Float, sums []Products) Float {
	n := z.Limbs()
	if start != nil && !start.IsZero() {
		top = max(top, start.Exponent())
		limb.Window(acc[int(start.sign())*(n+2):][:n+1], start[1:], top-start.Exponent()-64)
	}
	for i := range sums {
		if s := &sums[i]; s.Count > 0 {
			limb.Accumulate(acc, n, &s.X, &s.Y, s.Count, top, signIf(s.Negate))
		}
	}
	sum := acc[:n+2]
	sign := limb.Sub(sum, sum, acc[n+2:])
	if sign != 0 {
		limb.Negate(sum)
	}
	return z.round(sign, sum, top+64)
}

func signIf(negative bool) uint64 {
	if negative {
		return signBit
	}
	return 0
}

// dotSpecial decides between the infinities and NaN, when a factor is not finite.
func (z Float) dotSpecial(start Float, sums []Products) Float {
	total := 0.0
	if start != nil {
		total = start.proxy()
	}
	for _, s := range sums {
		for i := range s.Count {
			x, y := Float(s.X.Words[s.X.At+i*s.X.Step:]), Float(s.Y.Words[s.Y.At+i*s.Y.Step:])
			total += x.proxy() * y.proxy() * float64(1-2*int(signIf(s.Negate)))
		}
	}
	return z.SetFloat64(total)
}

// SetSum sets z to start, which may be nil, plus 0.m 2^exp with the given sign bit.
func (z Float) SetSum(start Float, sign uint64, m []uint64, exp int) Float {
	if start == nil || start.IsZero() {
		return z.round(sign, m, exp)
	}
	var buffer [limb.Unrolled + 2]uint64
	return z.Add(start, Float(scratch(buffer[:], len(z)+1)).round(sign, m, exp))
}
