package dense

import (
	"slices"

	"github.com/qmoments/qmoments/internal/limb"
	"github.com/qmoments/qmoments/internal/mp"
)

// entry is the storage of one multiprecision entry.
type entry = []uint64

func (f Format) parts(x entry) mp.Complex { return mp.Complex{Re: x[:f.Limbs+1], Im: x[f.Limbs+1:]} }

func (f Format) isZero(x entry) bool { return x[0] == 0 && (!f.Complex || x[f.Limbs+1] == 0) }

func (f Format) mul(z, x, y entry) {
	if f.Complex {
		f.parts(z).Mul(f.parts(x), f.parts(y))
	} else {
		mp.Float(z).Mul(x, y)
	}
}

// run returns the entries from, from + step, ... of a.
func (a Array) run(from, step int) limb.Run {
	w := a.store.Width()
	return limb.Run{Words: a.store.words, At: (a.offset + from) * w, Step: step * w}
}

// products returns the sum of the first count products of two runs.
func products(x, y limb.Run, count int) [2]mp.Products {
	return [2]mp.Products{{X: x, Y: y, Count: count}}
}

// dot sets z to start, which may be nil, plus the sum s[0] of products of entries. It uses s[1] for imaginary parts.
func (f Format) dot(z, start entry, s *[2]mp.Products) {
	if !f.Complex {
		mp.Float(z).Dot(start, s[:1]...)
		return
	}
	var from mp.Complex
	if start != nil {
		from = f.parts(start)
	}
	to, n := f.parts(z), f.Limbs+1
	s[1] = s[0]
	s[1].X.At += n
	s[1].Y.At += n
	s[1].Negate = !s[0].Negate
	to.Re.Dot(from.Re, s[:]...)
	s[0].Y.At, s[1].Y.At, s[1].Negate = s[1].Y.At, s[0].Y.At, s[0].Negate
	to.Im.Dot(from.Im, s[:]...)
	s[0].Y.At = s[1].Y.At
}

// divisor divides many entries by one. A reciprocal with a guard limb keeps representable quotients exact.
type divisor struct {
	Format
	value      entry
	reciprocal mp.Complex // empty if the divisor is used too seldom to repay it
}

func (f Format) divisor(value entry, uses int) divisor {
	d := divisor{Format: f, value: value}
	if uses < 3 || !largestPart(value, f.Limbs).IsRegular() {
		return d
	}
	n := f.Limbs + 2
	words := make([]uint64, 2*n)
	d.reciprocal = mp.Complex{Re: mp.Float(words[:n]).SetInt(1), Im: words[n:]}
	if f.Complex {
		d.reciprocal.Quo(d.reciprocal, f.parts(value))
	} else {
		d.reciprocal.Re.Quo(d.reciprocal.Re, value)
	}
	return d
}

func (d *divisor) divide(z entry) {
	direct := d.reciprocal.Re == nil
	switch {
	case d.Complex && (direct || slices.Equal(z, d.value)):
		d.parts(z).Quo(d.parts(z), d.parts(d.value))
	case d.Complex:
		d.parts(z).Mul(d.parts(z), d.reciprocal)
	case direct:
		mp.Float(z).Quo(z, d.value)
	default:
		mp.Float(z).Mul(z, d.reciprocal.Re)
	}
}

// largestPart returns the part of greatest size; NaN counts as the greatest.
func largestPart(words []uint64, limbs int) mp.Float {
	largest := mp.Float(words[:limbs+1])
	for i := limbs + 1; i < len(words); i += limbs + 1 {
		if part := mp.Float(words[i : i+limbs+1]); part.CmpAbs(largest) > 0 {
			largest = part
		}
	}
	return largest
}
