package lst

import (
	"cmp"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

func init() {
	registerFamily("exponential", "memoryless; by its mean or its rate", []string{"mean", "rate"}, func(f *law.Fields) (Distribution, error) {
		return Exponential(meanOrRate(f, num.Int(1)))
	})
	registerFamily("erlang", "a sum of equal exponential phases; by its mean or each phase's rate", []string{"phases", "mean", "rate"}, func(f *law.Fields) (Distribution, error) {
		phases := f.Int("phases")
		return Erlang(phases, meanOrRate(f, num.Int(phases)))
	})
	registerFamily("gamma", "of any positive shape; by its mean or its rate", []string{"shape", "mean", "rate"}, func(f *law.Fields) (Distribution, error) {
		shape := f.Number("shape")
		return Gamma(shape, meanOrRate(f, shape))
	})
}

// meanOrRate reads the mean of a gamma distribution, which is shape/rate.
func meanOrRate(f *law.Fields, shape num.Exact) num.Exact {
	switch {
	case f.Has("mean") && f.Has("rate"):
		f.Err = cmp.Or(f.Err, spec.Invalid("rate", "both mean and rate are given; keep one"))
	case f.Has("rate"):
		rate := f.Number("rate")
		if f.Err = cmp.Or(f.Err, law.Positive("rate", rate)); f.Err == nil {
			return shape.Quo(rate)
		}
	case !f.Has("mean"):
		f.Err = cmp.Or(f.Err, spec.Invalid("mean", "key required; give the mean, or the rate in its place"))
	}
	return f.Number("mean")
}

// Exponential returns the exponential distribution of the given mean.
func Exponential(mean num.Exact) (Distribution, error) {
	return gammaNamed("exponential", num.Int(1), mean)
}

// Erlang returns the sum of equal exponential phases, whose total has the given mean.
func Erlang(phases int, mean num.Exact) (Distribution, error) {
	if err := law.Integer("phases", phases, 1); err != nil {
		return nil, err
	}
	return gammaNamed("erlang", num.Int(phases), mean)
}

// Gamma returns the gamma distribution, with the LST (1 + s mean/shape)^-shape.
func Gamma(shape, mean num.Exact) (Distribution, error) { return gammaNamed("gamma", shape, mean) }

func gammaNamed(name string, shape, mean num.Exact) (Distribution, error) {
	if err := cmp.Or(law.Positive("shape", shape), law.Positive("mean", mean)); err != nil {
		return nil, err
	}
	rate := shape.Quo(mean)
	scale, power := law.Rounded(mean.Quo(shape)), law.InversePower(shape)
	transform := func(s series.Series) series.Series { return power(s.Scale(scale(s.Precision()))) }
	t := law.Describe("gamma", shape, mean)
	t.Name, t.Mean, t.Edge, t.Atom, t.Delays = name, mean, rate.At, law.Zero, law.OneDelay(num.Exact{}, transform)
	t.Sampler = func() (law.Draw, error) { return gammaDraw(shape.Float64(), rate.Float64()), nil }
	if phases, whole := shape.Int(); whole {
		t.Phases = min(phases, law.MaxInteger)
		t.PhaseType = func() ([]num.Exact, [][]num.Exact) { return erlangPhases(phases, rate) }
	}
	return law.NewTime(t, transform), nil
}

func gammaDraw(shape, rate float64) law.Draw {
	if shape == 1 {
		mean := 1 / rate
		return func(r *rand.Rand) float64 { return r.ExpFloat64() * mean }
	}
	return func(r *rand.Rand) float64 { return distuv.Gamma{Alpha: shape, Beta: rate, Src: r}.Rand() }
}

func erlangPhases(phases int, rate num.Exact) ([]num.Exact, [][]num.Exact) {
	alpha, s := make([]num.Exact, phases), zeroRates(phases)
	alpha[0] = num.Int(1)
	for i := range phases {
		s[i][i] = rate.Neg()
		if i+1 < phases {
			s[i][i+1] = rate
		}
	}
	return alpha, s
}
