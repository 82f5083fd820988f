package invert_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/modeltest"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// kinds returns a lightly loaded model of every kind, with seeded parameters.
func kinds(t *testing.T) map[string]models.Model {
	const (
		erlang = "{dist: erlang, phases: 2, mean: a}"
		gamma  = "{dist: gamma, shape: 1.5, mean: b}"
		chain  = "transitions: [[a, 1 - a], [b, 1 - b]]\n"
		both   = "service: [" + erlang + ", " + gamma + "]"
	)
	random := rand.New(rand.NewPCG(4, 17))
	made := map[string]models.Model{}
	for _, kind := range [][2]string{
		{"mg1", "arrival_rate: 0.3\nbatch: {dist: discrete-uniform, min: 1, max: 2}\nservice: " + gamma},
		{"semi-markov", "arrival_rate: 0.5\n" + chain + both},
		{"markov-dependent", "arrival_rates: [0.4, 0.7]\n" + chain + both},
		{"marked", "D0: [[-1, 0.5], [0, -0.5]]\ntypes:\n- {D: [[0.5, 0], [0, 0]], service: " + erlang + "}\n- {D: [[0, 0], [0.25, 0.25]], service: " + gamma + "}"},
		{"batch-renewal", "interarrival: " + gamma + "\nbatch: {dist: discrete-uniform, min: 1, max: 2}\nservice_rate: 5/b"},
		{"group-service", "arrivals: {dist: erlang, phases: 2, mean: 1}\nservice: [" + erlang + ", {dist: exponential, mean: b}]"},
	} {
		text := fmt.Sprintf("model: %s\nparams: {a: %d/100, b: %d/100}\n%s\n", kind[0], 20+random.IntN(40), 20+random.IntN(40), kind[1])
		made[kind[0]] = modeltest.Read(t, text)
	}
	return made
}

func numbers(t *testing.T, model models.Model, measures ...string) []num.Number {
	var result []num.Number
	for _, value := range modeltest.Solve(t, model, 15, measures...) {
		result = append(result, num.Bits(128).BigFloat(value))
	}
	return result
}

func equal(t *testing.T, want, got num.Number, what string) {
	t.Helper()
	modeltest.Equal(t, want.BigFloat(), got.BigFloat(), 14, what)
}

func TestMassesGiveTheMeanTheTailAndTheQuantile(t *testing.T) {
	for kind, model := range kinds(t) {
		t.Run(kind, func(t *testing.T) {
			v := numbers(t, model, "customers.mean", "customers.tail:5", "customers.quantile:0.999", "customers.pmf:0..70")
			p := v[0].Precision()
			total, mean, quantile := p.Int(0), p.Int(0), 0
			for n, mass := range v[3:] {
				if total, mean = total.Add(mass), mean.Add(mass.MulInt(n)); total.Float64() < 0.999 {
					quantile = n + 1
				}
			}
			equal(t, p.Int(1), total, "total")
			equal(t, v[0], mean, "mean")
			equal(t, v[1], num.VectorOf(v[3+6:]...).Sum(), "tail")
			equal(t, v[2], p.Int(quantile), "quantile")
		})
	}
}

func TestQuantilesInvertTailsWhichFall(t *testing.T) {
	for kind, model := range kinds(t) {
		t.Run(kind, func(t *testing.T) {
			x := numbers(t, model, "sojourn.quantile:1e-12", "sojourn.quantile:1-1e-15")
			v := numbers(t, model, "sojourn.cdf:"+x[0].String(), "sojourn.tail:"+x[1].String(), "sojourn.tail:4..7")
			equal(t, num.MustDecimal("1e-12").At(num.Bits(128)), v[0], "cdf")
			equal(t, num.MustDecimal("1e-15").At(num.Bits(128)), v[1], "tail")
			for i := 3; i < len(v); i++ {
				assert.Negative(t, v[i].Cmp(v[i-1]))
			}
		})
	}
}

// The wait in M/PH/1 is phase-type: it starts as β = λα(-S)⁻¹, and moves by S + sβ with s = -Se.
func TestInversionEqualsTheMatrixExponential(t *testing.T) {
	const phases = 4
	p, random := num.Bits(256), rand.New(rand.NewPCG(9, 2))
	for range 3 {
		rates, rows := make([][]num.Exact, phases), ""
		for i := range rates {
			// A cycle that is seldom left has eigenvalues far from the real axis.
			onward, exit := 1+random.IntN(50), 1+random.IntN(3)
			rates[i] = make([]num.Exact, phases)
			rates[i][i], rates[i][(i+1)%phases] = num.Int(-onward-exit), num.Int(onward)
			rows += fmt.Sprintf("[%v, %v, %v, %v],", rates[i][0], rates[i][1], rates[i][2], rates[i][3])
		}
		s := matrix.FromExact(p, rates)
		inverse, err := s.Neg().Inverse()
		require.NoError(t, err)
		start := inverse.Row(0).Scale(p.Ratio(9, 10))
		moves := s.Sub(matrix.Column(s.RowSums()).Mul(matrix.Row(start)))
		want := values{}
		for _, x := range []string{"0.01", "1", "2000"} {
			at := moves.Scale(num.MustDecimal(x).At(p)).Exp().VecMul(start)
			want["wait.tail:"+x], want["wait.pdf:"+x] = at.Sum().String(), moves.VecMul(at).Sum().Neg().String()
		}
		check(t, mg1(t, "0.9", "{dist: phase-type, alpha: [1, 0, 0, 0], S: ["+rows+"]}"), want)
	}
}

// In M/M/1, P(W > x) = ρ exp(-(1 - ρ)x) and P(N > n) = ρ^(n+1).
func TestHeavyTraffic(t *testing.T) {
	check(t, mg1(t, "1 - 1e-30", "{dist: exponential, mean: 1}"), values{
		"wait.tail:1e30": "0.367879441171442322", "wait.cdf:1": "2e-30",
		"customers.pmf:7": "1e-30", "customers.tail:1e30": "0.367879441171442322",
	})
}

func BenchmarkFarTail(b *testing.B) {
	model := modeltest.Read(b, "model: mg1\narrival_rate: 1 - 1e-9\nservice: {dist: exponential, mean: 1}")
	for _, measure := range []string{"wait.tail:1", "wait.tail:1e10", "wait.quantile:0.99", "customers.tail:1000000000"} {
		b.Run(measure, func(b *testing.B) {
			for b.Loop() {
				modeltest.Solve(b, model, 15, measure)
			}
		})
	}
}
