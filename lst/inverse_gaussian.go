package lst

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

func init() {
	registerFamily("inverse-gaussian", "a first-passage time of Brownian motion; its variance is mean^3/shape", []string{"mean", "shape"}, func(f *law.Fields) (Distribution, error) {
		return InverseGaussian(f.Number("mean"), f.Number("shape"))
	})
}

// InverseGaussian returns the inverse Gaussian distribution, whose variance is mean³/shape.
func InverseGaussian(mean, shape num.Exact) (Distribution, error) {
	if err := cmp.Or(law.Positive("mean", mean), law.Positive("shape", shape)); err != nil {
		return nil, err
	}
	decay := shape.Quo(mean.Mul(mean).Mul(num.Int(2)))
	scale, ratio := law.Rounded(num.Int(1).Quo(decay)), law.Rounded(shape.Quo(mean).Neg())
	// exp(shape/mean (1 - sqrt(1 + x))) with x = s/decay; the constant term avoids the cancellation.
	transform := func(s series.Series) series.Series {
		p := s.Precision()
		x := s.Scale(scale(p))
		root := x.Plus(p.Int(1)).Sqrt()
		excess := root.Plus(root.Value().Neg()).Plus(x.Value().Quo(root.Value().AddInt(1)))
		return excess.Scale(ratio(p)).Exp()
	}
	t := law.Describe("inverse-gaussian", mean, shape)
	t.Mean, t.Edge, t.Atom, t.Delays = mean, decay.At, law.Zero, law.OneDelay(num.Exact{}, transform)
	t.Sampler = func() (law.Draw, error) { return inverseGaussianDraw(mean.Float64(), shape.Float64()), nil }
	return law.NewTime(t, transform), nil
}

// inverseGaussianDraw follows Michael, Schucany and Haas (1976): one of two roots, whose product is mean².
func inverseGaussianDraw(mean, shape float64) law.Draw {
	return func(r *rand.Rand) float64 {
		normal := r.NormFloat64()
		y := mean * normal * normal / (2 * shape)
		ratio := 1 + y + math.Sqrt(y*(y+2))
		if r.Float64()*(1+ratio) <= ratio {
			return mean / ratio
		}
		return mean * ratio
	}
}
