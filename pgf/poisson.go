package pgf

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

func init() {
	registerFamily("poisson", "on 0, 1, ...", []string{"mean"}, func(f *law.Fields) (Distribution, error) {
		return Poisson(f.Number("mean"))
	})
}

// Poisson returns the Poisson distribution of the given mean.
func Poisson(mean num.Exact) (Distribution, error) {
	if err := law.NotNegative("mean", mean); err != nil {
		return nil, err
	}
	if mean.IsZero() {
		return Fixed(0)
	}
	t := law.Describe("poisson", mean)
	t.Mean, t.Edge = mean, law.Entire
	t.Sampler = func() (law.Draw, error) {
		m := mean.Float64()
		return func(r *rand.Rand) float64 { return poissonDraw(r, m) }, nil
	}
	rounded := law.Rounded(mean)
	return law.NewCount(t, func(z series.Series) series.Series {
		p := z.Precision()
		return z.Plus(p.Int(-1)).Scale(rounded(p)).Exp()
	}), nil
}

func poissonDraw(r *rand.Rand, mean float64) float64 {
	if mean == 0 || math.IsInf(mean, 1) {
		return mean
	}
	return distuv.Poisson{Lambda: mean, Src: r}.Rand()
}
