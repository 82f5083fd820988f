package sample

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/qmoments/qmoments/num"
)

// Sample holds distinct values in rising order, with their frequencies. It is safe for concurrent use.
type Sample struct {
	Mean  num.Exact
	Value func(i int) num.Exact

	below []int32   // below[i] measurements are less than value i; the last entry counts all
	rough []float64 // the values, nearly
	round func(p num.Precision, from, to int) num.Vector

	mu         sync.Mutex
	groups     map[groupKey]group
	groupBytes int
}

// OfExact returns the sample of the values, of which there must be some.
func OfExact(values []num.Exact) *Sample {
	type measured struct {
		exact num.Exact
		rough float64
	}
	all := make([]measured, len(values))
	for i, x := range values {
		all[i] = measured{x, x.Float64()}
	}
	compare := func(a, b measured) int {
		if a.rough != b.rough {
			return cmp.Compare(a.rough, b.rough)
		}
		return a.exact.Cmp(b.exact)
	}
	slices.SortFunc(all, compare)
	s := &Sample{Mean: pairwiseSum(values).Quo(num.Int(len(values)))}
	all, s.below = tally(all, func(a, b measured) bool { return compare(a, b) == 0 })
	for _, x := range all {
		s.rough = append(s.rough, x.rough)
	}
	s.Value = func(i int) num.Exact { return all[i].exact }
	s.round = func(p num.Precision, from, to int) num.Vector {
		v := p.Vector(to - from)
		for i, x := range all[from:to] {
			v.Set(i, x.exact.At(p))
		}
		return v
	}
	return s
}

// pairwiseSum keeps the fractions small, and the rule of an irrational sum shallow.
func pairwiseSum(values []num.Exact) num.Exact {
	if len(values) == 1 {
		return values[0]
	}
	return pairwiseSum(values[:len(values)/2]).Add(pairwiseSum(values[len(values)/2:]))
}

// tally drops the repeats of a sorted list, and returns where each value began, and then the length.
func tally[T any](sorted []T, equal func(a, b T) bool) (distinct []T, below []int32) {
	distinct = sorted[:0]
	for i, x := range sorted {
		if i == 0 || !equal(distinct[len(distinct)-1], x) {
			distinct, below = append(distinct, x), append(below, int32(i))
		}
	}
	return slices.Clone(distinct), append(below, int32(len(sorted)))
}

// Len returns the number of distinct values.
func (s *Sample) Len() int { return len(s.rough) }

func (s *Sample) total() int { return int(s.below[s.Len()]) }

// Chance returns the share of the measurements that have value i.
func (s *Sample) Chance(i int) num.Exact { return num.Ratio(int(s.below[i+1]-s.below[i]), s.total()) }

// Draw returns one of the measurements.
func (s *Sample) Draw(r *rand.Rand) float64 {
	i, _ := slices.BinarySearch(s.below[1:], int32(r.IntN(s.total())+1))
	return s.rough[i]
}

func (s *Sample) frequencies(p num.Precision, from, to int) num.Vector {
	v := p.Vector(to - from)
	for i := range to - from {
		v.Set(i, p.Int(int(s.below[from+i+1]-s.below[from+i])))
	}
	return v
}
