package heavy

import (
	"cmp"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/num"
)

var families = map[string]func(num.Exact) *Transform{"lomax": Lomax, "weibull": Weibull, "lognormal": Lognormal}

func point(p num.Precision, re, im string) num.Number {
	return num.Complex(num.MustDecimal(re).At(p), num.MustDecimal(im).At(p))
}

// agreement is the number of leading bits that got shares with want.
func agreement(want, got num.Number) float64 {
	if !got.IsFinite() {
		return 0
	}
	if want.Sub(got).IsZero() {
		return math.Inf(1)
	}
	return want.Log2() - want.Sub(got).Log2()
}

// The source of truth is mpmath; see testdata/reference.py.
func TestTermsMatchIndependentValues(t *testing.T) {
	data, err := os.ReadFile("testdata/reference.txt")
	require.NoError(t, err)
	lines := strings.Split(strings.TrimSpace(string(data)), "\n")
	require.Greater(t, len(lines), 300)
	for i, line := range lines {
		field := strings.Fields(line)
		order, err := strconv.Atoi(field[4])
		require.NoError(t, err)
		p := []num.Precision{num.Bits(128), num.Float64()}[i%2]
		want := point(num.Bits(192), field[5], field[6])
		if p == num.Float64() && want.Log2() < -1000 {
			continue
		}
		s := point(p, field[2], field[3])
		f := families[field[0]](num.MustDecimal(field[1])).Expand(s, order)
		require.NoError(t, f.Err(), line)
		assert.Greater(t, agreement(want, f.Coef(order)), float64(p.Bits()-7), line)
		assert.Equal(t, s.IsReal(), f.Coefs().IsReal(), line)
	}
}

// A higher precision has another line, step and range, and order 4 does not use the lattice.
func TestExtremeParametersKeepTheirBits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, parameters := range map[string][]string{
		"lomax":     {"0.01", "1", "2.000001", "1e6"},
		"weibull":   {"0.01", "0.3", "0.999", "1.001", "4", "1000"},
		"lognormal": {"1e-6", "0.01", "0.2", "10", "100"},
	} {
		for _, parameter := range parameters {
			transform := families[name](num.MustDecimal(parameter))
			for range 4 {
				modulus := math.Pow(10, []float64{3, 3, 40}[random.IntN(3)]*(2*random.Float64()-1))
				angle := []float64{0, math.Pi / 2, random.Float64() * math.Pi / 2}[random.IntN(3)]
				s := num.Bits(64).Complex(cmplx.Rect(modulus, angle))
				coarse, fine := transform.Expand(s, 1), transform.Expand(num.Bits(128).Round(s), 4)
				require.NoError(t, cmp.Or(coarse.Err(), fine.Err()), "%s %s at %v", name, parameter, s)
				for k := range 2 {
					assert.Greater(t, agreement(fine.Coef(k), coarse.Coef(k)), 61.0, "%s %s at %v, order %d", name, parameter, s, k)
				}
			}
		}
	}
}

// The Lomax transform obeys s f' = (s + a) f - a, which ties every three neighbouring terms.
func TestHighOrdersObeyTheDifferentialEquation(t *testing.T) {
	p := num.Bits(128)
	a := num.MustDecimal("2.5")
	for _, s := range []num.Number{p.Ratio(1, 2), point(p, "1", "3")} {
		f := Lomax(a).Expand(s, 400)
		require.Equal(t, 400, f.Order())
		for k := 1; k < 400; k++ {
			want := s.Add(a.At(p)).AddInt(-k).Mul(f.Coef(k)).Add(f.Coef(k - 1))
			assert.Greater(t, agreement(want, s.MulInt(k+1).Mul(f.Coef(k+1))), 118.0, "order %d", k)
		}
	}
}

// A lognormal time of a tiny sigma is nearly the constant 1, whatever the direction of s.
func TestANarrowLognormalIsNearlyDeterministic(t *testing.T) {
	for _, s := range []complex128{0.2i, 30i, 1 + 5i, 7} {
		got := Lognormal(num.MustDecimal("1e-6")).Expand(num.Float64().Complex(s), 0).Value().Complex128()
		assert.Less(t, cmplx.Abs(got/cmplx.Exp(-s+(s*s-s)*0.5e-12)-1), 1e-14, s)
	}
}

func TestSeriesAtZeroEndsWithTheLastFiniteMoment(t *testing.T) {
	zero := num.Float64().Int(0)
	for shape, order := range map[string]int{"0.5": 0, "1": 0, "3": 2, "3.0000000000000000000001": 3, "20": 6} {
		assert.Equal(t, order, Lomax(num.MustDecimal(shape)).Expand(zero, 6).Order(), shape)
	}
	assert.InEpsilon(t, math.Gamma(1+7/1.5)/-5040, Weibull(num.Ratio(3, 2)).Expand(zero, 7).Coef(7).Float64(), 1e-14)
	assert.InEpsilon(t, math.Exp(4.5)/-6, Lognormal(num.Int(1)).Expand(zero, 3).Coef(3).Float64(), 1e-14)
}

func TestEdgesOfTheDomain(t *testing.T) {
	p := num.Bits(128)
	assert.True(t, Lomax(num.Int(3)).Expand(p.Int(-1), 0).Value().IsInf())
	assert.True(t, Weibull(num.Ratio(11, 10)).Expand(p.Int(-1000), 0).Value().IsInf())
	vast := p.Int(1).Ldexp(5000)
	assert.Greater(t, agreement(vast.Inv().MulInt(3), Lomax(num.Int(3)).Expand(vast, 0).Value()), 120.0)
	assert.ErrorContains(t, Lomax(num.Int(3)).Expand(num.Bits(20_000).Int(1), 0).Err(), "limit")
}

// BenchmarkInversion evaluates a new transform at the points of one Euler inversion.
func BenchmarkInversion(b *testing.B) {
	p := num.Bits(192)
	for name, family := range families {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				transform := family(num.MustDecimal("0.8"))
				for k := range 200 {
					transform.Expand(p.Complex(complex(4, float64(k)/3)), 0)
				}
			}
		})
	}
}
