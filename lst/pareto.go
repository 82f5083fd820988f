package lst

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/qmoments/qmoments/internal/heavy"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
)

func init() {
	registerFamily("lomax", "with the tail (1 + x/scale)^-shape; moments from order shape on are infinite", []string{"shape", "scale"}, func(f *law.Fields) (Distribution, error) {
		return Lomax(f.Number("shape"), f.Number("scale"))
	})
	registerFamily("pareto", "with the tail (x/min)^-shape from min on; moments from order shape on are infinite", []string{"shape", "min"}, func(f *law.Fields) (Distribution, error) {
		return Pareto(f.Number("shape"), f.Number("min"))
	})
}

// Lomax returns the time with the tail (1 + x/scale)^-shape.
func Lomax(shape, scale num.Exact) (Distribution, error) {
	if err := cmp.Or(law.Positive("shape", shape), withinLimits("shape", shape, "0.01", "1e6"), law.Positive("scale", scale)); err != nil {
		return nil, err
	}
	t := law.Describe("lomax", shape, scale)
	excess := shape.Sub(num.Int(1))
	if t.Edge, t.InfiniteMean = law.Zero, excess.Sign() <= 0; !t.InfiniteMean {
		t.Mean = scale.Quo(excess)
	}
	t.Sampler = func() (law.Draw, error) {
		unit, power := scale.Float64(), shape.Float64()
		return func(r *rand.Rand) float64 { return unit * math.Expm1(r.ExpFloat64()/power) }, nil
	}
	return byQuadrature(t, heavy.Lomax(shape), scale), nil
}

// Pareto returns the time with the tail (x/least)^-shape for x >= least.
func Pareto(shape, least num.Exact) (Distribution, error) {
	if err := law.Positive("min", least); err != nil {
		return nil, err
	}
	excess, err := Lomax(shape, least)
	if err != nil {
		return nil, err
	}
	return shiftNamed("pareto", excess, least)
}
