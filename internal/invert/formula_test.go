package invert_test

import (
	"context"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/modeltest"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// values maps measures to what they should be.
type values map[string]string

func check(t *testing.T, model models.Model, want values) {
	t.Helper()
	measures := slices.Sorted(maps.Keys(want))
	for i, got := range modeltest.Solve(t, model, 15, measures...) {
		modeltest.Equal(t, modeltest.Float(t, want[measures[i]]), got, 15, measures[i])
	}
}

func time(t *testing.T, formula string) models.Model {
	d, err := lst.Formula(formula, nil)
	require.NoError(t, err)
	return models.Time(d)
}

func count(t *testing.T, formula string) models.Model {
	d, err := pgf.Formula(formula, nil)
	require.NoError(t, err)
	return models.Count(d)
}

// The values are the closed forms of these distributions, evaluated by mpmath.
func TestFormulasWithKnownDistributions(t *testing.T) {
	for _, c := range []struct {
		name  string
		model models.Model
		want  values
	}{
		{"a pole", time(t, "1/(1+s)"), values{
			"decay":            "1",
			"tail:700":         "9.85967654375977086e-305",
			"pdf:0":            "1",
			"cdf:1e-30":        "1.0e-30",
			"tail:-1":          "1",
			"quantile:1-1e-30": "69.0775527898213705",
			"transform:-1":     "Inf",
			"transform:-2":     "Inf",
			"transform:-0.5":   "2",
		}},
		{"a dominant pole with a tiny residue", time(t, "(1-1e-30)/(1+s) + 1e-30/(1+1.1*s)"), values{
			"decay":     "0.909090909090909091",
			"tail:2000": "2.36411863779694104e-820",
		}},
		{"a branch point", time(t, "(1+s)^(-1/2)"), values{
			"decay":   "1",
			"tail:50": "1.52397060483210521e-23",
			"pdf:0":   "Inf",
		}},
		{"a sharp peak", time(t, "(1+s/1000)^(-1000)"), values{
			"tail:1":  "0.495794755819784491",
			"tail:2":  "6.84734945961475318e-136",
			"cdf:0.5": "3.29827279706709965e-86",
		}},
		{"a heavy tail", time(t, "exp(-sqrt(s))"), values{
			"decay":        "0",
			"tail:1e6":     "0.000564189536531961184",
			"cdf:0.001":    "9.50539776655409168e-111",
			"quantile:0.5": "1.0990546691588662",
		}},
		{"a transform that is finite at its edge", time(t, "exp(1-sqrt(1+2*s))"), values{
			"transform:-0.5": "2.71828182845904524",
			"pdf:1000":       "2.44200443787932746e-222",
		}},
		{"an atom and an essential singularity", time(t, "exp(-5*s/(1+s))"), values{
			"decay":          "1",
			"cdf:0":          "0.0067379469990854671",
			"pdf:0":          "0.0336897349954273355",
			"quantile:0.001": "0",
			"pdf:300":        "8.82407754597070329e-102",
		}},
		{"a bounded time", time(t, "(1-exp(-s))/s"), values{
			"decay":   "Inf",
			"cdf:0.3": "0.3",
			"tail:2":  "0",
		}},
		{"a delay", time(t, "exp(-s)/(1+s)"), values{
			"cdf:0.5":  "0",
			"tail:1.5": "0.606530659712633424",
		}},
		{"exactly at a kink", time(t, "0.1*s/(s-0.9+0.9*exp(-s))"), values{
			"tail:2": "0.616399533562830861",
		}},
		{"a removable singularity", time(t, "(2-s)/((2-s)*(1+s))"), values{
			"transform:2": "0.333333333333333333",
		}},
		{"poles all along the dominant line", time(t, "0.01/(1-0.99*exp(-s))"), values{
			"tail:10.5": "0.89533825425871644",
		}},
		{"an entire function", count(t, "exp(5*(z-1))"), values{
			"decay":        "Inf",
			"pmf:0":        "0.0067379469990854671",
			"pmf:1000":     "1.56274351142345558e-1871",
			"pmf:1000000":  "8.23525195368809569e-4866742",
			"tail:100.5":   "2.96476487716420576e-92",
			"quantile:0.5": "5",
		}},
		{"a far pole behind an entire function", count(t, "exp(z-1)*(0.999/(1-z/1000))^2"), values{
			"decay": "6.90775527898213705",
		}},
		{"a polynomial, with a tie", count(t, "((1+z)/2)^10"), values{
			"pmf:10":                "0.0009765625",
			"pmf:11":                "0",
			"tail:10":               "0",
			"quantile:1/1024":       "0",
			"quantile:1/1024+1e-40": "1",
		}},
		{"gaps in the support", count(t, "z^3*0.5/(1-0.5*z^2)"), values{
			"pmf:2":        "0",
			"pmf:4":        "0",
			"pmf:100001":   "3.16385667153032419e-15052",
			"tail:100002":  "3.16385667153032419e-15052",
			"transform:-1": "-1",
			"transform:2":  "Inf",
		}},
		{"three poles on the dominant circle", count(t, "1e-9/(1-(1-1e-9)*z^3)"), values{
			"pmf:3000000000":  "3.67879440987502601e-10",
			"tail:3000000001": "0.36787944061962316",
			"quantile:0.5":    "2079441540",
		}},
		{"a faint second pole on the dominant circle", count(t, "(1-1e-9)*0.5/(1-z/2) + 1e-9*0.75/(1-z^2/4)"), values{
			"pmf:1000001": "2.52508514546999041e-301031",
		}},
		{"a heavy-tailed count", count(t, "1-sqrt(1-z)"), values{
			"decay":        "0",
			"tail:1000000": "0.000564189513024062751",
		}},
		{"a deep valley", count(t, "(exp(z-1) + exp(2000*(z-1)))/2"), values{
			"pmf:300": "8.57436275543297535e-494",
		}},
	} {
		t.Run(c.name, func(t *testing.T) { check(t, c.model, c.want) })
	}
}

// An opaque distribution shows nothing but its transform.
type opaque struct{ lst.Distribution }

// Fourier sums converge to the middle of a jump, and to a smoothed value beside a kink or a comb.
func TestUnresolvedPointsLoseDigitsAndSayWhy(t *testing.T) {
	for _, c := range []struct{ formula, measure, want string }{
		{"(exp(-s) + 1/(1+s))/2", "cdf:1", "0.816060279414278839"},
		{"(1-exp(-s))/s", "cdf:0.999999999", "0.999999999"},
		{"1e-6/(1-(1-1e-6)*exp(-s))", "tail:999999.25", "0.367879257231645094"},
	} {
		d, err := lst.Formula(c.formula, nil)
		require.NoError(t, err)
		result, err := models.Solve(t.Context(), models.Time(opaque{d}), []string{c.measure}, models.Options{Digits: 15})
		require.NoError(t, err)
		got := result.Values[0]
		assert.Contains(t, got.Why, "kink", c.formula)
		if got.Digits > 0 {
			modeltest.Equal(t, modeltest.Float(t, c.want), got.Float, got.Digits, c.formula)
		}
	}
}

func TestSumsAreExtrapolatedExactlyAtAKink(t *testing.T) {
	d, err := lst.Formula("exp(-s)/(1+s)^2", nil)
	require.NoError(t, err)
	check(t, models.Time(opaque{d}), values{"tail:1": "1"})
}

func TestRefusals(t *testing.T) {
	crowd, err := pgf.Poisson(num.MustDecimal("1e12"))
	require.NoError(t, err)
	for _, c := range []struct {
		model         models.Model
		measure, says string
	}{
		{models.Count(crowd), "pmf:0", "limit"},
		{time(t, "1/(1+s)"), "tail:1e12", "limit"},
		{count(t, "exp(5*(z-1))"), "tail:1e9", "limit"},
		{count(t, "1/(2-z)"), "tail:1e100", "limit"},
		{count(t, "1/(2-z)"), "transform:-3", "does not converge"},
		{count(t, "0.1/(1-0.9*z) - 1e-12*z^300*(1-z)"), "pmf:300", "negative"},
	} {
		_, err := models.Solve(t.Context(), c.model, []string{c.measure}, models.Options{})
		require.ErrorAs(t, err, new(*spec.Error), c.measure)
		assert.ErrorContains(t, err, c.says, c.measure)
	}
}

// Next to its singularity, each formula is dwarfed by a term that has none.
func TestSingularityHiddenByADelay(t *testing.T) {
	check(t, time(t, "exp(-3*s)/2 + 50/(s + 100)"), values{"decay": "100", "tail:4": "9.5758479835700284751e-175", "transform:-150": "Inf"})
	check(t, time(t, "(exp(-3*s)/(1 + s/200) + (1 + s/100)^-0.5)/2"), values{"decay": "100"})
	check(t, time(t, "exp(-3*s)/2 + 5000/(s^2 + 200*s + 10000)"), values{"decay": "100"})
	check(t, time(t, "exp(-300*s)/2 + 1/(4 - 2*exp(-s))"), values{"decay": "0.69314718055994530942"})
	check(t, time(t, "exp(-3*s)/2 + 50*(1 - exp(-s - 100))/(s + 100)/(1 - exp(-100))"), values{"decay": "Inf"})
	check(t, count(t, "(exp(50*(z - 1)) + (1 - 1e-9)/(1 - 1e-9*z))/2"), values{"decay": "20.723265836946411156"})
	check(t, count(t, "z^1000/2 + exp(z - 1)/(4 - 2*z)"), values{"decay": "0.69314718055994530942"})
	check(t, time(t, "exp(-5e9*s)/(2 + 20*s) + 1/(2 + 2e7*s)"), values{"decay": "1e-7"})
}

// The divisor overflows far out, where the density at 0 is read.
func TestOverflowInADivisor(t *testing.T) {
	check(t, time(t, "1/cosh(sqrt(s))"), values{"pdf:0": "0"})
	check(t, time(t, "(sqrt(s)/sinh(sqrt(s)))^2/2 + 1/(2 + s)"), values{"pdf:0": "1"})
}

func exponential(p num.Precision) *lst.Variable {
	return lst.NewVariable(p, func(s series.Series) series.Series { return s.Plus(p.Int(1)).Inv() })
}

func TestQuantileLevelsLieBetweenZeroAndOne(t *testing.T) {
	for _, q := range []int{-1, 0, 1, 2} {
		_, err := exponential(num.Bits(128)).Quantile(t.Context(), num.Int(q))
		assert.ErrorAs(t, err, new(*spec.Error), q)
	}
}

func TestInversionStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := exponential(num.Bits(128)).Tail(ctx, num.Int(1))
	assert.ErrorIs(t, err, context.Canceled)
}

func TestOneRunHasTheBitsItClaims(t *testing.T) {
	for _, p := range []num.Precision{num.Float64(), num.Bits(128), num.Bits(640)} {
		v := exponential(p)
		for _, x := range []num.Exact{num.Ratio(1, 1000), num.Ratio(6, 5), num.Int(300)} {
			got, err := v.Tail(t.Context(), x)
			require.NoError(t, err)
			want := x.At(p.Raised(64)).Neg().Exp()
			assert.Greater(t, got.MaxBits, p.Bits()*4/10, "%v at %v", x, p)
			assert.Less(t, want.Sub(got.Value).Log2(), want.Log2()-float64(got.MaxBits)+2, "%v at %v", x, p)
		}
	}
}

// These values are near 1e-26181 and 1e-869: too deep between their modes to see, but not 0.
func TestValleyIsNotTakenForAHole(t *testing.T) {
	p := num.Bits(256)
	for measure, model := range map[string]models.Model{
		"pmf:9000": count(t, "(exp(z - 1) + exp(90000*(z - 1)))/2"),
		"pdf:2000": time(t, "((1 + s)^-1 + (1 + s)^-20000)/2"),
	} {
		result, err := models.Solve(t.Context(), model, []string{measure}, models.Options{Precision: &p})
		require.NoError(t, err)
		assert.Contains(t, result.Values[0].Why, "lost in the errors", measure)
	}
	check(t, count(t, "1/(2 - z^50)"), values{"pmf:149": "0", "pmf:150": "0.0625"})
}

// Each value belongs to the near mode alone: e^-10 is 4.5399929762484851536e-5.
func TestNearModeBesideADistantOne(t *testing.T) {
	check(t, time(t, "1/2 + exp(-s/2)/2"), values{"pdf:0.001": "0", "tail:1e-12": "0.5"})
	check(t, time(t, "exp(-s)/2 + 0.5/(1 + s/1e12)"), values{"tail:1e-11": "0.50002269996488124243", "pdf:1e-11": "22699964.881242425768"})
	check(t, time(t, "exp(-s)/2 + 5e5*(1 - exp(-s/1e6))/s"), values{"tail:5e-7": "0.75", "quantile:0.4": "8e-7"})
	check(t, count(t, "z^2000/2 + exp(1e15*(z - 1))/2"), values{"tail:2000": "0.5", "pmf:2000": "0.5"})
}

func TestCDFIsOneWhereTheTailIsOutOfRange(t *testing.T) {
	check(t, time(t, "1/(1 + s)"), values{"cdf:1e12": "1", "cdf:1e300": "1"})
	check(t, count(t, "1/(2 - z)"), values{"cdf:1e12": "1", "cdf:1e100": "1"})
	check(t, time(t, "exp(-1e301*s)/2 + 1/(2 + 2*s)"), values{"cdf:1e300": "0.5", "tail:1e300": "0.5"})
}

func TestPolynomialOfHighDegreeWithADivisor(t *testing.T) {
	check(t, count(t, "z^50000/3 + (1 - z^2)/(3 - 3*z)"), values{"decay": "Inf", "pmf:1": "0.33333333333333333333"})
}
