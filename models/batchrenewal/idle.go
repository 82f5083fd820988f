package batchrenewal

import (
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/series"
)

// idlePeriod is the other factor of the walk "work less time". With y = 1 - s/μ,
//
//	1 - B(1/y) F(s) = (1 - H(1/y)) (1 - I(s)).
//
// The zeros of 1 - H(1/y) are removable singularities of I.
func (s *solution) idlePeriod(l *ladder) models.Quantity {
	gap := s.config.Interarrival
	// Each polynomial below is y^m times its namesake at 1/y.
	sizes, heights := s.sizes(s.p).Reversed(), l.heights.Reversed()
	rises := tailSums(l.heights).Reversed()
	transform := func(x series.Series, f []series.Series) series.Series {
		share := x.Scale(s.rate(s.p).Inv())
		y := share.Neg().Plus(x.Precision().Int(1))
		power := y.PowInt(s.largest)
		if share.Value().Log2() < -4 && l.empty.Log2() < -4 {
			// 1 - H(1/y) = 1 - H(1) - (s/μ) R(1/y)/y, which keeps its digits in heavy traffic.
			// In light traffic it would lose those of a transform that is far below 1.
			factor := power.Scale(l.empty).Sub(series.Polynomial(rises, y).Mul(share))
			return series.Polynomial(sizes, y).Mul(f[0]).Sub(power).Div(factor).Plus(s.p.Int(1))
		}
		return series.Polynomial(sizes, y).Mul(f[0]).Sub(series.Polynomial(heights, y)).Div(power.Sub(series.Polynomial(heights, y)))
	}
	options := []lst.Option{lst.WithAtom(constant(s.p.Int(0)))}
	if _, _, bounded := law.Bounds(gap); !bounded {
		if decay, known := law.Decay(gap, s.p); known {
			options = append(options, lst.WithDecay(constant(decay)))
		}
	}
	return models.TimeOf(lst.Composed(s.p, []lst.Distribution{gap}, transform, options...))
}
