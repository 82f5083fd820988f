package heavy

import (
	"math"
	"math/cmplx"
	"sync"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

const (
	// The lattice has this many circles to an octave of |s|, and rays to a half turn. No s is then
	// further from its centre than slack times the centre's modulus.
	circles, rays, slack = 3, 12, 0.19
	// latticeOrders is the highest order, and latticeBits the highest precision, that the lattice serves.
	latticeOrders, latticeBits = 3, 1024
	// mostCells bounds the memory of the lattice.
	mostCells = 2048
	// guardBits are added to the precision of the result.
	guardBits = 8
)

// Transform is the LST of one distribution. It is safe for concurrent use, and its results do not
// depend on earlier calls.
type Transform struct {
	density density

	mu    sync.Mutex
	cells map[cellKey]func() *cell
}

type cellKey struct{ bits, order, circle, ray int }

// cell is the Taylor polynomial of E X^order exp(-sX) at a point of the lattice.
type cell struct {
	centre num.Number
	coefs  num.Vector
	floor  float64 // log2 of its error
}

func newTransform(d density) *Transform {
	return &Transform{density: d, cells: map[cellKey]func() *cell{}}
}

// Expand returns the Taylor series at s. At 0 that is the formal series of the finite moments. On
// the negative axis a heavy tail's transform is infinite; elsewhere it is continued analytically.
func (t *Transform) Expand(s num.Number, order int) series.Series {
	p := s.Precision()
	switch {
	case !s.IsFinite():
		return series.Constant(p.NaN(), order)
	case s.IsZero():
		return taylor(p, t.density.moments(p.Raised(64), order))
	case s.IsReal() && s.Sign() < 0 && !t.density.entire:
		return series.Constant(p.Inf(), order)
	}
	var values []num.Number
	for k := 0; order <= latticeOrders && k <= order && p.Bits() <= latticeBits; k++ {
		value, ok := t.fromLattice(s, k)
		if !ok {
			break
		}
		values = append(values, value)
	}
	// Orders share a rule in blocks, since the peak of the integrand moves and narrows with the order.
	for first := len(values); first <= order; first = len(values) {
		last := min(order, 2*first+4)
		block, err := newTask(&t.density, s, first, last, 0).integrate(p.Bits()+guardBits, last-first+1)
		if err != nil {
			return series.Failed(err)
		}
		values = append(values, block.values...)
	}
	return taylor(p, values)
}

// taylor returns the series with the terms values[k] (-1)^k/k!.
func taylor(p num.Precision, values []num.Number) series.Series {
	coefs, factor := p.Vector(len(values)), p.Raised(32).Int(1)
	for k, value := range values {
		coefs.Set(k, factor.Mul(value))
		factor = factor.QuoInt(-k - 1)
	}
	return series.New(coefs)
}

// fromLattice returns E X^order exp(-sX), unless it varies too fast around s for the nearest cell.
func (t *Transform) fromLattice(s num.Number, order int) (num.Number, bool) {
	if s.Im().Sign() < 0 {
		value, ok := t.fromLattice(s.Conj(), order)
		return value.Conj(), ok
	}
	exponent := int(s.Log2())
	unit := s.Ldexp(-exponent).Complex128()
	key := cellKey{
		bits:   s.Precision().Bits() + guardBits,
		order:  order,
		circle: circles*exponent + int(math.Round(circles*math.Log2(cmplx.Abs(unit)))),
		ray:    int(math.Round(rays * cmplx.Phase(unit) / math.Pi)),
	}
	if key.ray > rays/2+1 && !t.density.entire {
		return s, false
	}
	c := t.cell(key)
	if c == nil {
		return s, false
	}
	value := c.coefs.Polynomial(c.centre.Sub(s).Neg())
	return value, value.Log2()-c.floor >= float64(key.bits)
}

func (t *Transform) cell(key cellKey) *cell {
	t.mu.Lock()
	build, known := t.cells[key]
	if !known {
		if len(t.cells) >= mostCells {
			clear(t.cells)
		}
		build = sync.OnceValue(func() *cell { return t.newCell(key) })
		t.cells[key] = build
	}
	t.mu.Unlock()
	return build()
}

// newCell is nil where the transform varies too much over the cell.
func (t *Transform) newCell(key cellKey) *cell {
	const spareBits, lastTerms = 24, 4
	bits := key.bits + spareBits
	unit := cmplx.Rect(math.Exp2(float64(key.circle%circles)/circles), math.Pi*float64(key.ray)/rays)
	if key.ray == rays {
		unit = complex(real(unit), 0)
	}
	p := num.Bits(bits + 8)
	centre := p.Complex(unit).Ldexp(key.circle / circles)
	job := newTask(&t.density, centre, key.order, key.order, slack)
	if job.spread() > 2*spareBits*math.Ln2 {
		return nil
	}
	terms := int(float64(bits)/-math.Log2(slack)) + 4*lastTerms
	sums, err := job.integrate(bits, terms)
	if err != nil {
		return nil
	}
	c := &cell{centre, taylor(p, sums.values).Coefs(), sums.floor}
	for k := terms - lastTerms; k < terms; k++ {
		c.floor = max(c.floor, c.coefs.At(k).Log2()+float64(k)*(centre.Log2()+math.Log2(slack))+1)
	}
	return c
}

// spread returns by how many nats the slack raises the integrand.
func (job task) spread() float64 {
	loose := job.plan(0).least
	job.slack = 0
	return loose - job.plan(0).least
}
