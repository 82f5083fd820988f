package mmap

import (
	"slices"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/num"
)

// instant reports whether all selected services take no time.
func (q *Queue) instant(of selection) bool {
	for k, service := range q.Services {
		if !of.has(k) {
			continue
		}
		if mean, finite := lst.Mean(service); !finite || !mean.IsZero() {
			return false
		}
	}
	return true
}

// instantStart reports whether a period ends as it starts, since its first customers take no time.
func (q *Queue) instantStart(start []opening) bool {
	for _, opening := range start {
		if slices.ContainsFunc(opening.types, func(k int) bool { return !q.instant(selection(k + 1)) }) {
			return false
		}
	}
	return true
}

// constantService returns the service time, if all customers have the same constant one.
func (q *Queue) constantService() (num.Exact, bool) {
	least, greatest, bounded := law.Bounds(q.laws[0])
	return least, len(q.laws) == 1 && bounded && least.Cmp(greatest) == 0
}

// hasDelays reports whether some service's LST has a factor exp(-s d), or may have.
func (q *Queue) hasDelays() bool {
	return slices.ContainsFunc(q.laws, func(service lst.Distribution) bool { return law.HasDelays(service) })
}
