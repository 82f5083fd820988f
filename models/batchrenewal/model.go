package batchrenewal

import (
	"slices"
	"sync"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

const (
	kindName = "batch-renewal"
	// largestBatch is the limit of the batch size, which is also the number of zeros.
	largestBatch = 1000
)

// Config describes the queue.
type Config struct {
	// Interarrival is the time from one batch to the next.
	Interarrival lst.Distribution
	// Batch is the size of a batch: at least 1, and bounded. If it is nil, customers come alone.
	Batch pgf.Distribution
	// ServiceRate is the rate of the exponential service times.
	ServiceRate num.Exact
}

// Model is a validated queue. It is immutable and safe for concurrent use.
type Model struct {
	config Config
	// least and largest are the sizes of batches; the largest is m.
	least, largest int
	meanBatch      num.Exact
	// batchRate is 1 over the mean interarrival time, and 0 if that is infinite.
	batchRate num.Exact
	load      num.Exact
	bits      int
	faintBits func() int
	// sizes holds the coefficients of B, from z^0 to z^m.
	sizes func(num.Precision) num.Vector
	rate  func(num.Precision) num.Number
}

// New returns the queue that c describes. Its load may be 1 or more.
func New(c Config) (*Model, error) {
	if err := law.Check("interarrival", c.Interarrival); err != nil {
		return nil, err
	}
	if err := law.Positive("service_rate", c.ServiceRate); err != nil {
		return nil, err
	}
	m := &Model{config: c, rate: law.Rounded(c.ServiceRate)}
	if err := m.setBatch(); err != nil {
		return nil, err
	}
	if gap, finite := lst.Mean(c.Interarrival); finite {
		if gap.IsZero() {
			return nil, spec.Invalid("interarrival", "this time is always 0, so all batches would come at once; give one with a mean above 0")
		}
		m.batchRate = num.Int(1).Quo(gap)
	}
	m.load = m.batchRate.Mul(m.meanBatch).Quo(c.ServiceRate)
	m.bits = max(law.Bits(c.Interarrival), law.Bits(m.config.Batch), c.ServiceRate.Bits())
	m.faintBits = sync.OnceValue(m.outlastBits)
	return m, nil
}

func (m *Model) setBatch() (err error) {
	if m.config.Batch == nil {
		if m.config.Batch, err = pgf.Fixed(1); err != nil {
			return err
		}
	}
	batch := m.config.Batch
	if err := law.CheckBatch("batch", batch); err != nil {
		return err
	}
	_, greatest, bounded := law.Bounds(batch)
	if !bounded {
		return spec.Invalid("batch", "the kind %s needs a largest batch, and none is known for %s; "+
			"list the probabilities in a table, or for exponential interarrival times use model: mg1", kindName, law.Name(batch))
	}
	if greatest.Cmp(num.Int(largestBatch)) > 0 {
		return spec.Invalid("batch", "batches of up to %v are beyond the limit of %d", greatest, largestBatch)
	}
	m.largest, _ = greatest.Int()
	m.meanBatch, _ = pgf.Mean(batch)
	m.sizes = law.Cached(func(p num.Precision) num.Vector {
		if sizes, _, ok := law.Fraction(batch, p); ok && sizes.Len() == m.largest+1 {
			return sizes
		}
		return batch.PGF(series.Variable(p.Raised(64).Int(0), m.largest)).Coefs().Round(p)
	})
	for m.least = 1; m.least < m.largest && m.sizes(num.Bits(128)).At(m.least).IsZero(); {
		m.least++
	}
	return nil
}

// possibleSizes lists the sizes that a batch can have.
func (m *Model) possibleSizes() (sizes []int) {
	masses := m.sizes(num.Bits(128 + m.bits))
	for size := m.least; size <= m.largest; size++ {
		if !masses.At(size).IsZero() {
			sizes = append(sizes, size)
		}
	}
	return sizes
}

// Config returns the description of m. It always has a Batch.
func (m *Model) Config() Config { return m.config }

var offers = models.Standard(
	"wait", "sojourn", "batch_wait", "workload", "customers", "queue",
	"customers_at_batch_arrival", "customers_at_arrival", "customers_at_departure", "arrivals_per_service",
	"busy_period", "busy_period_served", "idle_period", "busy_cycle",
	"load", "arrival_rate", "idle_probability",
	"service_autocorrelation:n", "interarrival_autocorrelation:n", "cross_correlation",
)

// Info describes the model.
func (m *Model) Info() models.Info {
	return models.Info{
		Kind:      kindName,
		Offers:    slices.Clone(offers),
		Summary:   []string{"load", "customers", "customers_at_batch_arrival", "wait", "sojourn"},
		Load:      m.load,
		Bits:      m.bits,
		FaintBits: m.faintBits(),
		Notes:     slices.Concat(law.Notes(m.config.Interarrival), law.Notes(m.config.Batch)),
	}
}

// outlastBits returns -log2 F*(μ), for the chance that a service outlasts a gap.
func (m *Model) outlastBits() int {
	chance := m.config.Interarrival.LST(series.Constant(m.rate(num.Bits(64)), 0)).Value()
	if bits := -chance.Log2(); bits < limits.Bits {
		return int(max(0, bits))
	}
	return limits.Bits
}

// At returns the solution at precision p. It starts from the zeros of previous, which may be nil.
func (m *Model) At(p num.Precision, previous models.Solution) models.Solution {
	s := &solution{Model: m, p: p}
	if earlier, ok := previous.(*solution); ok && earlier.Model == m {
		s.zeros = earlier.zeros.clone()
	}
	return s
}

// beyond returns P(size > j) for j = 0..m-1.
func (m *Model) beyond(p num.Precision) num.Vector { return tailSums(m.sizes(p)) }

// tailSums returns the coefficients of (f(z) - f(1))/(z - 1), for those of a polynomial f.
func tailSums(f num.Vector) num.Vector {
	sums, sum := f.Precision().Vector(f.Len()-1), f.Precision().Int(0)
	for j := f.Len() - 1; j > 0; j-- {
		sum = sum.Add(f.At(j))
		sums.Set(j-1, sum)
	}
	return sums
}
