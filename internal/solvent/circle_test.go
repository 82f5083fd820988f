package solvent

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// (exp(z) - exp(a))/(z - a) is exp(a) (1 + d/2 + d²/6 + ...) at z = a + d.
func TestValuesKeepTheirBitsNearARemovableSingularity(t *testing.T) {
	p := num.Bits(256)
	a := p.Complex(0.3 + 0.7i)
	f := func(z series.Series) series.Matrix {
		value := z.Exp().Plus(a.Exp().Neg()).Div(z.Plus(a.Neg()))
		return series.MatrixOf(1, 1, func(_, _ int) series.Series { return value })
	}
	for bits := 4; bits <= 300; bits += 8 {
		d := p.Ratio(1, 3).Ldexp(-bits)
		got := smoothed(t.Context(), f, series.Constant(a.Add(d), 0), 0, false)
		require.NoError(t, got.Err())
		want := a.Exp().Mul(d.Expm1().Quo(d))
		assert.Less(t, got.At(0, 0).Value().Sub(want).Log2(), -180.0, "at a distance of 2^-%d", bits)
	}
}
