package mp

import (
	"math"
	"math/big"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/ALTree/bigfloat"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/kernel/kerneltest"
)

var functionSizes = []int{1, 2, 2, 3, 4, 5, 9, 17, 30, 50}

func TestExpAndLogAgainstBigfloat(t *testing.T) {
	kerneltest.Run(t, func(t *testing.T, r *rand.Rand) {
		unit := big.NewFloat(1)
		for i := range 120 {
			n := functionSizes[i%len(functionSizes)]
			z, x := New(n), random(r, n, 8).Scale(-r.IntN(2)*r.IntN(120))
			exp := bigfloat.Exp(wide(n).Set(x.BigFloat()))
			requireRounded(t, "exp", exp, z.Exp(x))
			requireRounded(t, "expm1", wide(n).Sub(exp, unit), z.Expm1(x))
			sinh, cosh, inverse := New(n), New(n), wide(n).Quo(unit, exp)
			SinhCosh(sinh, cosh, x)
			requireRounded(t, "sinh", wide(n).Sub(exp, inverse), sinh.Scale(1))
			requireRounded(t, "cosh", wide(n).Add(exp, inverse), cosh.Scale(1))
			a := wide(2 * n).Set(x.Abs(x).BigFloat())
			if x.Cmp(one) != 0 {
				requireRounded(t, "log", bigfloat.Log(a), z.Log(x))
			}
			requireRounded(t, "log1p", bigfloat.Log(a.Add(a, unit)), z.Log1p(x))
		}
	})
}

// plainSinCos sums the two Taylor series with no reduction, at a precision that outlasts the cancellation.
func plainSinCos(x *big.Float, limbs int) (sin, cos *big.Float) {
	sums, term := [2]*big.Float{wide(limbs), wide(limbs)}, wide(limbs).SetInt64(1)
	for k := 0; k < 4 || term.MantExp(nil) > -64*limbs-256; k++ {
		sums[k%2].Add(sums[k%2], term)
		if term.Mul(term, x).Quo(term, big.NewFloat(float64(k+1))); k%2 == 1 {
			term.Neg(term)
		}
	}
	return sums[1], sums[0]
}

func TestCircularFunctionsAgainstTheirSeries(t *testing.T) {
	kerneltest.Run(t, func(t *testing.T, r *rand.Rand) {
		for i := range 200 {
			n := functionSizes[i%len(functionSizes)]
			sin, cos, x := New(n), New(n), random(r, n, 5).Scale(-r.IntN(2)*r.IntN(120))
			if i%7 == 0 {
				x.MulInt(x.SetPi(), 1+r.IntN(9)).Scale(-1)
			}
			wantSin, wantCos := plainSinCos(x.BigFloat(), 2*n)
			SinCos(sin, cos, x)
			requireRounded(t, "sin", wantSin, sin)
			requireRounded(t, "cos", wantCos, cos)
			if math.Abs(x.Float64()) < 3.1 {
				require.Zero(t, New(n).Atan2(New(n+2).SetBigFloat(wantSin), New(n+2).SetBigFloat(wantCos)).Cmp(x))
			}
		}
	})
}

func TestExtremeArguments(t *testing.T) {
	z, cos, ten22 := New(2), New(2), New(2).SetFloat64(1e22)
	SinCos(z, cos, ten22)
	require.Equal(t, -0.8522008497671888, z.Float64()) // Ng (1992)
	SinCos(z, cos, New(1).SetInt(1).Scale(1<<30))
	require.True(t, z.IsNaN())
	require.True(t, z.Exp(ten22).IsInf())
	require.True(t, z.Exp(z.SetInt(2e9)).IsInf())
	require.True(t, z.Exp(ten22.Negate()).IsZero())
	require.Equal(t, -1e9, z.Log(z.Exp(z.SetInt(-1e9))).Float64())
	require.Equal(t, -1.0, z.Expm1(ten22).Float64())
	tiny := New(2).SetInt(3).Scale(MinExp + 2)
	require.Zero(t, z.Expm1(tiny).Cmp(tiny))
	require.Zero(t, z.Log1p(tiny).Cmp(tiny))
	require.Zero(t, z.Exp(tiny).Cmp(one))
}

func TestFunctionsAtTwentyThousandBits(t *testing.T) {
	const n = 313
	x := New(n).SetRat(big.NewRat(7, 3))
	requireRounded(t, "exp", bigfloat.Exp(wide(n).Set(x.BigFloat())), New(n).Exp(x))
	requireRounded(t, "log", bigfloat.Log(wide(n).Set(x.BigFloat())), New(n).Log(x))
	sin, cos := New(n+1), New(n+1)
	SinCos(sin, cos, x)
	require.Zero(t, New(n).Atan2(sin, cos).Cmp(x))
}

func TestGammaAgainstClosedForms(t *testing.T) {
	for _, n := range []int{1, 2, 5, 40} {
		gamma := func(limbs int, a, b int64) Float { return New(limbs).Gamma(New(limbs + 1).SetRat(big.NewRat(a, b))) }
		root := wide(n).Sqrt(New(n + 2).SetPi().BigFloat())
		requireRounded(t, "gamma(1/2)", root, gamma(n, 1, 2))
		requireRounded(t, "gamma(-1/2)", root, gamma(n, -1, 2).Scale(-1).Negate())
		requireRounded(t, "gamma(-3/2)", wide(n).Quo(root, big.NewFloat(0.75)), gamma(n, -3, 2))
		requireRounded(t, "gamma(5001)", new(big.Float).SetInt(new(big.Int).MulRange(1, 5000)), gamma(n, 5001, 1))
		require.Equal(t, 24.0, gamma(n, 5, 1).Float64())
		require.True(t, gamma(n, -3, 1).IsNaN())
		product := wide(n).Quo(New(n+2).SetPi().BigFloat(), wide(n).Sqrt(big.NewFloat(0.75)))
		requireRounded(t, "gamma(1/3) gamma(2/3)", product, New(n).Mul(gamma(n+1, 1, 3), gamma(n+1, 2, 3)))
	}
}

func TestConstantsGrowConcurrently(t *testing.T) {
	fresh, got := constant{compute: pi.compute}, make([]Float, 16)
	var group sync.WaitGroup
	for i := range got {
		group.Go(func() { got[i] = fresh.round(New(1 + 20*i)) })
	}
	group.Wait()
	for _, x := range got { // the reference is Euler's formula; the constant uses Machin's
		n := x.Limbs() + 2
		requireRounded(t, "pi", New(n).Add(arcCotangent(2, -1, n), arcCotangent(3, -1, n)).Scale(2).BigFloat(), x)
	}
}
