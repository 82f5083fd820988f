package lst

import (
	"cmp"
	"fmt"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

func init() {
	registerFamily("hyperexponential", "a mixture of exponentials; rescaled to the mean if one is given", []string{"weights", "rates", "mean"}, func(f *law.Fields) (Distribution, error) {
		weights, rates := f.Numbers("weights"), f.Numbers("rates")
		d, err := Hyperexponential(weights, rates)
		if err != nil || !f.Has("mean") {
			return d, err
		}
		return Hyperexponential(weights, scaledRates(rates, speedUp(f, d)))
	})
}

// Hyperexponential returns the time that is exponential of rate rates[i] with probability weights[i].
func Hyperexponential(weights, rates []num.Exact) (Distribution, error) {
	if len(rates) == 0 || len(rates) != len(weights) {
		return nil, spec.Invalid("rates", "there are %d rates for %d weights; give one for each, and at least one", len(rates), len(weights))
	}
	if len(rates) > law.MaxParts {
		return nil, spec.Invalid("rates", "%d rates are beyond the limit of %d", len(rates), law.MaxParts)
	}
	parts := make([]Distribution, len(rates))
	for i, rate := range rates {
		err := law.Positive(fmt.Sprintf("rates[%d]", i+1), rate)
		if err == nil {
			parts[i], err = Exponential(num.Int(1).Quo(rate))
		}
		if err != nil {
			return nil, err
		}
	}
	return mixtureNamed("hyperexponential", weights, parts)
}

// speedUp reads the key "mean", and returns the factor on the rates of d that gives it that mean.
func speedUp(f *law.Fields, d Distribution) num.Exact {
	want := f.Number("mean")
	if f.Err = cmp.Or(f.Err, law.Positive("mean", want)); f.Err != nil {
		return num.Int(1)
	}
	mean, _ := Mean(d)
	return mean.Quo(want)
}

func scaledRates(rates []num.Exact, factor num.Exact) []num.Exact {
	scaled := make([]num.Exact, len(rates))
	for i, rate := range rates {
		scaled[i] = rate.Mul(factor)
	}
	return scaled
}
