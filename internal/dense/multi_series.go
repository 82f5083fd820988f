package dense

import "github.com/qmoments/qmoments/internal/mp"

// support drops the trailing zeros of a multiprecision array, but keeps one entry.
func (a Array) support() Array {
	for a.length > 1 && a.store.isZero(a.Entry(a.length-1)) {
		a.length--
	}
	return a
}

func (multiprecision) Convolve(z, x, y Array) {
	x, y = x.support(), y.support()
	m := multiplier{left: forwards(x), right: backwards(y)}
	typical := min(x.length, y.length, (z.length+1)/2)
	m.start(typical, typical)
	defer m.finish()
	m.loadAll(&m.left)
	m.loadAll(&m.right)
	for k := range min(z.length, x.length+y.length-1) {
		first := max(0, k-y.length+1)
		m.dot(z.Entry(k), nil, place{i: first}, place{i: y.length - 1 - k + first}, min(k+1, x.length)-first)
	}
}

// recur sets each z[k], from k = first on, to the sum over j >= 1 of weights[j] z[k-j], or to minuends[k] less that
// sum if there are minuends, and lets complete change it before the later terms read it.
func recur(z, minuends, weights Array, first int, complete func(k int, x entry)) {
	m := multiplier{left: forwards(weights.Slice(1, weights.length)), right: backwards(z)}
	typical := min(weights.length-1, z.length/2)
	m.start(typical, typical)
	defer m.finish()
	m.loadAll(&m.left)
	m.load(&m.right, 0, z.length-first, z.length)
	for k := first; k < z.length; k++ {
		var minuend entry
		if minuends.length > 0 {
			minuend = minuends.Entry(k)
		}
		m.dot(z.Entry(k), minuend, place{}, place{i: z.length - k}, min(k, weights.length-1))
		complete(k, z.Entry(k))
		m.load(&m.right, 0, z.length-1-k, z.length-k)
	}
}

func (multiprecision) Deconvolve(z, x, y Array) {
	leading := z.store.divisor(y.Entry(0), z.length)
	recur(z, x, y.support(), 0, func(_ int, term entry) { leading.divide(term) })
}

// Exp follows from z' = x' z.
func (multiprecision) Exp(z, x Array) {
	slope, n := x.support().Clone(), z.store.Limbs+1
	for k := range slope.length {
		for part := slope.Entry(k); len(part) > 0; part = part[n:] {
			mp.Float(part[:n]).MulInt(part[:n], k)
		}
	}
	recur(z, Array{}, slope, 1, func(k int, term entry) {
		for ; len(term) > 0; term = term[n:] {
			mp.Float(term[:n]).QuoInt(term[:n], k)
		}
	})
}
