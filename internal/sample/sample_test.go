package sample

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

func measured(n int) []Decimal {
	random, values := rand.New(rand.NewPCG(5, 6)), make([]Decimal, n)
	for i := range values {
		values[i] = Decimal{uint64(1e15 * math.Exp(random.NormFloat64())), -15}
		if i%7 == 0 {
			values[i] = Decimal{uint64(i % 5), 0}
		}
	}
	return values
}

// plainSum is the definition, one measurement at a time.
func plainSum(values []num.Exact, at num.Number, order int) series.Series {
	p := at.Precision()
	sum := series.Constant(p.Int(0), order)
	for _, x := range values {
		sum = sum.Add(series.Variable(at, order).Scale(x.Neg().At(p)).Exp())
	}
	return sum.Scale(p.Ratio(1, len(values)))
}

func TestGroupsEqualThePlainSum(t *testing.T) {
	decimals := measured(3000)
	exact := make([]num.Exact, len(decimals))
	for i, d := range decimals {
		exact[i] = d.Exact()
	}
	samples := []*Sample{OfDecimals(decimals), OfExact(exact)}
	assert.Zero(t, samples[0].Mean.Cmp(samples[1].Mean))
	for at, order := range map[complex128]int{0: 40, 0.01: 0, 0.7: 30, 2 + 40i: 2, 25i: 0, -3: 1, 500: 12, 1e9: 1} {
		want := plainSum(exact, num.Bits(256).Complex(at), order)
		for i, p := range []num.Precision{num.Bits(128), num.Bits(64)} {
			got := samples[i].Expand(p.Complex(at), order)
			require.Equal(t, order, got.Order())
			for k := range order + 1 {
				assert.Less(t, want.Coef(k).Sub(got.Coef(k)).Log2(), want.Coef(k).Log2()-float64(p.Bits()-3), "s = %v, order %d", at, k)
			}
		}
	}
}

func TestValuesThatFloat64CannotTellApart(t *testing.T) {
	var values []num.Exact
	for i := range 20 {
		values = append(values, num.Int(1).Add(num.MustDecimal("1e-30").Mul(num.Int(i%10))))
	}
	s, at := OfExact(values), num.Bits(256).Complex(1e31i)
	assert.Equal(t, 10, s.Len())
	assert.Less(t, plainSum(values, at, 0).Value().Sub(s.Expand(at, 0).Value()).Log2(), -140.0)
}

func BenchmarkMillionValues(b *testing.B) {
	p := num.Bits(128)
	for name, work := range map[string]func(*Sample){
		"moments": func(s *Sample) { s.Expand(p.Int(0), 10) },
		"inversion": func(s *Sample) {
			for k := range 200 {
				s.Expand(p.Complex(complex(4, float64(k)/3)), 0)
			}
		},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				work(OfDecimals(measured(1_000_000)))
			}
		})
	}
}
