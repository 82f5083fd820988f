package pgf

import (
	"cmp"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

func init() {
	registerFamily("geometric", "on from, from + 1, ...; from is 1 unless given, and the mean includes it", []string{"mean", "from"}, func(f *law.Fields) (Distribution, error) {
		if f.Has("from") {
			return Geometric(f.Number("mean"), f.Int("from"))
		}
		return Geometric(f.Number("mean"), 1)
	})
	registerFamily("negative-binomial", "on 0, 1, ...; its variance is mean + mean^2/size", []string{"size", "mean"}, func(f *law.Fields) (Distribution, error) {
		return NegativeBinomial(f.Number("size"), f.Number("mean"))
	})
}

// Geometric returns the geometric distribution on from, from + 1, ... that has the given mean.
func Geometric(mean num.Exact, from int) (Distribution, error) {
	if err := law.Integer("from", from, 0); err != nil {
		return nil, err
	}
	if mean.Cmp(num.Int(from)) < 0 {
		return nil, spec.Invalid("mean", "%v is below the least value, %d; raise the mean, or lower \"from\"", mean, from)
	}
	return negativeBinomialFrom("geometric", num.Int(1), mean.Sub(num.Int(from)), from)
}

// NegativeBinomial returns the count with the PGF (1 + (1 - z) mean/size)^-size.
func NegativeBinomial(size, mean num.Exact) (Distribution, error) {
	if err := cmp.Or(law.Positive("size", size), law.NotNegative("mean", mean)); err != nil {
		return nil, err
	}
	return negativeBinomialFrom("negative-binomial", size, mean, 0)
}

func negativeBinomialFrom(name string, size, excess num.Exact, from int) (Distribution, error) {
	if excess.IsZero() {
		return Fixed(from)
	}
	odds := excess.Quo(size)
	t := law.Describe("negative-binomial", size, excess, num.Int(from))
	t.Name, t.Mean, t.Min = name, excess.Add(num.Int(from)), num.Int(from)
	t.Edge = num.Int(1).Add(size.Quo(excess)).At
	t.Sampler = func() (law.Draw, error) {
		return negativeBinomialDraw(size.Float64(), odds.Float64(), float64(from)), nil
	}
	if n, whole := size.Int(); whole && n <= law.MaxDegree {
		t.Degree = max(n, from)
		t.Fraction = func(p num.Precision) (num.Vector, num.Vector) {
			numerator := p.Vector(from + 1)
			numerator.Set(from, p.Int(1))
			return numerator, series.Variable(p.Int(-1), n).Scale(odds.Neg().At(p)).Plus(p.Int(1)).PowInt(n).Coefs()
		}
	}
	slope, power := law.Rounded(odds.Neg()), law.InversePower(size)
	return law.NewCount(t, func(z series.Series) series.Series {
		p := z.Precision()
		f := power(z.Plus(p.Int(-1)).Scale(slope(p)))
		if from == 0 {
			return f
		}
		return f.Mul(monomial(z, from))
	}), nil
}

// negativeBinomialDraw rounds an exponential time down, or draws a Poisson count of a gamma mean.
func negativeBinomialDraw(size, odds, from float64) law.Draw {
	if size == 1 {
		scale := 1 / math.Log1p(1/odds)
		return func(r *rand.Rand) float64 { return from + math.Floor(scale*r.ExpFloat64()) }
	}
	return func(r *rand.Rand) float64 {
		return from + poissonDraw(r, distuv.Gamma{Alpha: size, Beta: 1 / odds, Src: r}.Rand())
	}
}
