package dense

import (
	"math"

	"github.com/qmoments/qmoments/internal/mp"
)

// multiprecision is the plugin for mp.Float entries, real and complex.
type multiprecision struct{}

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

func (f Format) quo(z, x, y entry) {
	if f.Complex {
		f.parts(z).Quo(f.parts(x), f.parts(y))
	} else {
		mp.Float(z).Quo(x, y)
	}
}

// run returns the entries from, from + step, ... of a.
func (a Array) run(from, step int) mp.Run {
	w := a.store.Width()
	return mp.Run{Words: a.store.words, At: (a.offset + from) * w, Step: step * w}
}

// dot sets z to start, which may be nil, plus or minus the sum of count products.
func (f Format) dot(z, start entry, x, y mp.Run, count int, negate bool) {
	if !f.Complex {
		mp.Float(z).Dot(start, mp.Products{X: x, Y: y, Count: count, Negate: negate})
		return
	}
	var from mp.Complex
	if start != nil {
		from = f.parts(start)
	}
	to, xi, yi := f.parts(z), x, y
	xi.At += f.Limbs + 1
	yi.At += f.Limbs + 1
	to.Re.Dot(from.Re, mp.Products{X: x, Y: y, Count: count, Negate: negate}, mp.Products{X: xi, Y: yi, Count: count, Negate: !negate})
	to.Im.Dot(from.Im, mp.Products{X: x, Y: yi, Count: count, Negate: negate}, mp.Products{X: xi, Y: y, Count: count, Negate: negate})
}

func (multiprecision) Add(z, x, y Array, subtract bool) {
	c, a, b, n := z.Words(), x.Words(), y.Words(), z.Format().Limbs+1
	for i := 0; i < len(c); i += n {
		if subtract {
			mp.Float(c[i:i+n]).Sub(a[i:i+n], b[i:i+n])
		} else {
			mp.Float(c[i:i+n]).Add(a[i:i+n], b[i:i+n])
		}
	}
}

func (multiprecision) Mul(z, x, y Array) {
	for i := range z.length {
		z.store.mul(z.Entry(i), x.Entry(i), y.Entry(i))
	}
}

func (multiprecision) Scale(z Array, a Scalar, x Array) {
	for i := range z.length {
		z.store.mul(z.Entry(i), a.Words, x.Entry(i))
	}
}

func (multiprecision) AddScaled(z Array, a Scalar, x Array) {
	for i := range z.length {
		to := z.Entry(i)
		z.store.dot(to, to, mp.Run{Words: a.Words}, x.run(i, 1), 1, false)
	}
}

func (multiprecision) Dot(x, y Array) Scalar {
	z := make(entry, x.store.Width())
	x.store.dot(z, nil, x.run(0, 1), y.run(0, 1), x.length, false)
	return Scalar{Words: z}
}

func (multiprecision) Sum(x Array) Scalar {
	f := x.Format()
	z, one := make(entry, f.Width()), mp.Run{Words: mp.New(f.Limbs).SetInt(1)}
	for at := 0; at < len(z); at += f.Limbs + 1 {
		terms := x.run(0, 1)
		terms.At += at
		mp.Float(z[at:][:f.Limbs+1]).Dot(nil, mp.Products{X: terms, Y: one, Count: x.length})
	}
	return Scalar{Words: z}
}

func (multiprecision) Polynomial(x Array, a Scalar) Scalar {
	f := x.Format()
	sum, next := make(entry, f.Width()), make(entry, f.Width())
	copy(sum, x.Entry(x.length-1))
	for i := x.length - 2; i >= 0; i-- {
		f.dot(next, x.Entry(i), mp.Run{Words: sum}, mp.Run{Words: a.Words}, 1, false)
		sum, next = next, sum
	}
	return Scalar{Words: sum}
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

func (multiprecision) Log2(x Array) float64 {
	if x.length == 0 {
		return math.Inf(-1)
	}
	return largestPart(x.Words(), x.store.Limbs).Log2()
}

// support drops the trailing zeros of a multiprecision array, but keeps one entry.
func (a Array) support() Array {
	for a.length > 1 && a.store.isZero(a.Entry(a.length-1)) {
		a.length--
	}
	return a
}

func (multiprecision) Convolve(z, x, y Array) {
	x, y = x.support(), y.support()
	for k := range min(z.length, x.length+y.length-1) {
		first := max(0, k-y.length+1)
		z.store.dot(z.Entry(k), nil, x.run(first, 1), y.run(k-first, -1), min(k+1, x.length)-first, false)
	}
}

func (multiprecision) Deconvolve(z, x, y Array) {
	y = y.support()
	for k := range z.length {
		to := z.Entry(k)
		z.store.dot(to, x.Entry(k), y.run(1, 1), z.run(k-1, -1), min(k, y.length-1), true)
		z.store.quo(to, to, y.Entry(0))
	}
}

func (multiprecision) Exp(z, x Array) {
	slope, n := x.support().Clone(), z.store.Limbs+1
	for k := range slope.length {
		for part := slope.Entry(k); len(part) > 0; part = part[n:] {
			mp.Float(part[:n]).MulInt(part[:n], k)
		}
	}
	for k := 1; k < z.length; k++ {
		z.store.dot(z.Entry(k), nil, slope.run(1, 1), z.run(k-1, -1), min(k, slope.length-1), false)
		for part := z.Entry(k); len(part) > 0; part = part[n:] {
			mp.Float(part[:n]).QuoInt(part[:n], k)
		}
	}
}

func (multiprecision) MatMul(z, x, y Array, rows, inner, cols int) {
	for i := range rows {
		for j := range cols {
			z.store.dot(z.Entry(i*cols+j), nil, x.run(i*inner, 1), y.run(j, cols), inner, false)
		}
	}
}

// Factor is Crout's ordering, in which every entry is one dot product.
func (multiprecision) Factor(a Array, swaps []int) bool {
	f, n := a.Format(), len(swaps)
	reduce := func(i, j int) {
		f.dot(a.Entry(i*n+j), a.Entry(i*n+j), a.run(i*n, 1), a.run(j, n), min(i, j), true)
	}
	for k := range n {
		var largest mp.Float
		for i := k; i < n; i++ {
			reduce(i, k)
			if part := largestPart(a.Entry(i*n+k), f.Limbs); i == k || part.CmpAbs(largest) > 0 {
				swaps[k], largest = i, part
			}
		}
		if !largest.IsRegular() {
			return false
		}
		a.SwapRows(k, swaps[k], n)
		for i := k + 1; i < n; i++ {
			f.quo(a.Entry(i*n+k), a.Entry(i*n+k), a.Entry(k*n+k))
			reduce(k, i)
		}
	}
	return true
}

func (multiprecision) Substitute(z, lu Array, n, cols int, transposed bool) {
	f := z.Format()
	solveRow := func(i, from, to int, divide bool) {
		for j := range cols {
			x := z.Entry(i*cols + j)
			f.dot(x, x, lu.run(i*n+from, 1), z.run(from*cols+j, cols), to-from, true)
			if divide {
				f.quo(x, x, lu.Entry(i*n+i))
			}
		}
	}
	for i := range n {
		solveRow(i, 0, i, transposed)
	}
	for i := n - 1; i >= 0; i-- {
		solveRow(i, i+1, n, !transposed)
	}
}
