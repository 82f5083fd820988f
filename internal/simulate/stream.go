package simulate

import (
	"fmt"
	"math"

	"github.com/qmoments/qmoments/models"
)

// maxLag is the farthest that an autocorrelation can look back.
const maxLag = 1 << 20

// A stream watches the customers without a queue, for the scalars that exist at any load. The gap
// before a customer is 0 unless it is the first of its batch.
type stream struct {
	*system
	// byType has, for each type, the number of customers and the sums of their gaps and services.
	byType *ledger
	pairs  []*pair
	// past is a ring of the latest customers.
	past []visit
}

type visit struct{ gap, service float64 }

const (
	numberColumn = iota
	gapColumn
	serviceColumn
	typeColumns
)

// A pair sums what the correlation of x with the y of lag customers later needs.
type pair struct {
	x, y   func(visit) float64
	lag    int
	ledger *ledger
}

func newStream(sys *system) *stream {
	return &stream{system: sys, byType: newLedger(typeColumns * sys.types), past: make([]visit, 1)}
}

func (s *stream) perform(r *run) {
	next := s.customers(r)
	var first visit
	seen := 0
	r.inBatches(func(customers int64) {
		for ; customers > 0 && r.alive(); customers-- {
			kind, v := next()
			row := s.byType.rows[r.batch][typeColumns*kind:]
			row[numberColumn]++
			row[gapColumn] += v.gap
			row[serviceColumn] += v.service
			if seen == 0 {
				first = v
			}
			// Measured from the first customer's, a constant time has a variance of exactly 0.
			s.past[seen%len(s.past)] = visit{v.gap - first.gap, v.service - first.service}
			for _, p := range s.pairs {
				if seen >= p.lag {
					p.add(r.batch, p.x(s.past[(seen-p.lag)%len(s.past)]), p.y(s.past[seen%len(s.past)]))
				}
			}
			seen++
		}
	})
}

// customers returns a function that gives one customer after another. In a model without a clock,
// each takes a unit of time to arrive and its arrivals for a service, so that their ratio is the load.
func (s *stream) customers(r *run) func() (kind int, v visit) {
	random := r.random(forStream)
	if s.source == nil {
		w := walk{embedded: s.chain, run: r, random: random}
		return func() (int, visit) {
			w.present = 1
			return 0, visit{gap: 1, service: float64(w.step())}
		}
	}
	arrivals := s.source()
	var batch event
	member := 0
	return func() (kind int, v visit) {
		for member == batch.size {
			if !r.alive() {
				return 0, v
			}
			batch, member = arrivals.next(random), 0
			v.gap += batch.gap
		}
		c := arrivals.member(random, member)
		member++
		if v.service = c.service; s.groups != nil {
			v.service = s.groups[s.capacity()-1](random) / float64(s.capacity())
		}
		return int(c.kind), v
	}
}

func (s *stream) scalar(m models.Measure) (reader, error) {
	gap, service := func(v visit) float64 { return v.gap }, func(v visit) float64 { return v.service }
	switch m.Name {
	case "load":
		return s.ratio(serviceColumn, every), nil
	case "arrival_rate":
		return s.ratio(numberColumn, m.Type-1), nil
	case "service_autocorrelation":
		return s.correlation(service, service, m.Step), nil
	case "interarrival_autocorrelation":
		return s.correlation(gap, gap, m.Step), nil
	case "cross_correlation":
		return s.correlation(gap, service, 0), nil
	case "cross_correlation_of_means":
		return func(spread float64) reading { return s.byType.estimate(spread, s.correlationOfMeans) }, nil
	}
	return nil, fmt.Errorf("%s cannot be simulated", m.Name)
}

func (s *stream) total(sum sums, column, kind int) float64 {
	if kind != every {
		return sum(typeColumns*kind + column)
	}
	total := 0.0
	for k := range s.types {
		total += sum(typeColumns*k + column)
	}
	return total
}

// ratio is the total of a column per unit of time.
func (s *stream) ratio(column, kind int) reader {
	return func(spread float64) reading {
		if n := s.total(s.byType.without(0), numberColumn, kind); n < minObservations {
			return unavailable(fmt.Sprintf("only %.0f such customers came; simulate more", n))(spread)
		}
		return s.byType.estimate(spread, func(sum sums) float64 { return s.total(sum, column, kind) / s.total(sum, gapColumn, every) })
	}
}

func (s *stream) correlationOfMeans(sum sums) float64 {
	all := s.total(sum, numberColumn, every)
	meanGap, meanService := s.total(sum, gapColumn, every)/all, s.total(sum, serviceColumn, every)/all
	var xx, yy, xy float64
	for k := range s.types {
		if n := s.total(sum, numberColumn, k); n > 0 {
			x, y := s.total(sum, gapColumn, k)/n-meanGap, s.total(sum, serviceColumn, k)/n-meanService
			xx, yy, xy = xx+n*x*x, yy+n*y*y, xy+n*x*y
		}
	}
	return xy / math.Sqrt(xx) / math.Sqrt(yy)
}

func (s *stream) correlation(x, y func(visit) float64, lag int) reader {
	if lag > maxLag {
		return unavailable(fmt.Sprintf("lags beyond the limit of %d are not simulated", maxLag))
	}
	if lag >= len(s.past) {
		s.past = make([]visit, min(2*lag, maxLag)+1)
	}
	p := &pair{x: x, y: y, lag: lag, ledger: newLedger(6)}
	s.pairs = append(s.pairs, p)
	return func(spread float64) reading { return p.ledger.estimate(spread, pearson) }
}

func (p *pair) add(batch int, x, y float64) {
	row := p.ledger.rows[batch]
	for i, term := range [...]float64{1, x, y, x * x, y * y, x * y} {
		row[i] += term
	}
}

func pearson(sum sums) float64 {
	n, x, y := sum(0), sum(1), sum(2)
	return (sum(5) - x*y/n) / math.Sqrt(sum(3)-x*x/n) / math.Sqrt(sum(4)-y*y/n)
}
