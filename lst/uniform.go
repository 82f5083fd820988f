package lst

import (
	"math/rand/v2"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

func init() {
	registerFamily("uniform", "evenly spread between min and max", []string{"min", "max"}, func(f *law.Fields) (Distribution, error) {
		return Uniform(f.Number("min"), f.Number("max"))
	})
}

// Uniform returns the uniform distribution between least and greatest.
func Uniform(least, greatest num.Exact) (Distribution, error) {
	if err := law.NotNegative("min", least); err != nil {
		return nil, err
	}
	width := greatest.Sub(least)
	switch width.Sign() {
	case -1:
		return nil, spec.Invalid("max", "%v is below min, %v; swap them", greatest, least)
	case 0:
		return Deterministic(least)
	}
	t := law.Describe("uniform", least, greatest)
	t.Mean, t.Min, t.Max, t.Bounded = least.Add(greatest).Quo(num.Int(2)), least, greatest, true
	t.Edge, t.Atom = law.Entire, law.Zero
	start, span := law.Rounded(least.Neg()), law.Rounded(width.Neg())
	t.Delays = func() []law.Delayed {
		fall := func(s series.Series) series.Series { return s.Scale(span(s.Precision())).Inv() }
		return []law.Delayed{{Delay: least, Factor: func(s series.Series) series.Series { return fall(s).Neg() }}, {Delay: greatest, Factor: fall}}
	}
	t.Sampler = func() (law.Draw, error) {
		a, w := least.Float64(), width.Float64()
		return func(r *rand.Rand) float64 { return a + w*r.Float64() }, nil
	}
	return law.NewTime(t, func(s series.Series) series.Series {
		p := s.Precision()
		return s.Scale(span(p)).Exprel().Mul(s.Scale(start(p)).Exp())
	}), nil
}
