package law_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

var fine = num.Bits(128)

// checkTraits tests everything that a distribution says about itself against its transform.
func checkTraits(t *testing.T, x instance) {
	checkOrigin(t, x)
	checkComposition(t, x)
	checkEdge(t, x)
	checkSampler(t, x)
	if time, ok := x.d.(law.Time); ok {
		checkDelays(t, time)
		checkPhases(t, time)
		assert.InDelta(t, time.LST(series.Constant(fine.Int(1).Ldexp(200), 0)).Value().Float64(), law.AtomAtZero(time, fine).Float64(), 1e-15)
	} else {
		checkProbabilities(t, x.d.(law.Count))
	}
}

func checkOrigin(t *testing.T, x instance) {
	for _, p := range []num.Precision{num.Float64(), num.Bits(64), num.Bits(192)} {
		for _, order := range []int{0, 3} {
			f := x.f(series.Variable(p.Int(x.origin), order))
			assert.True(t, f.Value().AddInt(-1).IsZero() && f.Coefs().IsReal())
			assert.Equal(t, order, f.Order())
			assert.Equal(t, p, f.Precision())
		}
	}
	mean, finite := law.Mean(x.d)
	assert.True(t, finite)
	assertClose(t, x.f(series.Variable(fine.Int(x.origin), 1)).Coef(1).Abs(), mean.At(fine), 115)
}

// checkComposition sums the series of f(g(u)) at a small u, and compares it with a point value.
func checkComposition(t *testing.T, x instance) {
	u := fine.Ratio(1, 1<<20)
	for _, at := range []num.Number{fine.Ratio(1, 3), fine.Complex(0.4 + 0.7i)} {
		g := series.Variable(fine.Int(0), 6).Exp().Scale(at)
		assertClose(t, x.f(series.Constant(u.Exp().Mul(at), 0)).Value(), x.f(g).Coefs().Polynomial(u), 105)
		assertClose(t, x.f(g).Value().Conj(), x.f(series.Constant(at.Conj(), 2)).Value(), 110)
	}
}

// checkEdge compares the edge with the ratio of high terms at the origin.
func checkEdge(t *testing.T, x instance) {
	edge := law.Of(x.d).Edge
	if edge == nil || law.Of(x.d).Phases > 100 {
		return
	}
	const order = 300
	f := x.f(series.Variable(fine.Int(x.origin), order))
	ratio := f.Coef(order - 1).Quo(f.Coef(order)).Abs().Float64()
	switch distance := edge(fine).Float64() - float64(x.origin); {
	case distance == 0:
		assert.True(t, f.Order() < order || ratio < 0.01)
	case math.IsInf(distance, 1):
		assert.True(t, f.Coef(order).IsZero() || ratio > 5)
	default:
		assert.InEpsilon(t, ratio, distance, 0.02)
	}
}

func checkSampler(t *testing.T, x instance) {
	draw, err := law.Sampler(x.d)
	if err != nil {
		return
	}
	const draws = 40_000
	least, greatest, bounded := law.Bounds(x.d)
	random, sum, low, high := rand.New(rand.NewPCG(3, 4)), 0.0, math.Inf(1), 0.0
	at := []float64{0.3, math.Exp(-0.3)}[x.origin]
	for range draws {
		value := draw(random)
		sum, low, high = sum+math.Exp(-0.3*value), min(low, value), max(high, value)
	}
	assert.InDelta(t, x.f(series.Constant(fine.Float(at), 0)).Value().Float64(), sum/draws, 2/math.Sqrt(draws))
	assert.True(t, low >= least.Float64() && (!bounded || high <= greatest.Float64()))
}

func checkDelays(t *testing.T, d law.Time) {
	s := series.Constant(fine.Complex(0.6+2i), 0)
	sum := fine.Int(0)
	for _, term := range law.Delays(d) {
		sum = sum.Add(term.Factor(s).Value().Mul(s.Value().Mul(term.Delay.At(fine)).Neg().Exp()))
	}
	assertClose(t, d.LST(s).Value(), sum, 110)
}

func checkPhases(t *testing.T, d law.Time) {
	alpha, rates, ok := law.PhaseType(d)
	if !ok {
		return
	}
	assert.Len(t, alpha, law.Phases(d))
	s := fine.Complex(0.6 + 2i)
	generator := matrix.FromExact(fine, rates)
	x, err := generator.Neg().AddDiagonal(s).Solve(matrix.Column(generator.RowSums().Neg()))
	require.NoError(t, err)
	assertClose(t, d.LST(series.Constant(s, 0)).Value(), law.RoundedAll(alpha)(fine).Dot(x.Col(0)), 110)
}

func checkProbabilities(t *testing.T, d law.Count) {
	const order = 300
	pmf := d.PGF(series.Variable(fine.Int(0), order))
	assertClose(t, fine.Int(1), pmf.Coefs().Sum(), 50)
	least, greatest, bounded := law.Bounds(d)
	for n := range order {
		switch value := num.Int(n); {
		case value.Cmp(least) < 0 || bounded && value.Cmp(greatest) > 0:
			assert.True(t, pmf.Coef(n).IsZero(), n)
		case value.Cmp(least) == 0 || bounded && value.Cmp(greatest) == 0:
			assert.Positive(t, pmf.Coef(n).Sign(), n)
		}
	}
	assert.Equal(t, pmf.Value().IsZero(), law.CheckBatch("batch", d) == nil)
	above, below, ok := law.Fraction(d, fine)
	assert.True(t, ok || !bounded)
	if z := fine.Complex(0.3 + 0.8i); ok {
		assertClose(t, d.PGF(series.Constant(z, 0)).Value(), above.Polynomial(z).Quo(below.Polynomial(z)), 110)
	}
}
