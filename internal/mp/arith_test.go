package mp

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/kernel/kerneltest"
)

func random(r *rand.Rand, limbs, spread int) Float {
	return New(limbs).SetBigFloat(kerneltest.Float(r, limbs, spread))
}

func wide(limbs int) *big.Float { return new(big.Float).SetPrec(uint(64*limbs + 256)) }

// requireRounded checks that got is within 0.51 units in its last place of want, and so equals it if it can.
func requireRounded(t *testing.T, what string, want *big.Float, got Float) {
	t.Helper()
	gap := wide(1).Sub(want, got.BigFloat())
	if gap.Sign() == 0 {
		return
	}
	units, _ := gap.SetMantExp(gap, 64*got.Limbs()-want.MantExp(nil)).Float64()
	if want.Sign() == 0 || math.Abs(units) > 0.51 {
		t.Fatalf("%s at %d limbs is off by %g units", what, got.Limbs(), units)
	}
}

func TestArithmeticAgainstMathBig(t *testing.T) {
	kerneltest.Run(t, func(t *testing.T, r *rand.Rand) {
		for i := range 8000 {
			n := 1 + r.IntN([]int{4, 4, 8, 60}[i%4])
			size := func() int { return max(1, n+[]int{0, 0, 0, 0, -1, 1, 3, -n}[r.IntN(8)]) }
			spread := []int{0, 1, 70, 50 * n}[r.IntN(4)]
			z, x, y := random(r, n, 9), random(r, size(), spread), random(r, size(), spread)
			a, b, k := x.BigFloat(), y.BigFloat(), int(r.Int64()>>r.IntN(63)|1)*(1-2*r.IntN(2))
			c := new(big.Float).SetInt64(int64(k))
			requireRounded(t, "set", a, z.Set(x))
			requireRounded(t, "add", wide(n).Add(a, b), z.Add(x, y))
			requireRounded(t, "sub", wide(n).Sub(a, b), z.Sub(x, y))
			requireRounded(t, "mul", wide(n).Mul(a, b), z.Mul(x, y))
			requireRounded(t, "quo", wide(n).Quo(a, b), z.Quo(x, y))
			requireRounded(t, "add int", wide(n).Add(a, c), z.AddInt(x, k))
			requireRounded(t, "mul int", wide(n).Mul(a, c), z.MulInt(x, k))
			requireRounded(t, "quo int", wide(n).Quo(a, c), z.QuoInt(x, k))
			require.Equal(t, a.Cmp(b), x.Cmp(y))
			nearest, _ := a.Float64()
			require.True(t, nearest == x.Float64() || math.Abs(nearest) < 0x1p-1022)
			requireRounded(t, "sqrt", wide(n).Sqrt(a.Abs(a)), z.Sqrt(x.Abs(x)))
			a = z.BigFloat()
			requireRounded(t, "add in place", wide(n).Add(a, b), New(n).Set(z).addTo(y))
			requireRounded(t, "square in place", wide(n).Mul(a, a), z.Mul(z, z))
		}
	})
}

func (z Float) addTo(y Float) Float { return z.Add(y, z) }

func TestRepresentableResultsAreExact(t *testing.T) {
	kerneltest.Run(t, func(t *testing.T, r *rand.Rand) {
		for i := range 600 {
			half := 1 + i%50
			x, y, z := random(r, half, 500), random(r, half, 500), New(2*half)
			require.Zero(t, z.Quo(z.Mul(x, y), y).Cmp(x))
			require.Zero(t, z.Sqrt(z.Mul(x, x)).CmpAbs(x))
			require.Zero(t, New(half).Quo(x, x).Cmp(one))
			require.True(t, New(half).MulAdd(x, y, y, x, true).IsZero())
		}
	})
}

func TestSpecialValuesFollowFloat64(t *testing.T) {
	values := []float64{0, 2, -4, math.Inf(1), math.Inf(-1), math.NaN()}
	same := func(want float64, got Float) {
		t.Helper()
		require.True(t, want == got.Float64() || math.IsNaN(want) && got.IsNaN(), "%v, not %v", got.Float64(), want)
	}
	for _, a := range values {
		for _, b := range values {
			z, x, y := New(2), New(2).SetFloat64(a), New(2).SetFloat64(b)
			same(a+b, z.Add(x, y))
			same(a-b, z.Sub(x, y))
			same(a*b, z.Mul(x, y))
			same(a/b, z.Quo(x, y))
			same(a*b-b*b, z.MulAdd(x, y, y, y, true))
			same(math.Atan2(a, b), z.Atan2(x, y))
		}
	}
	huge, tiny := New(2).SetInt(-1).Scale(MaxExp-1), New(2).SetInt(1).Scale(MinExp)
	same(math.Inf(-1), New(2).Add(huge, huge))
	same(0, New(2).Mul(tiny, tiny))
	same(0, New(2).Set(tiny).Scale(math.MinInt))
	same(5e-324, New(1).SetFloat64(5e-324))
}

func TestFloorAgainstMathBig(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 3000 {
		x := random(r, 1+r.IntN(3), 200)
		exact, _ := x.BigFloat().Rat(nil)
		want := new(big.Int).Div(exact.Num(), exact.Denom())
		require.Zero(t, new(big.Float).SetInt(want).Cmp(New(x.Limbs()).Floor(x).BigFloat()))
	}
}
