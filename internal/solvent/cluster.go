package solvent

import (
	"math"
	"slices"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// isolation is the logarithm of how many times its own spread a cluster must lie from other
// zeros and from the edge, so that Taylor series and circles around it converge quickly.
const isolation = 3

// An eigenvalue belongs to a block of a diagonal frame, or to that block's conjugate.
type eigenvalue struct {
	value     num.Number
	block     int
	conjugate bool
	doubt     float64
	group     int
}

// gather joins the eigenvalues of x that an error of 2^doubt in x could confuse. It returns nil
// if all are to stay simple.
func (k *kernel) gather(x matrix.Matrix, f frame, doubt float64) []block {
	points := f.eigenvalues(doubt)
	if !linkNeighbours(points) {
		return nil
	}
	for absorbNeighbours(points) {
	}
	var blocks []block
	joined := false
	for _, group := range groups(points) {
		own := slices.DeleteFunc(slices.Clone(group), func(e eigenvalue) bool { return e.conjugate })
		if len(own) > 0 && k.isCluster(group) {
			// A group in the upper half plane has no conjugates among its members.
			paired := len(own) == len(group) && f.blocks[own[0].block].paired
			blocks, joined = append(blocks, f.join(x, own, paired)), true
			continue
		}
		for _, e := range own {
			blocks = append(blocks, f.blocks[e.block])
		}
	}
	if !joined {
		return nil
	}
	return blocks
}

// eigenvalues lists those of a diagonal frame, each in a group of its own. The rows of the
// inverse are the left eigenvectors, whose size is the eigenvalue's condition.
func (f frame) eigenvalues(doubt float64) []eigenvalue {
	var points []eigenvalue
	for i := range f.blocks {
		b, row := &f.blocks[i], len(points)
		e := eigenvalue{value: b.center(), block: i, group: row}
		e.doubt = doubt + max(0, f.inverse.Slice(row, row+b.width(), 0, f.inverse.Cols()).Log2())
		points = append(points, e)
		if b.paired {
			e.value, e.conjugate, e.group = e.value.Conj(), true, row+1
			points = append(points, e)
		}
	}
	return points
}

// linkNeighbours joins the groups of eigenvalues that are within doubt of each other, and
// reports whether there were any.
func linkNeighbours(points []eigenvalue) bool {
	linked := false
	for i := range points {
		for j := range i {
			a, b := points[i], points[j]
			if a.group != b.group && a.value.Sub(b.value).Log2() <= isolation+min(a.doubt, b.doubt) {
				merge(points, a.group, b.group)
				linked = true
			}
		}
	}
	return linked
}

// absorbNeighbours lets one group take in what keeps it from being isolated, and reports whether
// any did.
func absorbNeighbours(points []eigenvalue) bool {
	for _, group := range groups(points) {
		if len(group) == 1 {
			continue
		}
		center, spread := extent(group)
		grown := false
		for i := range points {
			if points[i].group != group[0].group && points[i].value.Sub(center).Log2() <= spread+isolation {
				merge(points, group[0].group, points[i].group)
				grown = true
			}
		}
		if grown {
			return true
		}
	}
	return false
}

func merge(points []eigenvalue, into, from int) {
	for i := range points {
		if points[i].group == from {
			points[i].group = into
		}
	}
}

// groups sorts the eigenvalues by group, in the order of their first members.
func groups(points []eigenvalue) [][]eigenvalue {
	var all [][]eigenvalue
	place := map[int]int{}
	for _, e := range points {
		i, seen := place[e.group]
		if !seen {
			i, place[e.group], all = len(all), len(all), append(all, nil)
		}
		all[i] = append(all[i], e)
	}
	return all
}

func extent(group []eigenvalue) (center num.Number, spread float64) {
	center = group[0].value
	for _, e := range group[1:] {
		center = center.Add(e.value)
	}
	center, spread = center.QuoInt(len(group)), math.Inf(-1)
	for _, e := range group {
		spread = max(spread, e.value.Sub(center).Log2())
	}
	return center, spread
}

// isCluster reports whether a group can be treated as one block.
func (k *kernel) isCluster(group []eigenvalue) bool {
	if len(group) == 1 || (k.Known != nil && group[0].block == 0) {
		return false
	}
	center, spread := extent(group)
	return spread+isolation < k.Region.clearance(center)
}

// join returns the block of x that the eigenvectors of some eigenvalues span.
func (f frame) join(x matrix.Matrix, members []eigenvalue, paired bool) block {
	var columns []num.Vector
	for _, e := range members {
		v := f.blocks[e.block].vectors
		if f.blocks[e.block].paired && !paired {
			columns = append(columns, v.Re().Col(0), v.Im().Col(0))
		} else {
			columns = append(columns, v.Col(0))
		}
	}
	b := spanning(columns, paired)
	b.action = b.pivotRows(x).Mul(b.vectors)
	return b
}
