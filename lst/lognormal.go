package lst

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/qmoments/qmoments/internal/heavy"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

func init() {
	registerFamily("lognormal", "exp(mu + sigma N) for a standard normal N; heavy-tailed, with all moments", []string{"mu", "sigma"}, func(f *law.Fields) (Distribution, error) {
		return Lognormal(f.Number("mu"), f.Number("sigma"))
	})
}

// Lognormal returns the time whose logarithm is normal, of mean mu and standard deviation sigma.
func Lognormal(mu, sigma num.Exact) (Distribution, error) {
	if err := cmp.Or(withinLimits("mu", mu, "-1e4", "1e4"), law.Positive("sigma", sigma), withinLimits("sigma", sigma, "1e-6", "100")); err != nil {
		return nil, err
	}
	t := law.Describe("lognormal", mu, sigma)
	t.Mean, t.Edge = exponentialOf(mu.Add(sigma.Mul(sigma).Quo(num.Int(2)))), law.Zero
	t.Sampler = func() (law.Draw, error) {
		centre, spread := mu.Float64(), sigma.Float64()
		return func(r *rand.Rand) float64 { return math.Exp(centre + spread*r.NormFloat64()) }, nil
	}
	return byQuadrature(t, heavy.Lognormal(sigma), exponentialOf(mu)), nil
}

func exponentialOf(x num.Exact) num.Exact {
	if x.IsZero() {
		return num.Int(1)
	}
	return x.Apply(num.Number.Exp)
}

// byQuadrature returns scale times the continuous time of the given transform.
func byQuadrature(t law.Traits, unit *heavy.Transform, scale num.Exact) Distribution {
	atUnitScale, factor := law.ByTaylor(unit.Expand), law.Rounded(scale)
	transform := func(s series.Series) series.Series { return atUnitScale(s.Scale(factor(s.Precision()))) }
	t.Atom, t.Delays = law.Zero, law.OneDelay(num.Exact{}, transform)
	return law.NewTime(t, transform)
}

// withinLimits refuses a parameter outside the range that the quadrature is made for.
func withinLimits(key string, x num.Exact, least, greatest string) error {
	if x.Cmp(num.MustDecimal(least)) < 0 || x.Cmp(num.MustDecimal(greatest)) > 0 {
		return spec.Invalid(key, "%v is beyond the limit; it must lie between %s and %s", x, least, greatest)
	}
	return nil
}
