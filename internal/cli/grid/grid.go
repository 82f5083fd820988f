// Package grid reads the grids of a sweep and computes their points on demand, exactly.
package grid

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/qmoments/qmoments/internal/suggest"
)

// MaxPoints is the most points of a grid.
const MaxPoints = 1_000_000_000

// Grid is the product of some axes. Its points are numbered from 0, and the last axis runs fastest.
type Grid []Axis

// New checks that the axes vary different parameters and that their product is within the limit.
func New(axes ...Axis) (Grid, error) {
	size := 1
	seen := map[string]bool{}
	for _, axis := range axes {
		if seen[suggest.Fold(axis.Parameter)] {
			return nil, fmt.Errorf("%s is varied twice; list all its values at once, with commas", axis.Parameter)
		}
		seen[suggest.Fold(axis.Parameter)] = true
		if axis.Len() > MaxPoints/size {
			return nil, fmt.Errorf("the grid is beyond the limit of %d points", MaxPoints)
		}
		size *= axis.Len()
	}
	return axes, nil
}

// Len is the number of points.
func (g Grid) Len() int {
	size := 1
	for _, axis := range g {
		size *= axis.Len()
	}
	return size
}

// At is a point: a value for each axis.
func (g Grid) At(index int) []Value {
	point := make([]Value, len(g))
	for i := len(g) - 1; i >= 0; i-- {
		point[i] = g[i].At(index % g[i].Len())
		index /= g[i].Len()
	}
	return point
}

// Shard reads "I/N", and returns the bounds of the I-th of N consecutive parts of size points.
// The parts differ in length by at most one.
func Shard(text string, size int) (start, end int, err error) {
	first, second, _ := strings.Cut(text, "/")
	part, errPart := strconv.Atoi(strings.TrimSpace(first))
	parts, errParts := strconv.Atoi(strings.TrimSpace(second))
	switch {
	case errPart != nil || errParts != nil || parts < 1:
		return 0, 0, fmt.Errorf("%q is not I/N; write 2/8 for the second of eight parts", text)
	case part < 1 || part > parts:
		return 0, 0, fmt.Errorf("there is no part %d; the parts count from 1 to %d", part, parts)
	}
	bound := func(i int) int { return i*(size/parts) + min(i, size%parts) }
	return bound(part - 1), bound(part), nil
}
