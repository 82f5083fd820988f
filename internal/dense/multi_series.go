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
	typical := min(x.length, y.length, (z.length+1)/2)
	if addByTransform(z, x, y, 0, min(typical*z.length, x.length*y.length), false) {
		return
	}
	m := multiplier{left: forwards(x), right: backwards(y)}
	m.start(typical, typical)
	defer m.finish()
	m.loadAll(&m.left)
	m.loadAll(&m.right)
	for k := range min(z.length, x.length+y.length-1) {
		first := max(0, k-y.length+1)
		m.dot(z.Entry(k), nil, place{i: first}, place{i: y.length - 1 - k + first}, min(k+1, x.length)-first)
	}
}

// recurrence subtracts from each z[k] in turn the sum over j >= 1 of weights[j] z[k-j], and lets complete change it
// before the later terms read it.
type recurrence struct {
	multiplier
	z, weights Array
	complete   func(k int, term entry)
}

func recur(z, weights Array, complete func(k int, term entry)) {
	r := recurrence{z: z, weights: weights, complete: complete}
	r.left, r.right = forwards(weights.Slice(1, weights.length)), backwards(z)
	typical := min(weights.length-1, z.length/2)
	r.start(typical, typical)
	defer r.finish()
	r.loadAll(&r.left)
	r.solve(0, 0, z.length)
}

// solve finishes the terms from to to-1, from which those before pending have already been subtracted.
// Where it pays, the first half acts on the second through one transform.
func (r *recurrence) solve(pending, from, to int) {
	middle, reach := (from+to)/2, r.weights.length-1
	if f := r.Format; !f.Complex && transformPays(f, (to-middle)*min(middle-from, reach), (to-from)*f.Limbs*3/2) {
		r.solve(pending, from, middle)
		first := max(pending, middle-reach)
		known, weights := r.z.Slice(first, middle), r.weights.Slice(0, min(to-first, reach+1))
		if addByTransform(r.z.Slice(middle, to), known, weights, middle-first, (to-middle)*known.length, true) {
			pending = middle
		}
		r.solve(pending, middle, to)
		return
	}
	for k := from; k < to; k++ {
		term, previous := r.z.Entry(k), r.z.length-k
		r.dot(term, term, place{}, place{i: previous}, min(k-pending, reach))
		r.complete(k, term)
		r.load(&r.right, 0, previous-1, previous)
	}
}

func (multiprecision) Deconvolve(z, x, y Array) {
	leading := z.store.divisor(y.Entry(0), z.length)
	copy(z.Words(), x.Words())
	recur(z, y.support(), func(_ int, term entry) { leading.divide(term) })
}

// Exp follows from z' = x' z.
func (multiprecision) Exp(z, x Array) {
	slope, n := x.support().Clone(), z.store.Limbs+1
	for k := range slope.length {
		for part := slope.Entry(k); len(part) > 0; part = part[n:] {
			mp.Float(part[:n]).MulInt(part[:n], -k)
		}
	}
	recur(z, slope, func(k int, term entry) {
		for ; k > 0 && len(term) > 0; term = term[n:] {
			mp.Float(term[:n]).QuoInt(term[:n], k)
		}
	})
}
