package moments_test

import (
	"context"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/internal/moments"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

type statistic func(context.Context) (num.Estimate, error)

func order(f func(context.Context, int) (num.Estimate, error), r int) statistic {
	return func(ctx context.Context) (num.Estimate, error) { return f(ctx, r) }
}

func near(t *testing.T, want num.Number, f statistic) {
	t.Helper()
	got, err := f(t.Context())
	require.NoError(t, err)
	assert.Less(t, got.Value.Sub(want).Log2(), want.Log2()-150, "%v, not %v", got.Value, want)
}

// exponential has mean 1, and as many moments as are called finite.
func exponential(p num.Precision, finite int) *moments.Table {
	return &moments.Table{Precision: p, Transform: func(s series.Series) series.Series {
		return s.Plus(p.Int(1)).Inv().Truncate(finite)
	}}
}

func TestExponentialHasFactorialsAndDerangements(t *testing.T) {
	const r = 300
	p := num.Bits(192)
	table := exponential(p, r)
	derangements := big.NewInt(1)
	for k := int64(1); k <= r; k++ {
		derangements.Mul(derangements, big.NewInt(k)).Add(derangements, big.NewInt(1-2*(k%2)))
	}
	near(t, p.Int(r+1).Gamma(), order(table.Moment, r))
	near(t, p.Rat(new(big.Rat).SetInt(derangements)), order(table.Central, r))
	near(t, p.Int(r).Gamma(), order(table.Cumulant, r))
	near(t, p.Int(1), table.Std)
	near(t, p.Int(2), table.Skewness)
	near(t, p.Int(6), table.Kurtosis)
}

func TestPoissonHasBellNumbers(t *testing.T) {
	p := num.Bits(256)
	table := &moments.Table{Precision: p, Count: true, Transform: func(z series.Series) series.Series {
		return z.Plus(p.Int(-1)).Exp()
	}}
	near(t, p.Int(51724158235372), order(table.Moment, 20))
	near(t, p.Int(1), order(table.Factorial, 20))
	near(t, p.Int(1), order(table.Cumulant, 20))
	near(t, p.Int(41), order(table.Central, 6))
}

func TestShortSeriesMeanInfiniteMoments(t *testing.T) {
	p := num.Bits(128)
	none, one, two := exponential(p, 0), exponential(p, 1), exponential(p, 2)
	for name, f := range map[string]statistic{
		"mean": order(none.Moment, 1), "std without a mean": none.Std, "variance": one.Variance,
		"central": order(one.Central, 5), "third cumulant": order(one.Cumulant, 3),
		"skewness": two.Skewness, "kurtosis": two.Kurtosis, "fourth cumulant": order(two.Cumulant, 4),
	} {
		got, err := f(t.Context())
		require.NoError(t, err, name)
		assert.True(t, got.Exact && got.Value.IsInf(), name)
	}
	for name, f := range map[string]statistic{
		"odd central": order(none.Central, 3), "skewness": one.Skewness, "cumulant": order(one.Cumulant, 4),
		"negative order": order(two.Moment, -1), "limit": order(two.Moment, limits.Order+1),
	} {
		_, err := f(t.Context())
		assert.ErrorAs(t, err, new(*spec.Error), name)
	}
}

func TestConstantHasNoSkewness(t *testing.T) {
	constant := func(p num.Precision) *moments.Table {
		return &moments.Table{Precision: p, Transform: func(s series.Series) series.Series { return s.Scale(p.Ratio(-1, 3)).Exp() }}
	}
	std, err := constant(num.Bits(128)).Std(t.Context())
	require.NoError(t, err)
	assert.True(t, std.Value.IsZero())
	_, err = constant(num.Bits(128)).Skewness(t.Context())
	require.ErrorIs(t, err, num.ErrPrecision, "the variance might be merely tiny")
	_, err = constant(num.Bits(1280)).Skewness(t.Context())
	assert.ErrorContains(t, err, "constant")
}

func TestTransformIsAskedOnceForTheOrderNeeded(t *testing.T) {
	var asked []int
	table := exponential(num.Float64(), 100)
	transform := table.Transform
	table.Transform = func(s series.Series) series.Series {
		asked = append(asked, s.Order())
		return transform(s)
	}
	for _, f := range []statistic{order(table.Moment, 7), table.Kurtosis, order(table.Central, 7), table.Std} {
		_, err := f(t.Context())
		require.NoError(t, err)
	}
	assert.Equal(t, []int{7}, asked)
}

func BenchmarkThirtyMoments(b *testing.B) {
	for b.Loop() {
		table := exponential(num.Bits(128), 30)
		for r := 30; r > 0; r-- {
			if _, err := table.Moment(b.Context(), r); err != nil {
				b.Fatal(err)
			}
		}
	}
}
