package law_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestCombinedCountsObeyTheLaws(t *testing.T) {
	geometric, three := must(pgf.Geometric(num.Int(2), 1)), must(pgf.Binomial(3, num.Ratio(1, 3)))
	service := must(lst.Erlang(2, num.Int(1)))
	for name, d := range map[string]pgf.Distribution{
		"mixture":          must(pgf.Mixture([]num.Exact{num.Ratio(1, 3), num.Ratio(2, 3)}, []pgf.Distribution{geometric, three})),
		"bounded mixture":  must(pgf.Mixture([]num.Exact{num.Ratio(1, 3), num.Ratio(2, 3)}, []pgf.Distribution{must(pgf.Fixed(5)), three})),
		"sum":              must(pgf.Sum(geometric, three)),
		"compound":         must(pgf.Compound(geometric, three)),
		"bounded compound": must(pgf.Compound(three, three)),
		"arrivals":         must(pgf.Arrivals(service, num.Ratio(1, 2), nil)),
		"batch arrivals":   must(pgf.Arrivals(service, num.Ratio(1, 2), geometric)),
	} {
		t.Run(name, func(t *testing.T) { checkTraits(t, instance{d, d.PGF, 1}) })
	}
}

func TestArrivalsDuringAnExponentialTimeAreGeometric(t *testing.T) {
	arrivals := must(pgf.Arrivals(must(lst.Exponential(num.Int(3))), num.Ratio(1, 2), nil))
	z := series.Constant(fine.Complex(0.2+0.9i), 0)
	assertClose(t, must(pgf.Geometric(num.Ratio(3, 2), 0)).PGF(z).Value(), arrivals.PGF(z).Value(), 120)
}

// ownTime is a user's distribution: 0 with probability 1/4, and else exponential of mean 1.
type ownTime struct{ total int }

func (d ownTime) LST(s series.Series) series.Series {
	p := s.Precision()
	return s.Plus(p.Int(1)).Inv().Scale(p.Ratio(3, 4)).Plus(p.Ratio(1, 4)).Scale(p.Int(d.total))
}

type ownCount struct{}

func (ownCount) PGF(z series.Series) series.Series { return z.Mul(z) }

func (ownCount) Sample(*rand.Rand) int { return 2 }

func TestUsersDistributionsWorkThroughFallbacks(t *testing.T) {
	own := ownTime{1}
	require.NoError(t, law.Check("service", own))
	mean, finite := lst.Mean(own)
	assert.True(t, finite && mean.Cmp(num.Ratio(3, 4)) == 0)
	assertClose(t, fine.Ratio(1, 4), law.AtomAtZero(own, fine), 120)
	_, known := law.Decay(own, fine)
	assert.False(t, known)
	assert.True(t, law.HasDelays(own))
	_, err := law.Sampler(must(lst.Sum(own, own)))
	assert.ErrorContains(t, err, "ownTime cannot be sampled")

	assert.ErrorContains(t, law.Check("service", ownTime{2}), "service: at s = 0 a transform must be 1")
	assert.ErrorContains(t, law.Check("service", lst.Distribution(nil)), "service: the distribution is missing")
	assert.NoError(t, law.CheckBatch("batch", ownCount{}))
	assert.Equal(t, 2.0, must(law.Sampler(ownCount{}))(nil))
}

func TestMeansStayFractions(t *testing.T) {
	for text, want := range map[string]*big.Rat{
		"{dist: phase-type, alpha: [1, 0], S: [[-3, 2], [1, -7]]}": big.NewRat(9, 19),
		"{dist: weibull, shape: 1/3, scale: 0.1}":                  big.NewRat(3, 5),
		"{dist: formula, lst: 9/(3 + s)^2}":                        big.NewRat(2, 3),
		"{dist: pareto, shape: 1.8, min: 1}":                       big.NewRat(9, 4),
	} {
		mean, _ := lst.Mean(must(lst.Read(parse(t, text))))
		got, _ := mean.Rat()
		assert.Equal(t, want.String(), fmt.Sprint(got), text)
	}
}

func TestHeavyTailsGiveShortSeries(t *testing.T) {
	for text, order := range map[string]int{
		"{dist: formula, lst: exp(-sqrt(s))}":                                                   0,
		"{dist: formula, lst: 1/(1 + s - s^1.5/(2 + 2*sqrt(s)))}":                               1,
		"{dist: sum, of: [{dist: pareto, shape: 3, min: 1}, {dist: gamma, shape: 2, mean: 1}]}": 2,
	} {
		d, err := lst.Read(parse(t, text))
		require.NoError(t, err, text)
		_, finite := lst.Mean(d)
		assert.Equal(t, order, d.LST(series.Variable(fine.Int(0), 5)).Order(), text)
		assert.Equal(t, order > 0, finite, text)
	}
}

func TestSumsOffByRoundingAreRepaired(t *testing.T) {
	for _, text := range []string{
		"{dist: hyperexponential, weights: [0.3333333333333333, 0.6666666666666666], rates: [1, 1], shift: 0}",
		"{dist: sum, of: [{dist: phase-type, alpha: [1, 0], S: [[-2, 2.0000000000000004], [0, -2.0000000000000004]], mean: 1}]}",
	} {
		d := must(lst.Read(parse(t, text)))
		mean, _ := lst.Mean(d)
		assert.Len(t, law.Notes(d), 1, text)
		assert.Zero(t, mean.Cmp(num.Int(1)), text)
	}
}

func TestNormalizedFormulas(t *testing.T) {
	d := must(lst.NormalizedFormula("a/(3 + s)", map[string]num.Exact{"a": num.Int(7)}))
	checkTraits(t, instance{d, d.LST, 0})
	assertClose(t, fine.Ratio(3, 4), d.LST(series.Constant(fine.Int(1), 0)).Value(), 120)
	_, err := pgf.NormalizedFormula("1 - z", nil)
	assert.ErrorContains(t, err, "is 0 at z = 1")
}

func BenchmarkPointValue(b *testing.B) {
	for _, s := range subjects {
		if !s.isTime {
			continue
		}
		d := must(lst.Read(parse(b, "{dist: "+s.name+", "+s.text+"}")))
		for _, p := range []num.Precision{num.Float64(), fine} {
			at := series.Constant(p.Complex(0.6+2i), 0)
			b.Run(s.name+"/"+p.String(), func(b *testing.B) {
				for b.Loop() {
					d.LST(at)
				}
			})
		}
	}
}
