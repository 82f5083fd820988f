package lst

import (
	"math/rand/v2"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

func init() {
	registerFamily("deterministic", "always the same value, which may be 0", []string{"value"}, func(f *law.Fields) (Distribution, error) {
		return Deterministic(f.Number("value"))
	})
}

// Deterministic returns the time that always has the given value.
func Deterministic(value num.Exact) (Distribution, error) {
	if err := law.NotNegative("value", value); err != nil {
		return nil, err
	}
	t := law.Describe("deterministic", value)
	t.Mean, t.Min, t.Max, t.Bounded = value, value, value, true
	t.Edge, t.Delays = law.Entire, law.OneDelay(value, law.Level(num.Int(1)))
	t.Atom = num.Int(1 - value.Sign()).At
	t.Sampler = func() (law.Draw, error) {
		x := value.Float64()
		return func(*rand.Rand) float64 { return x }, nil
	}
	exponent := law.Rounded(value.Neg())
	return law.NewTime(t, func(s series.Series) series.Series { return s.Scale(exponent(s.Precision())).Exp() }), nil
}
