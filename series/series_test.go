package series_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// A sampler draws well-conditioned random data of one precision, real or complex.
type sampler struct {
	*rand.Rand
	p       num.Precision
	complex bool
}

func eachSampler(t *testing.T, test func(*testing.T, sampler)) {
	for _, p := range []num.Precision{num.Float64(), num.Bits(128), num.Bits(700)} {
		for _, isComplex := range []bool{false, true} {
			t.Run(fmt.Sprintf("%v/complex=%v", p, isComplex), func(t *testing.T) {
				test(t, sampler{rand.New(rand.NewPCG(1, 2)), p, isComplex})
			})
		}
	}
}

func (r sampler) number() num.Number {
	if r.complex {
		return r.p.Complex(complex(r.Float64()-0.5, r.Float64()-0.5))
	}
	return r.p.Float(r.Float64() - 0.5)
}

// series returns a polynomial near 1 + u/2 with no zero in the unit disc.
func (r sampler) series(degree, order int) series.Series {
	coefs := r.p.Vector(order + 1)
	for k := range min(degree, order) + 1 {
		coefs.Set(k, r.number().Ldexp(-k-2))
	}
	return series.New(coefs).Add(series.Variable(r.p.Int(2), order).Scale(r.p.Ratio(1, 2)))
}

// near asserts equal orders, and terms that agree to all but 20 bits of the largest or of 1.
func near(t *testing.T, want, got series.Series, what string) {
	t.Helper()
	require.NoError(t, got.Err(), what)
	require.Equal(t, want.Order(), got.Order(), what)
	gap := want.Coefs().Sub(got.Coefs()).Log2() - max(0, want.Coefs().Log2())
	assert.Less(t, gap, float64(20-got.Precision().Bits()), what)
}

func TestIdentities(t *testing.T) {
	eachSampler(t, func(t *testing.T, r sampler) {
		for _, size := range [][2]int{{0, 0}, {1, 1}, {1, 30}, {2, 30}, {9, 30}, {30, 30}} {
			a, b := r.series(size[0], size[1]), r.series(5, size[1])
			one, x := a.Constant(r.p.Int(1)), r.number()
			near(t, a, a.Add(b).Sub(b), "sum")
			near(t, a.Neg(), b.Sub(a).Sub(b), "difference")
			near(t, a, a.Mul(b).Div(b), "quotient")
			near(t, one, a.Inv().Mul(a), "inverse")
			near(t, a, a.Log().Exp(), "exp of log")
			near(t, a, a.Exp().Log(), "log of exp")
			near(t, a, a.Expm1().Log1p(), "log1p of expm1")
			near(t, a.Expm1(), a.Exprel().Mul(a), "exprel")
			near(t, a, a.Sqrt().PowInt(2), "sqrt")
			near(t, a.Log().Scale(x).Exp(), a.Pow(x), "power")
			near(t, one, a.PowInt(-3).Mul(a).Mul(a).Mul(a), "negative power")
			near(t, a.Mul(a).Mul(a).Mul(a).Mul(a), a.PowInt(5), "positive power")
			near(t, a.Scale(r.p.I()).Exp(), a.Cos().Add(a.Sin().Scale(r.p.I())), "Euler")
			near(t, a.Neg().Exp(), a.Cosh().Sub(a.Sinh()), "hyperbolic")
			near(t, a, a.Integral().Derivative(), "integral")
			near(t, a.Sin(), series.Variable(a.Value(), a.Order()).Sin().Compose(a), "composition")
			near(t, a.Mul(a).Scale(x).Add(a).Plus(x), series.Polynomial(num.VectorOf(x, one.Value(), x), a), "polynomial")
			assert.Equal(t, !r.complex, a.Sqrt().Sin().Log().Coefs().IsReal())
		}
	})
}

func TestRevertGivesTheTreeFunction(t *testing.T) {
	// The inverse of x e^-x has the terms n^(n-1)/n!.
	p := num.Bits(192)
	for _, order := range []int{1, 2, 9, 50} {
		x := series.Variable(p.Int(0), order)
		tree := x.Mul(x.Neg().Exp()).Revert()
		require.Equal(t, order, tree.Order())
		for n := 1; n <= order; n++ {
			want := p.Int(n).PowInt(n - 1).Quo(p.Int(n + 1).Gamma())
			assert.Less(t, tree.Coef(n).Quo(want).AddInt(-1).Log2(), -170.0, n)
		}
	}
}

func TestTermsOfVeryDifferentSizesKeepTheirAccuracy(t *testing.T) {
	// e^(ax) e^(bx) has the terms (a + b)^k/k!, which here fall by 10^-30 each.
	p := num.Bits(128)
	a := p.Int(10).PowInt(-30)
	x := series.Variable(p.Int(0), 200)
	got, want := x.Scale(a).Exp().Mul(x.Scale(a.MulInt(2)).Exp()), x.Scale(a.MulInt(3)).Exp()
	for k := range 201 {
		assert.Less(t, got.Coef(k).Quo(want.Coef(k)).AddInt(-1).Log2(), -110.0, k)
	}
}

func TestExprelKeepsEveryTerm(t *testing.T) {
	p, ample := num.Bits(128), num.Bits(8000)
	for _, at := range []complex128{1e-30, -0.7, 1, -12.5, 25, 7i, -200} {
		x := series.Variable(ample.Complex(at), 40)
		got, want := x.Round(p).Exprel(), x.Expm1().Div(x)
		for k := range 41 {
			assert.Less(t, want.Coef(k).Quo(got.Coef(k)).AddInt(-1).Log2(), -112.0, "%v, term %d", at, k)
		}
	}
	x := series.Variable(p.Int(0), 9)
	near(t, x.Extend(1).Expm1().ShiftDown(1), x.Exprel(), "at 0")
}

func TestSingularitiesAreNamed(t *testing.T) {
	p := num.Float64()
	x := series.Variable(p.Int(0), 4)
	broken := errors.New("broken")
	for name, c := range map[string]struct {
		s    series.Series
		want error
	}{
		"1/x":        {x.Inv(), series.ErrPole},
		"x/x^2":      {x.Div(x.Mul(x)), series.ErrPole},
		"x^-2":       {x.PowInt(-2), series.ErrPole},
		"log":        {x.Log(), series.ErrBranchPoint},
		"log1p":      {x.Plus(p.Int(-1)).Log1p(), series.ErrBranchPoint},
		"sqrt":       {x.Sqrt(), series.ErrBranchPoint},
		"revert":     {x.Mul(x).Revert(), series.ErrBranchPoint},
		"0/0":        {x.PowInt(5).Div(x.PowInt(5)), series.ErrIndeterminate},
		"zero value": {series.Series{}.Exp().Add(x), series.ErrIndeterminate},
		"sticky":     {x.Mul(series.Failed(broken)).Sin().Sqrt().Exprel().Revert().Compose(x).Neg().Extend(2), broken},
	} {
		assert.ErrorIs(t, c.s.Err(), c.want, name)
		assert.Equal(t, -1, c.s.Order(), name)
		assert.False(t, c.s.Value().IsFinite(), name)
	}
}

func TestTaylorMakesUpForCancellation(t *testing.T) {
	p := num.Bits(128)
	deep := func(x series.Series) series.Series { return x.Sin().PowInt(40).Div(x.PowInt(40)) }
	x := series.Variable(p.Int(0), 7)
	near(t, x.Sin().ShiftDown(1).PowInt(40), series.Taylor(deep, p.Int(0), 6), "depth 40")

	short := func(x series.Series) series.Series { return x.Exp().Truncate(2) }
	assert.Equal(t, 2, series.Taylor(short, p.Int(0), 6).Order())

	never := func(x series.Series) series.Series { return x.Scale(p.Int(0)).Div(x.Scale(p.Int(0))) }
	assert.ErrorIs(t, series.Taylor(never, p.Int(0), 6).Err(), series.ErrIndeterminate)
}

func TestSeriesShareNoStorageWithTheCaller(t *testing.T) {
	p := num.Float64()
	v := num.VectorOf(p.Int(1), p.Int(2), p.Int(3))
	s := series.New(v)
	v.Set(1, p.Int(9))
	s.Coefs().Set(2, p.Int(9))
	s.Plus(p.I())
	assert.Equal(t, "1 + 2 u + 3 u^2 + O(u^3)", s.String())
}
