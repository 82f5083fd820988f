package pgf

import (
	"cmp"
	"math/bits"
	"math/rand/v2"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

func init() {
	registerFamily("discrete-uniform", "each of min, ..., max equally likely", []string{"min", "max"}, func(f *law.Fields) (Distribution, error) {
		return DiscreteUniform(f.Int("min"), f.Int("max"))
	})
}

// DiscreteUniform returns the count that takes each of least, ..., greatest with the same chance.
func DiscreteUniform(least, greatest int) (Distribution, error) {
	if err := cmp.Or(law.Integer("min", least, 0), law.Integer("max", greatest, 0)); err != nil {
		return nil, err
	}
	if greatest < least {
		return nil, spec.Invalid("max", "%d is below min, %d; swap them", greatest, least)
	}
	values := greatest - least + 1
	t := law.Describe("discrete-uniform", num.Int(least), num.Int(greatest))
	t.Mean = num.Ratio(least+greatest, 2)
	t.Sampler = law.Always(func(r *rand.Rand) float64 { return float64(least + r.IntN(values)) })
	chance := law.Rounded(num.Ratio(1, values))
	t.Fraction = func(p num.Precision) (num.Vector, num.Vector) {
		pmf := p.Vector(greatest + 1)
		for n := least; n <= greatest; n++ {
			pmf.Set(n, chance(p))
		}
		return pmf, num.VectorOf(p.Int(1))
	}
	return boundedCount(t, least, greatest, func(z series.Series) series.Series {
		return sumOfPowers(z, values).Mul(monomial(z, least)).Scale(chance(z.Precision()))
	}), nil
}

// sumOfPowers returns 1 + z + ... + z^(n-1) by doubling, which does not cancel near z = 1.
func sumOfPowers(z series.Series, n int) series.Series {
	one := z.Precision().Int(1)
	sum, power := z.Constant(one), z
	for bit := bits.Len(uint(n)) - 2; bit >= 0; bit-- {
		sum, power = sum.Mul(power.Plus(one)), power.Mul(power)
		if n>>bit&1 == 1 {
			sum, power = sum.Add(power), power.Mul(z)
		}
	}
	return sum
}
