package heavy

import (
	"fmt"
	"math"
	"slices"

	"github.com/qmoments/qmoments/internal/powersum"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// The limits of one quadrature.
const (
	mostBits  = 8192
	mostWords = 1 << 22 // nodes times the words of a number
)

// integrals holds E X^k exp(-sX) from the first order of a task on.
type integrals struct {
	values []num.Number
	floor  float64 // log2 of the error of the first, also with the task's slack
}

// integrate returns count integrals. Those of the task's orders have the given relative bits.
func (job task) integrate(bits, count int) (integrals, error) {
	const attempts, tolerated = 5, 12
	wanted, refinement := float64(bits+tolerated), 1.0
	for range attempts {
		pl := job.plan(wanted * math.Ln2)
		if math.Abs(pl.least) > beyondRange {
			return job.outOfRange(pl.least, count), nil
		}
		pl.step /= refinement
		r, err := job.nodes(pl, wanted)
		if err != nil {
			return integrals{}, err
		}
		values, cancelled, agreed := r.sums(job, count)
		lost := cancelled - pl.loss/math.Ln2
		switch {
		case job.slack == 0 && wanted-lost < float64(bits):
			wanted += lost
		case agreed < wanted/2-tolerated/2:
			refinement *= 2
		default:
			return integrals{values, r.top - pl.loss/math.Ln2 - wanted}, nil
		}
	}
	return integrals{}, fmt.Errorf("the quadrature of a transform at s = %v does not converge: %w", num.Float64().Round(job.s), num.ErrPrecision)
}

func (job task) outOfRange(logarithm float64, count int) integrals {
	value := job.s.Precision().Int(0)
	if logarithm > 0 {
		value = job.s.Precision().Inf()
	}
	return integrals{slices.Repeat([]num.Number{value}, count), math.Inf(1)}
}

// rule holds the nodes of even index, and then those of odd index.
type rule struct {
	moduli, weights num.Vector // |x|, and the terms of the first order
	turn            num.Number // x/|x|
	top             float64    // log2 of the largest term
}

// nodes evaluates the integrand. Where it is a power of x, it falls only exponentially in u, so the
// nodes are equidistant in v, with u = v - exp(bend - v): Takahasi and Mori's map, on one side.
func (job task) nodes(pl plan, bits float64) (*rule, error) {
	bend := min(job.flat, -job.logModulus) - 3
	from, to := pl.from, pl.to
	if from < bend {
		from = bend - math.Log1p(bend-from)
	}
	to = max(to, bend) + math.Exp(min(0, bend-to))
	size := math.Abs(pl.least) + bits*(1+max(-pl.from, pl.to, 0))
	working := bits + pl.loss/math.Ln2 + math.Log2(size) + 8
	half := math.Ceil((to-from)/pl.step/2) + 1
	if !(working <= mostBits && half > 0 && half*working/32 <= mostWords) {
		return nil, spec.Invalid("", "a lognormal, Weibull, Pareto or Lomax transform at s = %v (in units of its scale) would pass the limit of %d bits or of its nodes; ask for fewer digits",
			num.Float64().Round(job.s), mostBits)
	}
	p, n := num.Bits(int(working)), int(half)
	rotation, step, s, logDensity := p.I().Mul(p.Float(pl.theta)), p.Float(pl.step), p.Round(job.s), job.log(p)
	r := &rule{moduli: p.Vector(2 * n), weights: p.Vector(2 * n), turn: rotation.Exp()}
	pull, shrink := p.Int(0), step.Neg().Exp()
	if !math.IsInf(bend, -1) {
		pull = p.Float(bend).Sub(p.Float(from)).Exp()
	}
	for j := range 2 * n {
		t := step.MulInt(j).Add(p.Float(from)).Sub(pull)
		modulus := t.Exp()
		u, x := t.Add(rotation), modulus.Mul(r.turn)
		weight := logDensity(u, x).Add(u.MulInt(job.first)).Sub(s.Mul(x)).Exp().Mul(pull.AddInt(1).Mul(step))
		r.moduli.Set(j%2*n+j/2, modulus)
		r.weights.Set(j%2*n+j/2, weight)
		pull = pull.Mul(shrink)
	}
	r.top = r.weights.Log2()
	return r, nil
}

// sums returns count integrals. For the first and the last order of the task it also returns the
// most bits that cancel, and the fewest on which the two halves of the rule agree; the whole rule
// has twice as many.
func (r *rule) sums(job task, count int) (values []num.Number, cancelled, agreed float64) {
	n, turn := r.weights.Len()/2, r.turn.PowInt(0)
	sums := powersum.Of(r.moduli, r.weights, count)
	for k := range count {
		values, turn = append(values, sums.At(k).Mul(turn)), turn.Mul(r.turn)
	}
	agreed = math.Inf(1)
	for _, k := range slices.Compact([]int{0, job.last - job.first}) {
		terms := powersum.Terms(r.moduli, r.weights, k)
		if top := terms.Log2(); !math.IsInf(top, 0) {
			gap := terms.Slice(0, n).Sum().Sub(terms.Slice(n, 2*n).Sum())
			cancelled, agreed = max(cancelled, top-sums.At(k).Log2()), min(agreed, top-gap.Log2())
		}
	}
	return values, cancelled, agreed
}
