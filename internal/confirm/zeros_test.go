package confirm_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/contour"
	"github.com/qmoments/qmoments/internal/confirm"
	"github.com/qmoments/qmoments/num"
)

// scattered returns an m-fold zero as rounding shows it: m points, the m-th root of the error away.
func scattered(z num.Number, m int) []contour.Zero {
	p := z.Precision()
	var zeros []contour.Zero
	for k := range m {
		zeros = append(zeros, contour.Zero{Z: z.Add(p.RootOfUnity(8*k+1, 8*m).Ldexp(-(p.Bits() - 4) / m)), Multiplicity: 1})
	}
	return zeros
}

func simple(points ...num.Number) []contour.Zero {
	var zeros []contour.Zero
	for _, z := range points {
		zeros = append(zeros, scattered(z, 1)...)
	}
	return zeros
}

func TestZerosAsTheyPrint(t *testing.T) {
	tenTo := func(p num.Precision, n int) num.Number { return p.Int(10).PowInt(n) }
	for name, c := range map[string]struct {
		run  func(p num.Precision) []contour.Zero
		want []string
	}{
		"none": {func(num.Precision) []contour.Zero { return nil }, nil},
		"sorted, without noise": {
			func(p num.Precision) []contour.Zero {
				return simple(p.Int(2), p.Complex(0.5i), p.Complex(-0.5i), p.Int(-1))
			},
			[]string{"-1.0000 0 x1", "0 -0.50000 x1", "0 0.50000 x1", "2.0000 0 x1"},
		},
		"defective": {
			func(p num.Precision) []contour.Zero {
				return append(scattered(p.Ratio(1, 3), 12), scattered(p.Int(0), 3)...)
			},
			[]string{"0 0 x3", "0.33333 0 x12"},
		},
		"tiny zero": {
			func(p num.Precision) []contour.Zero { return simple(tenTo(p, -270).MulInt(3), p.Int(0)) },
			[]string{"0 0 x1", "3.0000e-270 0 x1"},
		},
		"tiny part": {
			func(p num.Precision) []contour.Zero { return simple(num.Complex(p.Int(3), tenTo(p, -9).QuoInt(3))) },
			[]string{"3.0000 3.3333e-10 x1"},
		},
		"close pairs": {
			func(p num.Precision) []contour.Zero {
				return simple(p.Int(2), tenTo(p, -9).AddInt(2), p.Int(3), tenTo(p, -4).AddInt(3))
			},
			[]string{"2.0000 0 x2", "3.0000 0 x1", "3.0001 0 x1"},
		},
	} {
		zeros, err := confirm.Zeros(context.Background(), confirm.Options{Digits: 5}, func(p num.Precision) ([]contour.Zero, error) {
			return c.run(p), nil
		})
		require.NoError(t, err, name)
		var got []string
		for _, z := range zeros {
			got = append(got, fmt.Sprintf("%s %s x%d", z.Re.Text, z.Im.Text, z.Multiplicity))
			assert.Equal(t, 5, z.Digits, name)
		}
		assert.Equal(t, c.want, got, name)
	}
}

func TestZerosThatStallGetFewerDigits(t *testing.T) {
	zeros, err := confirm.Zeros(context.Background(), confirm.Options{}, func(p num.Precision) ([]contour.Zero, error) {
		return simple(p.Int(p.Bits()).Log().Ldexp(-30).AddInt(2)), nil
	})
	require.NoError(t, err)
	assert.InDelta(t, 8, zeros[0].Digits, 1)
	assert.Contains(t, zeros[0].Why, "do not agree")
}

func TestZerosRetryOnlyWhatMoreBitsCanMend(t *testing.T) {
	for _, c := range []struct {
		err     error
		upTo    int
		succeed bool
	}{{num.ErrPrecision, 500, true}, {contour.ErrBoundary, 500, true}, {contour.ErrBoundary, 1 << 20, false}, {contour.ErrNotAnalytic, 500, false}} {
		_, err := confirm.Zeros(context.Background(), confirm.Options{}, func(p num.Precision) ([]contour.Zero, error) {
			if p.Bits() < c.upTo {
				return nil, c.err
			}
			return simple(p.Int(1)), nil
		})
		assert.Equal(t, c.succeed, err == nil, c)
	}
}
