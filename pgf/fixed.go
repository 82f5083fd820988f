package pgf

import (
	"math/rand/v2"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

func init() {
	registerFamily("fixed", "always the same value", []string{"value"}, func(f *law.Fields) (Distribution, error) {
		return Fixed(f.Int("value"))
	})
}

// Fixed returns the count that always has the given value.
func Fixed(value int) (Distribution, error) {
	if err := law.Integer("value", value, 0); err != nil {
		return nil, err
	}
	t := law.Describe("fixed", num.Int(value))
	t.Mean, t.Sampler = num.Int(value), law.Always(func(*rand.Rand) float64 { return float64(value) })
	return boundedCount(t, value, value, func(z series.Series) series.Series { return monomial(z, value) }), nil
}

// monomial returns z^n, at no cost for single arrivals.
func monomial(z series.Series, n int) series.Series {
	if n == 1 {
		return z
	}
	return z.PowInt(n)
}
