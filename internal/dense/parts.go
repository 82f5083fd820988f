package dense

import (
	"math"

	"github.com/qmoments/qmoments/internal/mp"
)

// Interleaved views a complex array as a real one of twice the length.
func (a Array) Interleaved() Array {
	return Array{store: &store{Format{Limbs: a.Format().Limbs}, a.Words()}, length: 2 * a.length}
}

// join returns re + i im, for real arrays of one length and precision.
func join(re, im Array) Array {
	n := re.Format().Width()
	z := New(Format{n - 1, true}, re.length)
	move(z.Words(), 2*n, re.Words(), 0, n, re.length, n)
	move(z.Words()[n:], 2*n, im.Words(), 0, n, re.length, n)
	return z
}

// Part returns the real (0) or imaginary (1) parts of a.
func (a Array) Part(part int) Array {
	f := a.Format()
	switch {
	case f.Complex:
		return a.Interleaved().Gather(part, 1, 0, a.length, 2)
	case part == 0:
		return a.Clone()
	}
	return New(f, a.length)
}

// Negate changes the signs of the imaginary parts, and of the real parts too if both is set.
func (a Array) Negate(both bool) {
	f, words := a.Format(), a.Words()
	n := f.Limbs + 1
	first, step := 0, n
	if !both {
		if !f.Complex {
			return
		}
		first, step = n, 2*n
	}
	for i := first; i < len(words); i += step {
		if n == 1 {
			words[i] = math.Float64bits(0 - math.Float64frombits(words[i]))
		} else {
			mp.Float(words[i : i+n]).Negate()
		}
	}
}

// IsReal reports whether every imaginary part is zero.
func (a Array) IsReal() bool {
	f, words := a.Format(), a.Words()
	for i := f.Limbs + 1; f.Complex && i < len(words); i += f.Width() {
		if words[i]<<1 != 0 {
			return false
		}
	}
	return true
}

// mixedFrom is the size from which a real matrix is kept real beside a complex one, which halves the work.
const mixedFrom = 16

// Product returns x (rows x inner) times y (inner x cols), at the precision of x.
func Product(x, y Array, rows, inner, cols int) Array {
	f, g := x.Format(), y.Format()
	y = y.As(Format{f.Limbs, g.Complex})
	zeros := func(imaginary bool) Array { return New(Format{f.Limbs, imaginary}, rows*cols) }
	switch {
	case x.length == 0 || y.length == 0:
		return zeros(false)
	case f.Complex && !g.Complex && y.length >= mixedFrom:
		return join(Product(x.Part(0), y, rows, inner, cols), Product(x.Part(1), y, rows, inner, cols))
	case !f.Complex && g.Complex && x.length >= mixedFrom:
		product := zeros(true)
		x.Plugin().MatMul(product.Interleaved(), x, y.Interleaved(), rows, inner, 2*cols)
		return product
	}
	x, y = Match(x, y)
	product := zeros(f.Complex || g.Complex)
	x.Plugin().MatMul(product, x, y, rows, inner, cols)
	return product
}
