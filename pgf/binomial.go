package pgf

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

func init() {
	registerFamily("binomial", "the successes among independent trials, each of probability p", []string{"trials", "p"}, func(f *law.Fields) (Distribution, error) {
		return Binomial(f.Int("trials"), f.Number("p"))
	})
}

// Binomial returns the number of successes among independent trials.
func Binomial(trials int, success num.Exact) (Distribution, error) {
	if err := law.Integer("trials", trials, 0); err != nil {
		return nil, err
	}
	failure := num.Int(1).Sub(success)
	switch {
	case success.Sign() < 0 || failure.Sign() < 0:
		return nil, spec.Invalid("p", "%v is not a probability; it must lie in [0, 1]", success)
	case success.IsZero() || trials == 0:
		return Fixed(0)
	case failure.IsZero():
		return Fixed(trials)
	}
	t := law.Describe("binomial", num.Int(trials), success)
	t.Mean = success.Mul(num.Int(trials))
	t.Sampler = func() (law.Draw, error) {
		chance := success.Float64()
		return func(r *rand.Rand) float64 { return distuv.Binomial{N: float64(trials), P: chance, Src: r}.Rand() }, nil
	}
	hit, miss := law.Rounded(success), law.Rounded(failure)
	return boundedCount(t, 0, trials, func(z series.Series) series.Series {
		p := z.Precision()
		return z.Scale(hit(p)).Plus(miss(p)).PowInt(trials)
	}), nil
}
