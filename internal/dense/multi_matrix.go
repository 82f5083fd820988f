package dense

import "github.com/qmoments/qmoments/internal/mp"

// bandWords is how much of a matrix is worked on at a time, so that it stays in the cache.
const bandWords = 1 << 14

// band returns the first columns of a matrix that are worked on together.
func band(a Array, rows, cols int) panel {
	p := columnsOf(a, rows, cols)
	p.lines = min(cols, max(4, bandWords/(rows*a.store.Width())))
	return p
}

func (multiprecision) MatMul(z, x, y Array, rows, inner, cols int) {
	m := multiplier{left: rowsOf(x, rows, inner), right: band(y, inner, cols)}
	m.start(inner, 2*rows*cols/(rows+cols))
	defer m.finish()
	m.loadAll(&m.left)
	for p := &m.right; p.first < cols; p.first += p.lines {
		p.lines = min(p.lines, cols-p.first)
		m.loadAll(p)
		for i := range rows {
			for j := range p.lines {
				m.dot(z.Entry(i*cols+p.first+j), nil, place{line: i}, place{line: j}, inner)
			}
		}
	}
}

// Factor follows Crout's order, in which every entry is one dot product.
func (multiprecision) Factor(a Array, swaps []int) bool {
	n := len(swaps)
	m := multiplier{left: rowsOf(a, n, n), right: columnsOf(a, n, n)}
	m.start(n/2, n/2)
	defer m.finish()
	reduce := func(i, j int) entry {
		x := a.Entry(i*n + j)
		m.dot(x, x, place{line: i}, place{line: j}, min(i, j))
		return x
	}
	for k := range n {
		var largest mp.Float
		for i := k; i < n; i++ {
			if part := largestPart(reduce(i, k), m.Limbs); i == k || part.CmpAbs(largest) > 0 {
				swaps[k], largest = i, part
			}
		}
		if !largest.IsRegular() {
			return false
		}
		a.SwapRows(k, swaps[k], n)
		m.swapLeft(k, swaps[k])
		pivot := m.divisor(a.Entry(k*n+k), n-k-1)
		for i := k + 1; i < n; i++ {
			pivot.divide(a.Entry(i*n + k))
			reduce(k, i)
			m.load(&m.left, i, k, k+1)
			m.load(&m.right, i, k, k+1)
		}
	}
	return true
}

func (multiprecision) Substitute(z, lu Array, n, cols int, transposed bool) {
	m := multiplier{left: rowsOf(lu, n, n), right: band(z, n, cols)}
	m.start(n/2, min(cols, n/2))
	defer m.finish()
	m.loadAll(&m.left)
	p := &m.right
	solveRow := func(i, from, to int, divide bool) {
		var pivot divisor
		if divide {
			pivot = m.divisor(lu.Entry(i*n+i), p.lines)
		}
		for j := range p.lines {
			x := z.Entry(p.index(j, i))
			if m.dot(x, x, place{i, from}, place{j, from}, to-from); divide {
				pivot.divide(x)
			}
			m.load(p, j, i, i+1)
		}
	}
	for ; p.first < cols; p.first += p.lines {
		p.lines = min(p.lines, cols-p.first)
		for i := range n {
			solveRow(i, 0, i, transposed)
		}
		for i := n - 1; i >= 0; i-- {
			solveRow(i, i+1, n, !transposed)
		}
	}
}
