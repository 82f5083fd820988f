package dense

import (
	"math"

	"github.com/qmoments/qmoments/internal/fma"
)

const (
	// tileSide is the side of the part of a matrix that is worked on at a time, so that it stays in the cache.
	tileSide = 64
	// From croutFrom rows on, a factorisation repays the transposed copy that Crout's order needs.
	croutFrom = 12
)

func (hardware[T]) MatMul(z, x, y Array, rows, inner, cols int) {
	c, a, b := values[T](z), values[T](x), values[T](y)
	if cols == 1 {
		for i := range rows {
			c[i] = dot(b, a[i*inner:])
		}
		return
	}
	for j := 0; j < cols; j += tileSide {
		for k := 0; k < inner; k += tileSide {
			width, depth := min(tileSide, cols-j), min(tileSide, inner-k)
			for i := range rows {
				fma.AddRows(c[i*cols+j:][:width], a[i*inner+k:][:depth], b[k*cols+j:], cols, false)
			}
		}
	}
}

// divideAll divides z by d. Complex division is slow, so a long row is multiplied by the reciprocal.
func divideAll[T machine](z []T, d T) {
	if s := size(d); !isComplex[T]() || len(z) < 2 || !(0x1p-1000 < s && s < 0x1p1000) {
		for i := range z {
			z[i] = quotient(z[i], d)
		}
		return
	}
	reciprocal := 1 / d
	for i, x := range z {
		if z[i] = x * reciprocal; x == d {
			z[i] = 1
		}
	}
}

// pivotIn returns the index of the largest of every step-th entry, and whether it can serve as a pivot.
func pivotIn[T machine](column []T, step int) (best int, ok bool) {
	largest := 0.0
	for i, at := 0, 0; at < len(column); i, at = i+1, at+step {
		if s := size(column[at]); s > largest {
			best, largest = i, s
		}
	}
	return best, largest > 0 && !math.IsInf(largest, 0)
}

func (hardware[T]) Factor(m Array, swaps []int) bool {
	a, n := values[T](m), len(swaps)
	if n >= croutFrom {
		return crout(a, swaps)
	}
	for k := range n {
		best, ok := pivotIn(a[k*n+k:], n)
		if !ok {
			return false
		}
		swaps[k] = k + best
		swap(a[k*n:][:n], a[swaps[k]*n:])
		for i := k + 1; i < n; i++ {
			a[i*n+k] = quotient(a[i*n+k], a[k*n+k])
			axpy(a[i*n+k+1:(i+1)*n], -a[i*n+k], a[k*n+k+1:])
		}
	}
	return true
}

// crout finishes a column of L and a row of U in each step. It keeps L transposed too, so that both combine rows.
func crout[T machine](a []T, swaps []int) bool {
	n := len(swaps)
	transposed := make([]T, n*n)
	for k := range n {
		column := transposed[k*n:][:n]
		for i := range column {
			column[i] = a[i*n+k]
		}
		fma.AddRows(column[k:], column[:k], transposed[k:], n, true)
		best, ok := pivotIn(column[k:], 1)
		if !ok {
			return false
		}
		if swaps[k] = k + best; best > 0 {
			swap(a[k*n:][:n], a[swaps[k]*n:])
			for at := k; at <= k*n+k; at += n {
				transposed[at], transposed[at+best] = transposed[at+best], transposed[at]
			}
		}
		divideAll(column[k+1:], column[k])
		for i := k; i < n; i++ {
			a[i*n+k] = column[i]
		}
		fma.AddRows(a[k*n+k+1:(k+1)*n], a[k*n:][:k], a[k+1:], n, true)
	}
	return true
}

func (hardware[T]) Substitute(z, lu Array, n, cols int, transposed bool) {
	x, a := values[T](z), values[T](lu)
	solveRow := func(i, j, from, to int, divide bool) {
		row, weights := x[i*cols+j:][:min(tileSide, cols-j)], a[i*n+from:i*n+to]
		if cols == 1 {
			row[0] -= dot(weights, x[from:])
		} else if from < to {
			fma.AddRows(row, weights, x[from*cols+j:], cols, true)
		}
		if divide {
			divideAll(row, a[i*n+i])
		}
	}
	for j := 0; j < cols; j += tileSide {
		for i := range n {
			solveRow(i, j, 0, i, transposed)
		}
		for i := n - 1; i >= 0; i-- {
			solveRow(i, j, i+1, n, !transposed)
		}
	}
}
