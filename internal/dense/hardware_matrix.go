package dense

import "math"

func (hardware[T]) MatMul(z, x, y Array, rows, inner, cols int) {
	c, a, b := values[T](z), values[T](x), values[T](y)
	for i := range rows {
		for k, v := range a[i*inner:][:inner] {
			axpy(c[i*cols:][:cols], v, b[k*cols:])
		}
	}
}

func (hardware[T]) Factor(m Array, swaps []int) bool {
	a, n := values[T](m), len(swaps)
	for k := range n {
		best, largest := k, size(a[k*n+k])
		for i := k + 1; i < n; i++ {
			if s := size(a[i*n+k]); s > largest {
				best, largest = i, s
			}
		}
		if !(largest > 0) || math.IsInf(largest, 0) {
			return false
		}
		swaps[k] = best
		m.SwapRows(k, best, n)
		for i := k + 1; i < n; i++ {
			a[i*n+k] = quotient(a[i*n+k], a[k*n+k])
			axpy(a[i*n+k+1:(i+1)*n], -a[i*n+k], a[k*n+k+1:])
		}
	}
	return true
}

func (hardware[T]) Substitute(z, lu Array, n, cols int, transposed bool) {
	x, a := values[T](z), values[T](lu)
	solveRow := func(i, from, to int, divide bool) {
		row := x[i*cols:][:cols]
		for k := from; k < to; k++ {
			axpy(row, -a[i*n+k], x[k*cols:])
		}
		for j := 0; divide && j < cols; j++ {
			row[j] = quotient(row[j], a[i*n+i])
		}
	}
	for i := range n {
		solveRow(i, 0, i, transposed)
	}
	for i := n - 1; i >= 0; i-- {
		solveRow(i, i+1, n, !transposed)
	}
}

// SwapRows exchanges two rows of a matrix with the given number of columns.
func (a Array) SwapRows(i, j, cols int) {
	if i == j {
		return
	}
	words, w := a.Words(), cols*a.Format().Width()
	x, y := words[i*w:][:w], words[j*w:][:w]
	for k := range x {
		x[k], y[k] = y[k], x[k]
	}
}
