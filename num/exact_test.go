package num_test

import (
	"testing"

	"github.com/qmoments/qmoments/num"
	"github.com/stretchr/testify/require"
)

func TestExactFractionsDoNotRound(t *testing.T) {
	tenth := num.MustDecimal("0.1")
	require.True(t, tenth.Add(num.MustDecimal("0.2")).Sub(num.Ratio(3, 10)).IsZero())
	require.Equal(t, -1, num.Int(1).Sub(num.MustDecimal("1e-3000")).Cmp(num.Int(1)))
	n, whole := tenth.Mul(num.Int(30)).Int()
	require.True(t, whole)
	require.Equal(t, 3, n)
}

func TestExactRulesSurviveCancellation(t *testing.T) {
	root := num.Int(2).Apply(num.Number.Sqrt)
	require.True(t, root.Mul(root).Sub(num.Int(2)).IsZero())
	tiny := num.Int(-500).Apply(num.Number.Exp)
	require.InEpsilon(t, 7.124576406741286e-218, root.Add(tiny).Sub(root).Float64(), 1e-15)
	require.InEpsilon(t, 1e-100, num.MustDecimal("1e-100").Apply(num.Number.Exp).Sub(num.Int(1)).Float64(), 1e-15)
}

func TestExactRuleUsedManyTimesIsComputedOnce(t *testing.T) {
	x := num.Int(2).Apply(num.Number.Sqrt)
	for range 100 {
		x = x.Add(x).Quo(num.Int(2))
	}
	require.InEpsilon(t, 1.4142135623730951, x.Float64(), 1e-15)
}

func TestExactText(t *testing.T) {
	for want, x := range map[string]num.Exact{
		"0": {}, "0.99": num.Ratio(99, 100), "-1/3": num.Ratio(-1, 3), "1200": num.Int(1200), "1e-30": num.MustDecimal("1e-30"),
		"0.999999999999999999999999999999": num.Int(1).Sub(num.MustDecimal("1e-30")),
		"1.4142135623730950488":            num.Int(2).Apply(num.Number.Sqrt),
		"undefined":                        num.Ratio(1, 0),
	} {
		require.Equal(t, want, x.String())
	}
}

func TestDecimalRefusals(t *testing.T) {
	for text, cause := range map[string]string{"1e99999999999": "limit", "0x10": "not a decimal", "1/2": "not a decimal", "": "not a decimal"} {
		_, err := num.Decimal(text)
		require.ErrorContains(t, err, cause, text)
	}
}
