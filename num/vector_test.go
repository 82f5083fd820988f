package num_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/kernel/kerneltest"
	"github.com/qmoments/qmoments/num"
)

// randomVector has entries whose exponents differ by up to twice spread, and some zeros after the first.
func randomVector(r *rand.Rand, p num.Precision, n, spread int, imaginary bool) num.Vector {
	v := p.Vector(n)
	draw := func() num.Number { return p.BigFloat(kerneltest.Float(r, (p.Bits()+63)/64, spread)) }
	for i := range n {
		switch {
		case i > 0 && r.IntN(8) == 0:
		case imaginary:
			v.Set(i, num.Complex(draw(), draw()))
		default:
			v.Set(i, draw())
		}
	}
	return v
}

// requireSum checks got against the sum of the terms, relative to the sum of their sizes.
func requireSum(t *testing.T, got num.Number, terms []num.Number) {
	t.Helper()
	p := got.Precision()
	gap, size, slack := p.Raised(128).Round(got), num.Bits(64).Int(0), 2.0
	for _, term := range terms {
		gap, size = gap.Sub(term), size.Add(num.Bits(64).Round(term).Abs())
	}
	if p == num.Float64() {
		slack = 6
	}
	if !(gap.Log2() <= size.Log2()-float64(p.Bits())+slack) {
		t.Fatalf("at %v bits, %d terms of size 2^%g leave an error of 2^%g", p, len(terms), size.Log2(), gap.Log2())
	}
}

// productTerms returns the terms of coefficient k of v w, to 128 more bits.
func productTerms(v, w num.Vector, k int) (terms []num.Number) {
	for i := max(0, k-w.Len()+1); i <= min(k, v.Len()-1); i++ {
		terms = append(terms, v.Precision().Raised(128).Round(v.At(i)).Mul(w.At(k-i)))
	}
	return terms
}

// eachCase covers every unrolled kernel and the looped ones, with entries of like and of wildly different sizes.
func eachCase(t *testing.T, test func(t *testing.T, v, w num.Vector)) {
	kerneltest.Run(t, func(t *testing.T, r *rand.Rand) {
		for _, limbs := range []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 16, 18, 19, 45} {
			for i, spread := range []int{0, 0, 30, 30, 200, 200, 3000, 3000} {
				p, n := num.Bits(64*limbs), 1+r.IntN(50)
				if limbs == 0 {
					p, spread = num.Float64(), min(spread, 3)
				}
				test(t, randomVector(r, p, n, spread, i%2 == 1), randomVector(r, p, n, spread, i%4 == 1))
			}
		}
	})
}

func TestConvolveKeepsEveryCoefficientAccurate(t *testing.T) {
	eachCase(t, func(t *testing.T, v, w num.Vector) {
		w = w.Slice(0, (3*w.Len()+3)/4)
		product := v.Convolve(w, 2*v.Len())
		for k := range product.Len() {
			requireSum(t, product.At(k), productTerms(v, w, k))
		}
	})
}

func TestDeconvolveSolvesItsRecurrence(t *testing.T) {
	eachCase(t, func(t *testing.T, v, w num.Vector) {
		quotient := v.Deconvolve(w)
		for k := range v.Len() {
			requireSum(t, v.At(k), productTerms(quotient, w, k))
		}
	})
}

func TestExpSeriesSolvesItsDifferentialEquation(t *testing.T) {
	eachCase(t, func(t *testing.T, v, _ num.Vector) {
		p := v.Precision()
		v.Set(0, p.Ratio(1, 3))
		exp, slope := v.ExpSeries(), v.Round(p.Raised(64))
		require.Equal(t, v.At(0).Exp(), exp.At(0))
		for k := range v.Len() {
			slope.Set(k, slope.At(k).MulInt(k))
			requireSum(t, exp.At(k).MulInt(k), productTerms(slope, exp, k))
		}
	})
}

func TestVectorArithmeticAgainstScalars(t *testing.T) {
	eachCase(t, func(t *testing.T, v, w num.Vector) {
		n, x, wide := v.Len(), w.At(0), v.Round(v.Precision().Raised(128))
		sum, difference, product, scaled, updated, doubled := v.Add(w), v.Sub(w), v.Mul(w), v.Scale(x), w.Clone(), v.Clone()
		updated.AddScaled(x, v)
		doubled.AddScaled(x, doubled)
		var entries []num.Number
		for i := range n {
			a, b := wide.At(i), w.At(i)
			entries = append(entries, a)
			requireSum(t, sum.At(i), []num.Number{a, b})
			requireSum(t, difference.At(i), []num.Number{a, b.Neg()})
			requireSum(t, product.At(i), []num.Number{a.Mul(b)})
			requireSum(t, scaled.At(i), []num.Number{a.Mul(x)})
			requireSum(t, updated.At(i), []num.Number{a.Mul(x), b})
			requireSum(t, doubled.At(i), []num.Number{a.Mul(x), a})
		}
		requireSum(t, v.Sum(), entries)
		requireSum(t, v.Dot(w.Reversed()), productTerms(v, w, n-1))
		if n > 1 {
			requireSum(t, v.Slice(0, 2).Polynomial(x), []num.Number{wide.At(0), wide.At(1).Mul(x)})
		}
	})
}

// Mantissas of all ones make the columns of the vector kernel as large as they get.
func TestLongSumsDoNotOverflow(t *testing.T) {
	kerneltest.Run(t, func(t *testing.T, _ *rand.Rand) {
		for _, c := range []struct{ bits, n int }{{1024, 9000}, {7040, 300}, {51000, 24}, {131072, 5}} {
			p := num.Bits(c.bits)
			x, v := p.Int(1).Sub(p.Int(1).Ldexp(-p.Bits())), p.Vector(c.n)
			for i := range c.n {
				v.Set(i, x)
			}
			requireSum(t, v.Dot(v.Neg()), []num.Number{x.Mul(x).MulInt(-c.n)})
		}
		p := num.Bits(192)
		v := p.Vector(1500)
		for i := range v.Len() {
			v.Set(i, p.Int(1).Sub(p.Int(1).Ldexp(-192)))
		}
		requireSum(t, v.Convolve(v, 1500).At(1499), productTerms(v, v, 1499))
	})
}

// The coefficients of exp(x) exp(x) fall through 600 orders of magnitude.
func TestFactorialDecayKeepsRelativeAccuracy(t *testing.T) {
	kerneltest.Run(t, func(t *testing.T, _ *rand.Rand) {
		const n = 300
		p := num.Bits(128)
		x := p.Vector(n)
		x.Set(1, p.Int(1))
		square, want := x.ExpSeries().Convolve(x.ExpSeries(), n), p.Raised(64).Int(1)
		for k := range n {
			require.Less(t, want.Sub(square.At(k)).Quo(want).Log2(), -120.0)
			want = want.MulInt(2).QuoInt(k + 1)
		}
	})
}

func TestIntegerSeriesStayExact(t *testing.T) {
	kerneltest.Run(t, func(t *testing.T, r *rand.Rand) {
		for _, p := range precisions {
			v, w := p.Vector(70), p.Vector(70)
			for i := 0; i < 70; i += 2 {
				v.Set(i, p.Int(r.IntN(19)-9))
				w.Set(i, p.Int(r.IntN(19)-9))
			}
			w.Set(0, p.Int(3))
			require.True(t, math.IsInf(v.Convolve(w, 70).Deconvolve(w).Sub(v).Log2(), -1))
		}
	})
}

func TestNonFiniteEntriesSpoilOnlyLaterCoefficients(t *testing.T) {
	kerneltest.Run(t, func(t *testing.T, r *rand.Rand) {
		for _, p := range precisions {
			v, w := randomVector(r, p, 60, 1, false), randomVector(r, p, 60, 1, false)
			w.Set(40, p.Inf())
			for _, z := range []num.Vector{v.Convolve(w, 60), v.Deconvolve(w), w.Deconvolve(v), w.ExpSeries()} {
				require.True(t, z.Slice(0, 40).IsFinite())
				require.False(t, z.At(40).IsFinite())
				require.False(t, z.IsFinite())
			}
			require.False(t, v.Deconvolve(p.Vector(3)).IsFinite())
		}
	})
}

func TestViewsShareStorageAlsoWhenItTurnsComplex(t *testing.T) {
	for _, p := range precisions {
		v := num.VectorOf(p.Int(1), p.Int(2), p.Int(3))
		view, clone, x := v.Slice(1, 3), v.Clone(), v.At(2)
		view.Set(1, p.I())
		v.Slice(0, 1).Copy(num.VectorOf(num.Bits(640).Int(7)))
		require.Equal(t, "[7 2 (0+1i)] [1 2 3] 3", v.String()+" "+clone.String()+" "+x.String())
		require.True(t, v.At(0).IsReal())
		require.Equal(t, "(7+1i)", v.Polynomial(p.I()).String())
		require.Panics(t, func() { view.At(2) })
		require.Panics(t, func() { view.Add(v) })
	}
}

func TestEmptyVectors(t *testing.T) {
	for _, p := range precisions {
		v := p.Vector(0)
		require.Equal(t, p.Int(0), v.Dot(v))
		require.Equal(t, p.Int(0), v.Sum())
		require.Equal(t, "[0 0]", v.Convolve(v, 2).String())
		require.Zero(t, v.Add(v).Scale(p.I()).Deconvolve(v).ExpSeries().Reversed().Len())
		require.True(t, v.IsFinite())
	}
}

// Long series with steadily falling terms go through exact transforms, on the paths where those are faster.
func TestLongSeriesKeepEveryCoefficientAccurate(t *testing.T) {
	kerneltest.Run(t, func(t *testing.T, r *rand.Rand) {
		const n = 500
		p := num.Bits(3000)
		v, w := randomVector(r, p, n, 20, false), randomVector(r, p, n, 20, false)
		for k := range n {
			v.Set(k, v.At(k).Ldexp(-7*k-k*k/n))
			w.Set(k, w.At(k).Ldexp(-7*k))
		}
		w.Set(0, p.Int(3).Ldexp(30))
		product, quotient, short := v.Convolve(w, n), v.Deconvolve(w), v.Deconvolve(w.Slice(0, n/3))
		original := v.Clone()
		v.Set(0, p.Int(0))
		exp, slope := v.Scale(p.Int(1).Ldexp(-30)).ExpSeries(), v.Round(p.Raised(64))
		for k := range n {
			slope.Set(k, slope.At(k).MulInt(k).Ldexp(-30))
		}
		for k := 1; k < n; k += 83 {
			requireSum(t, v.At(k), productTerms(quotient, w, k))
			requireSum(t, v.At(k), productTerms(short, w.Slice(0, n/3), k))
			requireSum(t, exp.At(k).MulInt(k), productTerms(slope, exp, k))
			requireSum(t, product.At(k), productTerms(original, w, k))
		}
	})
}
