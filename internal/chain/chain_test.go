package chain

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/stretchr/testify/require"
)

func rows(text string) [][]num.Exact {
	var m [][]num.Exact
	for _, line := range strings.Split(text, ";") {
		var row []num.Exact
		for _, word := range strings.Fields(line) {
			row = append(row, num.MustDecimal(word))
		}
		m = append(m, row)
	}
	return m
}

func TestStochasticRefusals(t *testing.T) {
	for text, cause := range map[string]string{
		"0.5 0.5; 0.3 0.69": "row 2 sums to 0.99", "0.5 0.5; 1": "row 2 has length 1", "1.5 -0.5; 1 0": "negative",
		"1 0; 0.5 0.5": "type 1 never leads to type 2", "0.5 0.5; 0 1": "type 2 never leads to type 1",
		"0.5 0.500000000002; 1 0": "row 1 sums to",
	} {
		_, _, err := Stochastic("P", rows(text))
		require.ErrorContains(t, err, cause, text)
	}
}

func TestPastedRowsAreRepaired(t *testing.T) {
	p, notes, err := Stochastic("P", rows("0.3333333333333333 0.6666666666666666; 1 0"))
	require.NoError(t, err)
	require.Len(t, notes, 1)
	require.Equal(t, "1/3", p[0][0].String())

	d0, generator, notes, err := Generator("D0", rows("-3e9 1e9; 1 -1"), []Rates{{"D", rows("2000000000.0000002 0; 0 0")}})
	require.NoError(t, err)
	require.Len(t, notes, 1)
	require.Equal(t, "-3000000000.0000002", d0[0][0].String())
	require.True(t, Sum(generator[0]).IsZero())
}

// A doubly stochastic chain is uniform, whatever its size.
func TestMeanDecidesALoadOfOneExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 2, 7, 30} {
		m, values := make([][]num.Exact, n), make([]num.Exact, n)
		weights := random.Perm(n)
		for i := range m {
			values[i] = num.Ratio(2*i+1, n)
			for j := range n {
				m[i] = append(m[i], num.Ratio(weights[(i+j)%n]+1, 7))
			}
		}
		require.Equal(t, "1", Mean(m, values).String())
		values[0] = values[0].Sub(num.MustDecimal("1e-2000"))
		require.Equal(t, -1, Mean(m, values).Cmp(one))
		values[0] = values[0].Add(one)
		require.InEpsilon(t, 1+1/float64(n), Mean(m, values).Float64(), 1e-15)
	}
	require.Equal(t, "0.75", Mean(rows("0.7 0.3; 0.1 0.9"), rows("0 1")[0]).String())
}

func TestPerronAgainstClosedForms(t *testing.T) {
	p := num.Bits(256)
	for text, square := range map[string]int{"0 1; 2 0": 2, "0 1e-20; 3e20 0": 3, "2 1 0; 0 2 1; 0 0 2": 4, "0 1 0; 0 0 1; 27 0 0": 9} {
		root, err := Perron(matrix.FromExact(p, rows(text)))
		require.NoError(t, err)
		require.Less(t, root.Mul(root).AddInt(-square).Log2(), -240.0, text)
	}
}

// In M/M/1 the wait decays at 1 - ρ and the busy period at (1 - √ρ)².
func TestDecayRatesOfMM1(t *testing.T) {
	p := num.Bits(400)
	for _, text := range []string{"1e-12", "0.5", "0.999999999999999999999999999999"} {
		load := num.MustDecimal(text).At(p)
		cumulant := func(t num.Number) (num.Number, error) { return load.Mul(t).Quo(t.Neg().AddInt(1)).Sub(t), nil }
		root, err := ConvexRoot(t.Context(), cumulant, p.Ratio(1, 7), p.Int(1))
		require.NoError(t, err)
		require.Less(t, root.Quo(load.Neg().AddInt(1)).AddInt(-1).Log2(), -280.0, text)
		_, least, err := ConvexMinimum(t.Context(), cumulant, p.Ratio(1, 7), p.Int(1))
		require.NoError(t, err)
		require.Less(t, least.Quo(load.Sqrt().AddInt(-1).PowInt(2)).AddInt(1).Log2(), -280.0, text)
	}
}

func TestCrossingAtTheEnds(t *testing.T) {
	p := num.Float64()
	never := func(num.Number) (num.Number, error) { return p.Int(-1), nil }
	for _, limit := range []float64{0, 3, math.Inf(1)} {
		at, err := Crossing(t.Context(), never, p.Int(1), p.Float(limit))
		require.NoError(t, err)
		require.Equal(t, limit, at.Float64())
	}
	steep := func(t num.Number) (num.Number, error) { return t.Exp().Sub(p.Float(1e300)), nil }
	at, err := Crossing(t.Context(), steep, p.Float(1e-9), p.Inf())
	require.NoError(t, err)
	require.InEpsilon(t, math.Log(1e300), at.Float64(), 1e-14)
}

// The Perron root of a cycle is the geometric mean of its entries.
func TestPerronOfEntriesFarApart(t *testing.T) {
	p := num.Bits(128)
	m := matrix.New(p, 3, 3)
	m.Set(0, 1, p.Int(27).Ldexp(3_000_000))
	m.Set(1, 2, p.Int(1))
	m.Set(2, 0, p.Int(1))
	root, err := Perron(m)
	require.NoError(t, err)
	require.Less(t, root.Ldexp(-1_000_000).AddInt(-3).Log2(), -110.0)
}
