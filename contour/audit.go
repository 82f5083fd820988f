package contour

import (
	"fmt"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// finestAudit is the most bits to which the zeros are audited.
const finestAudit = 208

// audit checks that the zeros are all that the edge of a cell knows of. For an analytic f, the
// integral of g f'/f over 2πi is the sum of g at the zeros; any singularity adds to it. The weight
// g has a pole just outside, at no special angle, so that no symmetry can cancel what is added.
func (s *search) audit(c cell, zeros []Zero) error {
	const slack = 24
	accuracy := min(s.bits-c.region.depth(), finestAudit)
	p := num.Bits(accuracy + c.depth() + 64)
	pole, unit := c.region.outsider(p)
	shift := pole.Neg()
	weight := func(z series.Series) series.Series { return z.Constant(unit).Div(z.Plus(shift)) }
	winding, sum, err := walk{search: s, cell: c, weight: weight, order: accuracy / 3, accuracy: accuracy}.run()
	if err != nil {
		return err
	}
	for _, zero := range zeros {
		winding = winding.AddInt(-zero.Multiplicity)
		sum = sum.Sub(weight(series.Constant(p.Round(zero.Z), 0)).Value().MulInt(zero.Multiplicity))
	}
	if max(winding.Log2(), sum.Log2()) > float64(slack-accuracy) {
		return fmt.Errorf("%w: it has a pole, a branch cut or another singularity there; "+
			"multiply it by its denominator, or choose a region without the singularity", ErrNotAnalytic)
	}
	return nil
}

// outsider returns a point a little outside the region, and its distance from it.
func (r Region) outsider(p num.Precision) (point, distance num.Number) {
	width, height := r.sides(p)
	if r.round {
		distance = width.Ldexp(-4)
		return distance.Add(r.radius).Mul(p.I().Exp()).Add(r.center), distance
	}
	distance = width.Add(height).Ldexp(-4)
	return num.Complex(distance.Add(r.bounds.x1), height.Mul(p.Float(cuts[0]/2)).Add(r.bounds.y0)), distance
}
