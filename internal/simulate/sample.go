package simulate

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
)

// maxSample is the most values of one variable that are kept for its quantiles.
const maxSample = 1 << 20

// A sample is a uniform choice among the values of a variable, by reservoir sampling.
type sample struct {
	values []observation
	seen   int64
	random *rand.Rand
	sorted bool
}

type observation struct {
	x     float64
	batch int
}

func newSample() *sample { return &sample{random: rand.New(rand.NewPCG(1, 2))} }

func (s *sample) add(batch int, x float64) {
	if s.seen++; len(s.values) < maxSample {
		s.values = append(s.values, observation{x, batch})
	} else if i := s.random.Int64N(s.seen); i < maxSample {
		s.values[i] = observation{x, batch}
	}
}

// at is the least value with at least the fraction q of the sample at or below it.
func (s *sample) at(q float64) float64 {
	n := len(s.values)
	return s.values[min(max(int(math.Ceil(q*float64(n)))-1, 0), n-1)].x
}

// quantile takes its interval from that of the distribution function at the estimate, which holds
// for counts and atoms too.
func (s *sample) quantile(q, spread float64) reading {
	if n := len(s.values); min(q, 1-q)*float64(n) < minEvents {
		return unavailable(fmt.Sprintf("a sample of %d values does not reach this quantile", n))(spread)
	}
	if !s.sorted {
		slices.SortFunc(s.values, func(a, b observation) int { return cmp.Compare(a.x, b.x) })
		s.sorted = true
	}
	x := s.at(q)
	upTo := sort.Search(len(s.values), func(i int) bool { return s.values[i].x > x })
	counts := newLedger(2)
	for i, value := range s.values {
		if counts.rows[value.batch][1]++; i < upTo {
			counts.rows[value.batch][0]++
		}
	}
	r := counts.estimate(spread, func(sum sums) float64 { return sum(0) / sum(1) })
	if r.Why == "" {
		r.Value, r.Low, r.High = x, s.at(q-spread*r.Error), s.at(q+spread*r.Error)
		r.Error = (r.High - r.Low) / (2 * spread)
	}
	return r
}
