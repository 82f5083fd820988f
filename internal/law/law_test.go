package law_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// subject is a time or a count, as the checkers see it.
type subject struct {
	name, text string
	isTime     bool
	// The truth, from the textbook forms: the mean, the variance, and the transform at 0.7.
	mean, variance, at07 float64
}

var subjects = []subject{
	{"exponential", "rate: 4", true, 0.25, 0.0625, 4 / 4.7},
	{"erlang", "phases: 3, rate: 2", true, 1.5, 0.75, 8 / 19.683},
	{"erlang", "phases: 5000, mean: 1", true, 1, 2e-4, math.Exp(-5000 * math.Log1p(0.7/5000))},
	{"gamma", "shape: 0.7, mean: 1.4, shift: 1/3", true, 1.4 + 1.0/3, 2.8, math.Pow(2.4, -0.7) * math.Exp(-0.7/3)},
	{"deterministic", "value: 1.5", true, 1.5, 0, math.Exp(-1.05)},
	{"deterministic", "value: 0", true, 0, 0, 1},
	{"uniform", "min: 1, max: 4", true, 2.5, 0.75, (math.Exp(-0.7) - math.Exp(-2.8)) / 2.1},
	{"hyperexponential", "weights: [1/3, 2/3], rates: [1, 4], mean: 1", true, 1, 2, 0.5/1.2/3 + 4/2.7/3},
	{"phase-type", "alpha: [0.5, 0.5], S: [[-2, 2], [0, -2]]", true, 0.75, 0.4375, (2/2.7 + 4/2.7/2.7) / 2},
	{"phase-type", "alpha: [1, 0, 0], S: [[-2, 2, 0], [1, -2, 0], [0, 0, -0.01]], mean: 1", true, 1, 0.75, 8 / (4.7*4.7 - 8)},
	{"mixture", "weights: [0.3, 0.7, 0], of: [{dist: deterministic, value: 0}, {dist: exponential, mean: 2}, {dist: lomax, shape: 1, scale: 1}]", true, 1.4, 3.64, 0.3 + 0.7/2.4},
	{"sum", "of: [{dist: uniform, min: 0, max: 1}, {dist: uniform, min: 0, max: 1}]", true, 1, 1.0 / 6, math.Pow(math.Expm1(-0.7)/0.7, 2)},
	{"sum", "of: [{dist: erlang, phases: 2, mean: 1}, {dist: hyperexponential, weights: [0.5, 0.5], rates: [1, 2]}]", true, 1.75, 1.1875, 4 / 2.7 / 2.7 * (0.5/1.7 + 1/2.7)},
	{"inverse-gaussian", "mean: 2, shape: 3", true, 2, 8.0 / 3, math.Exp(1.5 * (1 - math.Sqrt(1+5.6/3)))},
	{"lognormal", "mu: 0.5, sigma: 0.4", true, math.Exp(0.58), math.Expm1(0.16) * math.Exp(1.16), byQuantiles(distuv.LogNormal{Mu: 0.5, Sigma: 0.4}.Quantile)},
	{"weibull", "shape: 2, scale: 3", true, 1.5 * math.Sqrt(math.Pi), 9 - 2.25*math.Pi, 1 - 1.05*math.Sqrt(math.Pi)*math.Exp(1.1025)*math.Erfc(1.05)},
	{"weibull", "shape: 0.5, scale: 3", true, 6, 180, math.Sqrt(math.Pi/8.4) * math.Exp(1/8.4) * math.Erfc(math.Sqrt(1/8.4))},
	{"lomax", "shape: 6, scale: 5", true, 1, 1.5, byQuantiles(func(q float64) float64 { return 5 * (math.Pow(1-q, -1.0/6) - 1) })},
	{"pareto", "shape: 6, min: 5", true, 6, 1.5, byQuantiles(distuv.Pareto{Xm: 5, Alpha: 6}.Quantile)},
	{"empirical", "values: [0, 3, 1, 3]", true, 1.75, 1.6875, (1 + math.Exp(-0.7) + 2*math.Exp(-2.1)) / 4},
	{"formula", "lst: (1 - exp(-2*s))/(2*s)", true, 1, 1.0 / 3, -math.Expm1(-1.4) / 1.4},
	{"formula", "lst: (4 + s)/(4 + 4*s)", true, 0.75, 0.9375, 4.7 / 6.8},
	{"fixed", "value: 3", false, 3, 0, 0.343},
	{"geometric", "mean: 4", false, 4, 12, 0.7 / 1.9},
	{"geometric", "mean: 0.9, from: 0", false, 0.9, 1.71, 1 / 1.27},
	{"poisson", "mean: 1.5, shift: 1", false, 2.5, 1.5, 0.7 * math.Exp(-0.45)},
	{"binomial", "trials: 7, p: 0.1", false, 0.7, 0.63, math.Pow(0.97, 7)},
	{"negative-binomial", "size: 1.5, mean: 3", false, 3, 9, math.Pow(1.6, -1.5)},
	{"negative-binomial", "size: 3, mean: 3, shift: 2", false, 5, 6, 0.49 * math.Pow(1.3, -3)},
	{"discrete-uniform", "min: 2, max: 12", false, 7, 10, (0.49 - math.Pow(0.7, 13)) / 3.3},
	{"table", "pmf: {1: 0.5, 2: 0.3, 7: 0.2}", false, 2.5, 5.25, 0.497 + 0.2*math.Pow(0.7, 7)},
	{"table", "pmf: {0: 0.9, 100: 0.1}", false, 10, 900, 0.9 + 0.1*math.Pow(0.7, 100)},
	{"formula", "pgf: z*(1+z)^2/4", false, 2, 0.5, 0.7 * 2.89 / 4},
	{"formula", "pgf: z*(1-z^2)/((1-z)*2*(2-z)^2)", false, 3.5, 4.25, 0.7 * 1.7 / 2 / 1.69},
}

// byQuantiles returns E exp(-0.7 X) by the tanh-sinh rule over the quantile function.
func byQuantiles(quantile func(float64) float64) (sum float64) {
	for t := -3.0; t <= 3; t += 1.0 / 64 {
		inner := math.Pi / 2 * math.Sinh(t)
		sum += math.Exp(-0.7*quantile(1/(1+math.Exp(-2*inner)))) * math.Pi / 256 * math.Cosh(t) / math.Pow(math.Cosh(inner), 2)
	}
	return sum
}

func parse(t testing.TB, text string) spec.Node {
	root, err := spec.Parse("m.yaml", []byte("d: "+text), nil)
	require.NoError(t, err)
	return root.Get("d")
}

// instance is a distribution with its transform and the origin of that.
type instance struct {
	d      law.Distribution
	f      law.Transform
	origin int
}

func (s subject) read(t *testing.T) instance {
	n := parse(t, "{dist: "+s.name+", "+s.text+"}")
	if s.isTime {
		d, err := lst.Read(n)
		require.NoError(t, err)
		return instance{d, d.LST, 0}
	}
	d, err := pgf.Read(n)
	require.NoError(t, err)
	return instance{d, d.PGF, 1}
}

func assertClose(t *testing.T, want, got num.Number, bits float64) {
	t.Helper()
	if difference := want.Sub(got); !difference.IsZero() {
		assert.LessOrEqual(t, difference.Log2(), want.Log2()-bits, "want %v, got %v", want, got)
	}
}

func TestEveryFamilyIsChecked(t *testing.T) {
	for _, family := range lst.Families() {
		assert.True(t, slices.ContainsFunc(subjects, func(s subject) bool { return s.isTime && s.name == family.Name }), family.Name)
	}
	for _, family := range pgf.Families() {
		assert.True(t, slices.ContainsFunc(subjects, func(s subject) bool { return !s.isTime && s.name == family.Name }), family.Name)
	}
}

func TestLaws(t *testing.T) {
	for _, s := range subjects {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			x := s.read(t)
			t.Log(s.text)
			checkTruth(t, s, x)
			checkTraits(t, x)
		})
	}
}

func checkTruth(t *testing.T, s subject, x instance) {
	for _, p := range []num.Precision{num.Float64(), num.Bits(128)} {
		f := x.f(series.Variable(p.Int(x.origin), 2))
		mean := math.Abs(f.Coef(1).Float64())
		assert.InDelta(t, s.mean, mean, 1e-14*s.mean)
		assert.InDelta(t, s.variance, 2*f.Coef(2).Float64()+float64(x.origin)*mean-mean*mean, 1e-13*(s.variance+mean*mean))
		assert.InEpsilon(t, s.at07, x.f(series.Constant(p.Ratio(7, 10), 0)).Value().Float64(), 1e-12)
	}
	assert.Equal(t, s.name != "empirical", law.Key(x.d) == law.Key(s.read(t).d))
	for _, other := range subjects {
		assert.True(t, other == s || other.name != s.name || law.Key(other.read(t).d) != law.Key(x.d))
	}
	_, err := law.Sampler(x.d)
	assert.Equal(t, s.name == "formula", err != nil)
}
