package chain

import (
	"math"

	"github.com/qmoments/qmoments/num/matrix"
)

// balanced returns a matrix that is similar to the irreducible m, and in which the largest entries
// off the diagonal of each row and its column are about equal (Osborne, 1960). Without that, an
// iteration takes a step for each bit by which they differ. A matrix of moderate range is kept.
func balanced(m matrix.Matrix) matrix.Matrix {
	const moderateBits, mostSweeps = 64, 1000
	n := m.Rows()
	sizes, least, most := make([]float64, n*n), math.Inf(1), math.Inf(-1)
	for k := range sizes {
		if sizes[k] = math.Inf(-1); k/n != k%n && !m.At(k/n, k%n).IsZero() {
			sizes[k] = m.At(k/n, k%n).Log2()
			least, most = min(least, sizes[k]), max(most, sizes[k])
		}
	}
	if most-least < moderateBits {
		return m
	}
	scales := make([]float64, n)
	for sweep, moved := 0, true; moved && sweep < mostSweeps; sweep++ {
		moved = false
		for i := range n {
			row, column := math.Inf(-1), math.Inf(-1)
			for j, scale := range scales {
				row, column = max(row, sizes[i*n+j]+scale), max(column, sizes[j*n+i]-scale)
			}
			scale := (row - column) / 2
			moved, scales[i] = moved || math.Abs(scale-scales[i]) > 1, scale
		}
	}
	result := matrix.New(m.Precision(), n, n)
	for k := range sizes {
		i, j := k/n, k%n
		result.Set(i, j, m.At(i, j).Ldexp(int(scales[j])-int(scales[i])))
	}
	return result
}
