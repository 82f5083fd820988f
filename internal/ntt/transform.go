package ntt

// forward replaces a polynomial by its values at the roots of unity, for the part of the tree of roots under node,
// which is 0 at the start. Its butterflies are lazy (Harvey, 2014): values stay below 4p.
func (f *field) forward(a, roots []uint64, node int) {
	if len(a) == leaf {
		f.forwardLeaf((*[leaf]uint64)(a), roots, node)
		return
	}
	low, high := a[:len(a)/2], a[len(a)/2:]
	spread(low, high, roots[node], roots[node]*f.inverse, f.p)
	f.forward(low, roots, 2*node)
	f.forward(high, roots, 2*node+1)
}

// transposed runs the transpose of forward, on values below 2p. After forward, it gives the coefficients back, times
// their number and at the negatives of their indices.
func (f *field) transposed(a, roots []uint64, node int) {
	if len(a) == leaf {
		f.transposedLeaf((*[leaf]uint64)(a), roots, node)
		return
	}
	low, high := a[:len(a)/2], a[len(a)/2:]
	f.transposed(low, roots, 2*node)
	f.transposed(high, roots, 2*node+1)
	gather(low, high, roots[node], roots[node]*f.inverse, f.p)
}

func butterfly(x, y, w, wInverse, p uint64) (uint64, uint64) {
	x, y = below(x, 2*p), times(y, w, wInverse, p)
	return x + y, x - y + 2*p
}

func transposedButterfly(x, y, w, wInverse, p uint64) (uint64, uint64) {
	return below(x+y, 2*p), times(x-y+2*p, w, wInverse, p)
}

func spread(low, high []uint64, w, wInverse, p uint64) {
	high = high[:len(low)]
	for i := range low {
		low[i], high[i] = butterfly(low[i], high[i], w, wInverse, p)
	}
}

func gather(low, high []uint64, w, wInverse, p uint64) {
	high = high[:len(low)]
	for i := range low {
		low[i], high[i] = transposedButterfly(low[i], high[i], w, wInverse, p)
	}
}

// leaf is the length at which the recursion gives way to straight-line code.
const leaf = 4

func (f *field) forwardLeaf(a *[leaf]uint64, roots []uint64, node int) {
	w, left, right := roots[node], roots[2*node], roots[2*node+1]
	a0, a2 := butterfly(a[0], a[2], w, w*f.inverse, f.p)
	a1, a3 := butterfly(a[1], a[3], w, w*f.inverse, f.p)
	a[0], a[1] = butterfly(a0, a1, left, left*f.inverse, f.p)
	a[2], a[3] = butterfly(a2, a3, right, right*f.inverse, f.p)
}

func (f *field) transposedLeaf(a *[leaf]uint64, roots []uint64, node int) {
	w, left, right := roots[node], roots[2*node], roots[2*node+1]
	a0, a1 := transposedButterfly(a[0], a[1], left, left*f.inverse, f.p)
	a2, a3 := transposedButterfly(a[2], a[3], right, right*f.inverse, f.p)
	a[0], a[2] = transposedButterfly(a0, a2, w, w*f.inverse, f.p)
	a[1], a[3] = transposedButterfly(a1, a3, w, w*f.inverse, f.p)
}
