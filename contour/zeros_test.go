package contour_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/contour"
	"github.com/qmoments/qmoments/internal/formula"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

var (
	ctx      = context.Background()
	p        = num.Bits(128)
	unitDisc = contour.Circle(p.Int(0), p.Int(1))
)

func box(x0, x1, y0, y1 float64) contour.Region {
	return contour.Rectangle(p.Float(x0), p.Float(x1), p.Float(y0), p.Float(y1))
}

func function(t testing.TB, text string) func(series.Series) series.Series {
	parsed, err := formula.Parse(text)
	require.NoError(t, err)
	f, err := parsed.Bind("z", nil)
	require.NoError(t, err)
	return f.Eval
}

// same asserts that two lists hold the same zeros, to nearly the precision of the second.
func same(t *testing.T, want, got []contour.Zero) {
	t.Helper()
	require.Len(t, got, len(want))
	for _, w := range want {
		assert.True(t, slices.ContainsFunc(got, func(g contour.Zero) bool {
			return g.Multiplicity == w.Multiplicity && w.Z.Sub(g.Z).Log2() <= w.Z.Log2()-float64(g.Z.Precision().Bits()-4)
		}), "%v is not among %v", w, got)
	}
}

// list returns the zeros z(k) for k from first to last, all of one multiplicity.
func list(first, last, multiplicity int, z func(k int) num.Number) []contour.Zero {
	var zeros []contour.Zero
	for k := first; k <= last; k++ {
		zeros = append(zeros, contour.Zero{Z: z(k), Multiplicity: multiplicity})
	}
	return zeros
}

func one(z num.Number, multiplicity int) []contour.Zero {
	return []contour.Zero{{Z: z, Multiplicity: multiplicity}}
}

func TestClosedForms(t *testing.T) {
	tenTo := func(n int) num.Number { return p.Int(10).PowInt(n) }
	piTimes := func(k int) num.Number { return p.Pi().MulInt(k) }
	for _, c := range []struct {
		text   string
		region contour.Region
		want   []contour.Zero
	}{
		{"exp(z)", unitDisc, nil},
		{"3", unitDisc, nil},
		{"z^9", unitDisc, one(p.Int(0), 9)},
		{"z^24 - 2^-24", unitDisc, list(1, 24, 1, func(k int) num.Number { return p.RootOfUnity(k, 24).Ldexp(-1) })},
		{"z^6 - 1", unitDisc.Closed(), list(1, 6, 1, func(k int) num.Number { return p.RootOfUnity(k, 6) })},
		{"sin(z)", box(-50, 50, -300, 300), list(-15, 15, 1, piTimes)},
		{"sin(z)", box(-4, 4, 0, 1).Closed(), list(-1, 1, 1, piTimes)},
		{"sin(z)", box(1, 7, -1e-9, 1e-9), list(1, 2, 1, piTimes)},
		{"1 - cos(z)", box(-7, 7, -1, 1), list(-1, 1, 2, func(k int) num.Number { return piTimes(2 * k) })},
		{"sin(z)/z", contour.Circle(p.Int(0), p.Int(4)), append(one(piTimes(1), 1), one(piTimes(-1), 1)...)},
		{"exp(900*z)*(z - 1/3)^2", unitDisc, one(p.Ratio(1, 3), 2)},
		{"(z - 1/3)^20", unitDisc, one(p.Ratio(1, 3), 20)},
		{"z^3 - z^2 + z/3 - 1/27", unitDisc, one(p.Ratio(1, 3), 3)},
		{"(z - 1e-300)*(z - 1e-200)*(z - 1e-100)*z^2", unitDisc, append(one(p.Int(0), 2), list(1, 3, 1, func(k int) num.Number { return tenTo(-100 * k) })...)},
		{"(z - 1)*(z - 2)", contour.Circle(p.Int(0), tenTo(40)), list(1, 2, 1, p.Int)},
		{"(z - 1 + 1e-25)*(z - 1 - 1e-25)", unitDisc, one(tenTo(-25).Neg().AddInt(1), 1)},
		{"(z - 1/2)/(z - 1 - 1e-12)", unitDisc, one(p.Ratio(1, 2), 1)},
		{"log(z)", contour.Circle(p.Int(1), p.Ratio(99, 100)), one(p.Int(1), 1)},
		{"z^2 - 2", contour.Circle(p.Int(2).Sqrt(), tenTo(-30)), one(p.Int(2).Sqrt(), 1)},
	} {
		t.Run(c.text, func(t *testing.T) {
			zeros, err := contour.Zeros(ctx, p, function(t, c.text), c.region)
			require.NoError(t, err)
			same(t, c.want, zeros)
		})
	}
}

func TestAStepBelowTheWorkingPrecision(t *testing.T) {
	fine := num.Bits(2048)
	zeros, err := contour.Zeros(ctx, fine, function(t, "z - 0.5 - 1e-100"), unitDisc)
	require.NoError(t, err)
	same(t, one(fine.Int(10).PowInt(-100).Add(fine.Ratio(1, 2)), 1), zeros)
}

func TestWhatCannotBeCountedIsReported(t *testing.T) {
	for _, c := range []struct {
		text   string
		region contour.Region
		want   error
	}{
		{"z - 1", unitDisc, contour.ErrBoundary},
		{"(z - 0.6 - 0.8*i)^2", unitDisc, contour.ErrBoundary},
		{"sin(z)", box(0, 1, 0, 1), contour.ErrBoundary},
		{"1/z", unitDisc, contour.ErrNotAnalytic},
		{"1/(z - i)", unitDisc, contour.ErrNotAnalytic},
		{"(z - 0.5)/(z + 0.5)", unitDisc, contour.ErrNotAnalytic},
		{"(z - 0.5)/(z - 0.5 - 1e-20)", unitDisc, contour.ErrNotAnalytic},
		{"(z^8 - 0.01)/(z^8 - 0.02)", unitDisc, contour.ErrNotAnalytic},
		{"sin(z)/cos(z)", box(-4, 4, -1, 1), contour.ErrNotAnalytic},
		{"z + 1e-15/(z - 0.5)", unitDisc, contour.ErrNotAnalytic},
		{"sqrt(z) - 0.5", unitDisc, contour.ErrNotAnalytic},
		{"1 + 1e-12*sqrt(z)", unitDisc, contour.ErrNotAnalytic},
		{"log(z)", box(-2, -1, -1, 1), contour.ErrNotAnalytic},
		{"z*sqrt(1 - 0.01/z^2)", unitDisc, contour.ErrNotAnalytic},
		{"exp(1/z)", unitDisc, contour.ErrNotAnalytic},
		{"sin(1/z)", unitDisc, contour.ErrNotAnalytic},
		{"z - z", unitDisc, contour.ErrNotAnalytic},
		{"z^3000", unitDisc, contour.ErrLimit},
		{"z", box(1, 1, 0, 1), contour.ErrRegion},
		{"z", contour.Circle(p.Int(0), p.Int(-1)), contour.ErrRegion},
	} {
		t.Run(c.text, func(t *testing.T) {
			_, err := contour.Count(ctx, p, function(t, c.text), c.region)
			assert.ErrorIs(t, err, c.want)
		})
	}
}

// plant returns simple, multiple and clustered zeros in the unit disc.
func plant(r *rand.Rand) []contour.Zero {
	var zeros []contour.Zero
	for range 1 + r.IntN(4) {
		z := p.Complex(complex(1.4*r.Float64()-0.7, float64(r.IntN(2))*(1.4*r.Float64()-0.7)))
		zeros = append(zeros, one(z, 1+r.IntN(3))...)
		for range r.IntN(3) {
			offset := p.Complex(complex(r.NormFloat64(), r.NormFloat64())).Ldexp(-10 - r.IntN(70))
			zeros = append(zeros, one(z.Add(offset), 1+r.IntN(2))...)
		}
	}
	return zeros
}

func TestPlantedZerosComeBack(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for trial := range 8 {
		planted := plant(r)
		// Multiplied out, the polynomial is as ill-conditioned as its zeros make it.
		f := func(z series.Series) series.Series {
			x := series.Variable(z.Precision().Int(0), 30)
			product := x.Constant(x.Precision().Int(1))
			for _, zero := range planted {
				product = product.Mul(x.Plus(zero.Z.Neg()).PowInt(zero.Multiplicity))
			}
			return series.Polynomial(product.Coefs().Slice(0, product.Degree()+1), z).Mul(z.Exp())
		}
		zeros, err := contour.Zeros(ctx, p, f, []contour.Region{unitDisc, box(-1, 2, -0.75, 1)}[trial%2])
		require.NoError(t, err, planted)
		same(t, planted, zeros)
	}
}

func TestDeterminantWithAJordanBlock(t *testing.T) {
	kernel := func(z series.Series) series.Matrix {
		q := z.Precision()
		jordan := matrix.Diagonal(num.VectorOf(q.Ratio(1, 3), q.Ratio(1, 3), q.Ratio(1, 3), q.Int(1), q.Int(2)))
		jordan.Set(0, 1, q.Int(1))
		s := matrix.Ones(q, 5, 5).AddDiagonal(q.Pi())
		similar, err := s.Solve(jordan.Mul(s))
		require.NoError(t, err)
		return series.ConstantMatrix(similar.Neg(), z.Order()).AddDiagonal(z).Scale(z.Exp())
	}
	zeros, err := contour.DetZeros(ctx, num.Float64(), kernel, unitDisc.Closed())
	require.NoError(t, err)
	same(t, append(one(p.Ratio(1, 3), 3), one(p.Int(1), 1)...), zeros)
	count, err := contour.DetCount(ctx, num.Float64(), kernel, box(1.5, 3, -1, 1))
	require.NoError(t, err)
	assert.Equal(t, 1, count)
}

func TestAZeroAtTheOriginThatRoundingHides(t *testing.T) {
	f := func(z series.Series) series.Series {
		two := z.Precision().Int(2)
		return z.Plus(two.Log()).Exp().PowInt(3).Plus(z.Precision().Int(-8))
	}
	zeros, err := contour.Zeros(ctx, p, f, unitDisc)
	require.NoError(t, err)
	require.Len(t, zeros, 1)
	assert.Less(t, zeros[0].Z.Log2(), -1000.0)
}

func TestCancellation(t *testing.T) {
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	_, err := contour.Zeros(cancelled, p, series.Series.Sin, unitDisc)
	assert.ErrorIs(t, err, context.Canceled)
}
