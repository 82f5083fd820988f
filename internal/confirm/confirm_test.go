package confirm

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/qmoments/qmoments/num"
	"github.com/stretchr/testify/require"
)

func one(t *testing.T, o Options, f func(p num.Precision) Outcome) Value {
	values, err := Values(t.Context(), o, 1, func(p num.Precision, _ []int) ([]Outcome, error) { return []Outcome{f(p)}, nil })
	require.NoError(t, err)
	return values[0]
}

func plain(x num.Number) Outcome { return Outcome{Estimate: num.Estimate{Value: x}} }

// noise is a rounding error of precision p.
func noise(p num.Precision) num.Number {
	return p.Float(2 + math.Sin(float64(p.Bits()))).Ldexp(-p.Bits())
}

func TestValues(t *testing.T) {
	third := func(p num.Precision) num.Number { return p.Ratio(1, 3) }
	for _, c := range []struct {
		name, text string
		options    Options
		run        func(p num.Precision) Outcome
	}{
		{"plain", "0.333333333333333", Options{}, func(p num.Precision) Outcome { return plain(third(p)) }},
		{"loses 3000 bits", "0.33333", Options{Digits: 5}, func(p num.Precision) Outcome {
			return plain(third(p).Add(noise(p).Ldexp(3000)))
		}},
		{"noise alone", "0", Options{}, func(p num.Precision) Outcome { return plain(noise(p)) }},
		{"absorbed at first", "1.00e-250", Options{Digits: 3}, func(p num.Precision) Outcome {
			return plain(num.MustDecimal("1e-250").At(p).AddInt(1).AddInt(-1))
		}},
		{"first seen in the last run", "1.00e-360", Options{Digits: 3}, func(p num.Precision) Outcome {
			return plain(num.MustDecimal("1e-360").At(p).Add(noise(p)))
		}},
		{"positive under noise", "1.00e-2000", Options{Digits: 3}, func(p num.Precision) Outcome {
			return Outcome{Estimate: num.Estimate{Value: num.MustDecimal("1e-2000").At(p).Add(noise(p)), Positive: true}}
		}},
		{"deep in a series", "1.00e-9000", Options{Digits: 3, Order: func(int) int { return 3000 }}, func(p num.Precision) Outcome {
			return plain(num.MustDecimal("1e-9000").At(p).Add(noise(p)))
		}},
		{"fails at first", "0.333", Options{Digits: 3}, func(p num.Precision) Outcome {
			if p.Bits() < 500 {
				return Outcome{Err: num.ErrPrecision}
			}
			return plain(third(p))
		}},
		{"infinite", "inf", Options{}, func(p num.Precision) Outcome { return Outcome{Estimate: num.Estimate{Value: p.Inf(), Exact: true}} }},
		{"integer", "693147180", Options{Digits: 3}, func(p num.Precision) Outcome {
			return Outcome{Estimate: num.Estimate{Value: p.Int(693147180), Exact: true}}
		}},
	} {
		value := one(t, c.options, c.run)
		require.Equal(t, c.text, value.Text, c.name)
		require.Equal(t, c.options.Wanted(), value.Digits, c.name)
		require.Empty(t, value.Why, c.name)
	}
}

func TestMethodAtItsLimitGivesFewerDigits(t *testing.T) {
	value := one(t, Options{}, func(p num.Precision) Outcome {
		return Outcome{Estimate: num.Estimate{Value: p.Ratio(1, 3).Add(p.Float(1e-8)), MaxBits: 22, Why: "a kink"}}
	})
	require.Equal(t, Value{Float: value.Float, Text: "0.33333", Digits: 5, Why: "a kink"}, value)
}

func TestWildRunsGiveNoDigit(t *testing.T) {
	for _, run := range []func(p num.Precision) Outcome{
		func(p num.Precision) Outcome { return plain(noise(p).Ldexp(p.Bits() + p.Bits()/64%7)) },
		func(p num.Precision) Outcome { return plain(p.NaN()) },
		func(p num.Precision) Outcome { return plain(p.Inf()) },
		func(p num.Precision) Outcome { return Outcome{Estimate: num.Estimate{Value: p.Int(0), Positive: true}} },
	} {
		value := one(t, Options{}, run)
		require.Nil(t, value.Float)
		require.NotEmpty(t, value.Why)
	}
}

func TestUncheckedRunsOnce(t *testing.T) {
	p, runs := num.Float64(), 0
	value := one(t, Options{Precision: &p}, func(p num.Precision) Outcome { runs++; return plain(p.Ratio(1, 3)) })
	require.Equal(t, 1, runs)
	require.Equal(t, 0, value.Digits)
	require.Equal(t, "0.333333333333333", value.Text)
}

func TestErrorsEndTheLoop(t *testing.T) {
	fault := errors.New("fault")
	fail := func(num.Precision, []int) ([]Outcome, error) { return nil, fault }
	_, err := Values(t.Context(), Options{}, 1, fail)
	require.ErrorIs(t, err, fault)
	_, err = Values(t.Context(), Options{Digits: 1_000_000}, 1, fail)
	require.ErrorContains(t, err, "limit")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Values(ctx, Options{}, 1, fail)
	require.ErrorIs(t, err, context.Canceled)
}
