package invert_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/modeltest"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	_ "github.com/qmoments/qmoments/models/all"
	"github.com/qmoments/qmoments/num"
)

func mg1(t *testing.T, rate, service string) models.Model {
	return modeltest.Read(t, fmt.Sprintf("model: mg1\narrival_rate: %s\nservice: %s\n", rate, service))
}

const unit = "{dist: deterministic, value: 1}"

// A step is a service time and its probability.
type step struct{ time, chance num.Exact }

// erlangTail is P(W > x) in M/G/1 where the service takes one of two values: the sum, over the
// totals d of k services, of their chance times (-λ(x - d))^k exp(λ(x - d)) / k!, is the cdf over
// 1 - load. With one value this is Erlang's formula for M/D/1.
func erlangTail(rate num.Exact, a, b step, x num.Exact) string {
	p := num.Bits(1024)
	sum := p.Int(0)
	for i := 0; a.time.Mul(num.Int(i)).Cmp(x) <= 0; i++ {
		for j := 0; j == 0 || !b.chance.IsZero(); j++ {
			since := x.Sub(a.time.Mul(num.Int(i))).Sub(b.time.Mul(num.Int(j)))
			if since.Sign() < 0 {
				break
			}
			u := since.Mul(rate).At(p)
			term := u.Neg().PowInt(i + j).Mul(u.Exp()).Quo(p.Int(i + 1).Gamma()).Quo(p.Int(j + 1).Gamma())
			sum = sum.Add(term.Mul(a.chance.At(p).PowInt(i)).Mul(b.chance.At(p).PowInt(j)))
		}
	}
	load := rate.Mul(a.time.Mul(a.chance).Add(b.time.Mul(b.chance)))
	return sum.Mul(load.At(p).AddInt(-1)).AddInt(1).String()
}

func TestMD1EqualsErlangsFormula(t *testing.T) {
	for rate, points := range map[string][]string{
		"0.9":  {"0.5", "0.999999999", "1", "1.000000001", "3", "7.5", "40"},
		"1e-6": {"1", "25"}, // in light traffic the other poles are nearly as far right as the first
	} {
		want := values{}
		for _, x := range points {
			want["wait.tail:"+x] = erlangTail(num.MustDecimal(rate), step{num.Int(1), num.Int(1)}, step{}, num.MustDecimal(x))
		}
		check(t, mg1(t, rate, unit), want)
	}
}

func TestIncommensurateDelays(t *testing.T) {
	half, want := num.Ratio(1, 2), values{}
	for _, x := range []string{"2", "2.4142135"} {
		want["wait.tail:"+x] = erlangTail(half, step{num.Int(1), half}, step{num.Int(2).Apply(num.Number.Sqrt), half}, num.MustDecimal(x))
	}
	check(t, mg1(t, "0.5", "{dist: mixture, weights: [0.5, 0.5], of: ["+unit+", {dist: deterministic, value: sqrt(2)}]}"), want)
}

// Up to the service time, P(W <= x) = (1 - load) exp(load x); the sojourn is 1 more.
func TestAtomsAtZeroAndAtDelays(t *testing.T) {
	check(t, mg1(t, "0.9", unit), values{
		"wait.cdf:0": "0.1", "wait.pdf:0": "0.09", "wait.quantile:0.05": "0", "wait.quantile:0.1": "0",
		"sojourn.cdf:0.9999999": "0", "sojourn.cdf:1": "0.1", "sojourn.pdf:1": "0.09", "sojourn.quantile:0.05": "1",
		"sojourn.quantile:0.11": "1.10590019978258318", // 1 + ln(1.1)/0.9
	})
}

// With service uniform on (0, 2) at rate 1/2, the transform without its delay gives
// P(W <= x) = exp(x/4) (cos(wx) + sin(wx)/√3) / 2 up to x = 2, where w = √3/4.
func TestUniformService(t *testing.T) {
	p := num.Bits(128)
	root := p.Int(3).Sqrt()
	angle := root.Ldexp(-1)
	cdf := angle.Cos().Add(angle.Sin().Quo(root)).Mul(p.Ratio(1, 2).Exp()).Ldexp(-1)
	check(t, mg1(t, "0.5", "{dist: uniform, min: 0, max: 2}"), values{"wait.cdf:2": cdf.String()})
}

// A customer with k others ahead in its batch, which finds the system empty, waits exactly k.
func TestAtomsOfBatches(t *testing.T) {
	model := modeltest.Read(t, "model: mg1\narrival_rate: 0.1\nbatch: {dist: geometric, mean: 2}\nservice: "+unit)
	got := modeltest.Solve(t, model, 20, "wait.cdf:3", "wait.cdf:3-1e-25")
	modeltest.Equal(t, modeltest.Float(t, "0.05"), got[0].Sub(got[0], got[1]), 15, "the atom at 3, which is 0.8/2^4")
}

// Far out in light traffic the wait is still a staircase, whose steps are poles a long way up the
// dominant line. A sum that stops short of them converges to a smooth curve through it.
func TestDistantResonanceIsNotSmoothedOver(t *testing.T) {
	model := modeltest.Read(t, "model: mg1\narrival_rate: 1e-9\nbatch: {dist: geometric, mean: 100}\nservice: "+unit)
	result, err := models.Solve(t.Context(), model, []string{"wait.tail:1000000.25"}, models.Options{Digits: 15})
	require.NoError(t, err)
	got := result.Values[0]
	require.Contains(t, got.Why, "kinks")
	if got.Digits > 0 {
		ahead := num.Bits(128).Ratio(99, 100).PowInt(1000001) // all but 0.1% of it: those ahead in the batch
		modeltest.Equal(t, ahead.BigFloat(), got.Float, min(got.Digits, 2), "tail")
	}
}

func TestQuantileAtAGapIsItsLeftEnd(t *testing.T) {
	low, err := lst.Uniform(num.Int(0), num.Int(1))
	require.NoError(t, err)
	high, err := lst.Uniform(num.Int(2), num.Int(3))
	require.NoError(t, err)
	both, err := lst.Mixture([]num.Exact{num.Ratio(1, 2), num.Ratio(1, 2)}, []lst.Distribution{low, high})
	require.NoError(t, err)
	check(t, models.Time(both), values{"quantile:0.5": "1", "quantile:0.75": "2.5", "pdf:2": "0.5", "tail:3": "0"})
}

// The busy period of M/D/1 serves n with Borel's probability exp(-ρn) (ρn)^(n-1) / n!.
func TestLatticeTime(t *testing.T) {
	check(t, mg1(t, "0.25", "{dist: deterministic, value: 2}"), values{
		"busy_period.cdf:1.99": "0", "busy_period.cdf:2": "0.606530659712633424", "busy_period.cdf:5": "0.790470380298354584",
		"busy_period.quantile:0.7": "4", "busy_period.pdf:3": "0",
		"busy_period.decay": "0.0965735902799726547", // (ρ - 1 - ln ρ)/2
	})
}

// The expansion has an absolute error, so a tail of 1e-28 beside a kink takes several more runs.
func TestKinkInLightTraffic(t *testing.T) {
	x := num.Int(2).Add(num.MustDecimal("1e-25"))
	check(t, mg1(t, "1e-9", unit), values{
		"wait.tail:2+1e-25": erlangTail(num.MustDecimal("1e-9"), step{num.Int(1), num.Int(1)}, step{}, x),
	})
}

func TestNearlyEqualDelays(t *testing.T) {
	half := num.Ratio(1, 2)
	a, b := step{num.Int(1), half}, step{num.MustDecimal("1.000000001"), half}
	want := values{}
	for _, x := range []string{"1", "1.0000000005", "2.000000001"} {
		want["wait.tail:"+x] = erlangTail(half, a, b, num.MustDecimal(x))
	}
	check(t, mg1(t, "0.5", "{dist: empirical, values: [1, 1.000000001]}"), want)
}

// With next to no traffic, a customer sojourns beyond 0.5000302 if 500,030 of its batch are ahead:
// (1 - 1e-6)^500030. The smooth curve through the steps has only 6 digits of that.
func TestFineStaircaseIsNotSmoothedOver(t *testing.T) {
	const narrow, rarely = "{dist: gamma, shape: 1e12, mean: 1e-6}", "{dist: mixture, weights: [1-1e-15, 1e-15], of: [%s, " + unit + "]}"
	for _, service := range []string{narrow, fmt.Sprintf(rarely, narrow), fmt.Sprintf(rarely, "{dist: deterministic, value: 1e-6}")} {
		model := modeltest.Read(t, "model: mg1\narrival_rate: 1e-12\nbatch: {dist: geometric, mean: 1e6}\nservice: "+service)
		requireFewButRight(t, model, "sojourn.tail:0.5000302", "0.60651231242")
	}
}

// The densities are e^-x (1 + cos wx), alone or added to a uniform one, and scaled to mass 1.
func TestFastOscillationIsNotSmoothedOver(t *testing.T) {
	const ringing = "1/(1 + s) + (s + 1)/((s + 1)^2 + %[1]s^2)"
	const alone, mixed = "(" + ringing + ")/(1 + 1/(1 + %[1]s^2))", "(" + ringing + " + (1 - exp(-s))/s)/(2 + 1/(1 + %[1]s^2))"
	check(t, time(t, fmt.Sprintf(mixed, "1000")), values{"pdf:0.7": "0.53994894363141573014", "cdf:1": "0.81621236370380604765"})
	requireFewButRight(t, time(t, fmt.Sprintf(alone, "1e12")), "cdf:0.7", "0.50341469620903046209")
}

// requireFewButRight is for a value that the inversion cannot resolve.
func requireFewButRight(t *testing.T, model models.Model, measure, want string) {
	t.Helper()
	result, err := models.Solve(t.Context(), model, []string{measure}, models.Options{Digits: 8})
	require.NoError(t, err)
	if got := result.Values[0]; got.Digits > 0 {
		modeltest.Equal(t, modeltest.Float(t, want), got.Float, got.Digits, measure)
	} else {
		require.Contains(t, got.Why, "kink")
	}
}

// Service is 1e-4 but for 1e-13 of it, so the tail is that of M/D/1 at step 100,000 (Borel's).
func TestStaircaseOfABusyPeriodInSmallUnits(t *testing.T) {
	want := modeltest.Solve(t, mg1(t, "0.999", unit), 12, "busy_period.tail:100000")[0]
	model := mg1(t, "9990", "{dist: exponential, mean: 1e-17, shift: 1e-4}")
	requireFewButRight(t, model, "busy_period.tail:10.00003", want.Text('g', 12))
}

// Both are 1 times a geometric count, whose tail is (1 - 1/3000)^n; the first is shifted by 900.
func TestStaircaseBesideADelayThatCannotBeTakenApart(t *testing.T) {
	requireFewButRight(t, time(t, "exp(-901*s)/(3000 - 2999*exp(-s))"), "tail:1500.2", "0.818703456442")
	const service = "{dist: mixture, weights: [1-1e-11, 1e-11], of: [{dist: exponential, mean: 1e-15, shift: 1}, {dist: deterministic, value: 900}]}"
	model := modeltest.Read(t, "model: mg1\narrival_rate: 1e-14\nbatch: {dist: geometric, mean: 3000}\nservice: "+service)
	requireFewButRight(t, model, "busy_period.tail:1500.2", "0.60648011")
}
