package invert

import (
	"context"
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// rightOfPoles returns an abscissa to the right of the poles of the F_k, which lie about at the
// arrival rates. It walks down the real axis from far out, and stops when the Taylor series of the
// transform, with its delays nearly switched off, shows a singularity much nearer than the origin.
func (d *delays) rightOfPoles(ctx context.Context) (num.Number, error) {
	const (
		order     = 24
		firstBits = 14
		lastBits  = -8
		near      = 0.6
	)
	if d.abscissa != nil {
		return *d.abscissa, nil
	}
	p := d.time.precision()
	s, last := d.distinct[0].At(p).Inv().Ldexp(firstBits), d.distinct[len(d.distinct)-1].At(p).Inv().Ldexp(lastBits)
	for s.Cmp(last) > 0 {
		if err := ctx.Err(); err != nil {
			return s, err
		}
		f := d.undelayed(series.Variable(s, order), 0)
		if f.Err() != nil || f.Order() < order {
			return s, errUnexpandable
		}
		logarithm := f.Scale(f.Value().Inv()).Log()
		size := func(k int) float64 {
			return logarithm.Coef(k).Log2() + float64(k)*s.Log2() + math.Log2(float64(k))
		}
		// The coefficients are power sums over the singularities; an even and an odd one do not both cancel.
		high, low := max(size(order), size(order-1)), max(size(order/2), size(order/2-1))
		radius := math.Exp2(-max(0, min(high/order, (high-low)/(order/2))))
		if radius < near {
			s = s.Mul(p.Float(1 - radius/2))
			break
		}
		s = s.Mul(p.Float(0.6))
	}
	d.abscissa = &s
	return s, nil
}

// muted is about what stands for a factor exp(-s delay) that is switched off.
const muted = 1.0 / 256

// undelayed is the transform with each factor exp(-s delay) replaced by a small constant, if its
// delay is above kept. The constants differ, lest the terms of a uniform distribution cancel.
func (d *delays) undelayed(s series.Series, kept float64) series.Series {
	p, longest := s.Precision(), d.distinct[len(d.distinct)-1].Float64()
	parts := make([]series.Series, len(d.terms))
	for i, terms := range d.terms {
		parts[i] = s.Constant(p.Int(0))
		for _, term := range terms {
			factor := term.Factor(s)
			switch delay := term.Delay.Float64(); {
			case term.Delay.IsZero():
			case delay < kept:
				factor = factor.Mul(s.Scale(term.Delay.At(p).Neg()).Exp())
			default:
				factor = factor.Scale(p.Float(muted * math.Exp2(-delay/longest)))
			}
			parts[i] = parts[i].Add(factor)
		}
	}
	return d.time.Compose(s, parts)
}
