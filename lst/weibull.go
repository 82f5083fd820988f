package lst

import (
	"cmp"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/qmoments/qmoments/internal/heavy"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
)

func init() {
	registerFamily("weibull", "with the tail exp(-(x/scale)^shape); heavy-tailed for a shape below 1", []string{"shape", "scale"}, func(f *law.Fields) (Distribution, error) {
		return Weibull(f.Number("shape"), f.Number("scale"))
	})
}

// Weibull returns the time with the tail exp(-(x/scale)^shape).
func Weibull(shape, scale num.Exact) (Distribution, error) {
	if err := cmp.Or(law.Positive("shape", shape), withinLimits("shape", shape, "0.01", "1000"), law.Positive("scale", scale)); err != nil {
		return nil, err
	}
	t := law.Describe("weibull", shape, scale)
	switch shape.Cmp(num.Int(1)) {
	case 0:
		return Exponential(scale)
	case -1:
		t.Edge = law.Zero
	default:
		t.Edge = law.Entire
	}
	inverse := num.Int(1).Quo(shape)
	t.Mean = scale.Mul(factorialOf(inverse))
	t.Sampler = func() (law.Draw, error) {
		unit, power := scale.Float64(), inverse.Float64()
		return func(r *rand.Rand) float64 { return unit * math.Pow(r.ExpFloat64(), power) }, nil
	}
	return byQuadrature(t, heavy.Weibull(shape), scale), nil
}

// factorialOf returns Γ(1 + x), which for an integer stays a fraction.
func factorialOf(x num.Exact) num.Exact {
	if n, whole := x.Int(); whole {
		return num.Rat(new(big.Rat).SetInt(new(big.Int).MulRange(1, int64(n))))
	}
	return x.Add(num.Int(1)).Apply(num.Number.Gamma)
}
