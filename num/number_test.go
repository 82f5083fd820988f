package num_test

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/num"
)

var precisions = []num.Precision{num.Float64(), num.Bits(64), num.Bits(128), num.Bits(256), num.Bits(1024)}

var functions = map[string]struct {
	ours     func(num.Number) num.Number
	standard func(complex128) complex128
}{
	"inv":   {num.Number.Inv, func(z complex128) complex128 { return 1 / z }},
	"sqrt":  {num.Number.Sqrt, cmplx.Sqrt},
	"exp":   {num.Number.Exp, cmplx.Exp},
	"expm1": {num.Number.Expm1, func(z complex128) complex128 { return cmplx.Exp(z) - 1 }},
	"log":   {num.Number.Log, cmplx.Log},
	"log1p": {num.Number.Log1p, func(z complex128) complex128 { return cmplx.Log(1 + z) }},
	"sin":   {num.Number.Sin, cmplx.Sin},
	"cos":   {num.Number.Cos, cmplx.Cos},
	"sinh":  {num.Number.Sinh, cmplx.Sinh},
	"cosh":  {num.Number.Cosh, cmplx.Cosh},
	"abs":   {num.Number.Abs, func(z complex128) complex128 { return complex(cmplx.Abs(z), 0) }},
	"arg":   {num.Number.Arg, func(z complex128) complex128 { return complex(cmplx.Phase(z), 0) }},
	"pow": {
		func(x num.Number) num.Number { return x.Pow(num.Float64().Float(0.3)) },
		func(z complex128) complex128 { return cmplx.Pow(z, 0.3) },
	},
	"half pow": {
		func(x num.Number) num.Number { return x.Pow(num.Float64().Float(-1.5)) },
		func(z complex128) complex128 { return cmplx.Pow(z, -1.5) },
	},
	"int pow": {
		func(x num.Number) num.Number { return x.PowInt(-11) },
		func(z complex128) complex128 { return cmplx.Pow(z, -11) },
	},
}

func TestFunctionsAgainstMathCmplx(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for name, f := range functions {
		for i := range 300 {
			z := complex(2*r.NormFloat64(), 2*r.NormFloat64()*float64(i%3)+0)
			want, got := f.standard(z), f.ours(precisions[i%5].Complex(z)).Complex128()
			require.LessOrEqual(t, cmplx.Abs(got-want), 1e-13*cmplx.Abs(want)+1e-15, "%s%v", name, z)
		}
	}
}

// The points crowd 0, 1 and -1, where careless formulas cancel.
func TestFunctionsKeepTheirRelativeAccuracy(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for name, f := range functions {
		for i := range 300 {
			p := precisions[i%5]
			x := p.Complex(complex(r.NormFloat64(), r.NormFloat64())).QuoInt(3).Ldexp(2 - r.IntN(2)*r.IntN(70)).AddInt(i%3 - 1)
			want := f.ours(p.Raised(256).Round(x))
			require.Less(t, want.Sub(f.ours(x)).Log2(), want.Log2()-float64(p.Bits())+6, "%s(%v)", name, x)
		}
	}
}

func TestExactResults(t *testing.T) {
	for _, p := range precisions {
		zero, one, x := p.Int(0), p.Int(1), num.Complex(p.Ratio(1, 7), p.Ratio(-5, 3))
		for want, results := range map[string][]num.Number{
			"0":       {x.Sub(x), one.Log(), zero.Expm1(), zero.Log1p(), zero.Sin(), zero.Sinh(), zero.Pow(x), x.Mul(x.Conj()).Im(), one.Arg()},
			"1":       {x.Quo(x), zero.Exp(), zero.Cos(), zero.Cosh(), one.Pow(x), x.Pow(zero), p.RootOfUnity(-7, 7), p.Int(2).Gamma()},
			"-1":      {p.I().Mul(p.I()), p.RootOfUnity(3, 6), p.Ratio(-1, 9).Floor()},
			"(0+1i)":  {one.Neg().Sqrt(), p.RootOfUnity(1, 4), p.Complex(complex(-1, math.Copysign(0, -1))).Sqrt()},
			"5":       {p.Complex(3 + 4i).Abs(), p.Int(25).Sqrt(), p.Int(35).QuoInt(7), p.Rat(big.NewRat(15, 3))},
			"(2-1i)":  {p.Complex(3 - 4i).Sqrt(), p.Int(5).Quo(p.Complex(2 + 1i))},
			"0.03125": {p.Int(2).PowInt(-5), p.Int(4).Pow(p.Ratio(-5, 2)), one.Ldexp(-5)},
			"+Inf":    {one.Quo(zero), zero.Neg().Inv(), zero.Log().Neg(), p.Float(1e300).Exp(), zero.PowInt(-2)},
			"NaN":     {zero.Quo(zero), p.Inf().Sub(p.Inf()), p.Inf().Sin(), x.Gamma(), p.NaN().Sqrt(), p.NaN().Log()},
		} {
			for i, got := range results {
				require.Equal(t, want, got.String(), "result %d at %v", i, p)
				require.Equal(t, p, got.Precision())
			}
		}
	}
}

func TestRootsOfUnityAgainstExp(t *testing.T) {
	for _, p := range precisions {
		wide := p.Raised(64)
		for k := -30; k < 30; k++ {
			want := wide.Pi().MulInt(2 * k).QuoInt(24).Mul(wide.I()).Exp()
			require.Less(t, want.Sub(p.RootOfUnity(k, 24)).Log2(), float64(2-p.Bits()))
			require.True(t, p.RootOfUnity(k, 24).Conj().Sub(p.RootOfUnity(-k, 24)).IsZero())
		}
	}
}

func TestOperandsTakeThePrecisionOfTheReceiver(t *testing.T) {
	for _, p := range precisions {
		for _, q := range precisions {
			x, y := p.Int(6), q.Complex(1+1i)
			require.Equal(t, p.Complex(7+1i), x.Add(y))
			require.Equal(t, p.Complex(5-1i), x.Sub(y))
			require.Equal(t, p.Complex(6+6i), x.Mul(y))
			require.Equal(t, p.Complex(3-3i), x.Quo(y))
			require.Equal(t, 1, x.Cmp(y))
		}
	}
	require.Equal(t, -1, num.Float64().Int(1).Cmp(num.Bits(128).Float(1e-30).AddInt(1)))
}

func TestNumbersBeyondFloat64(t *testing.T) {
	p := num.Bits(64)
	x := p.Complex(3 + 4i).Ldexp(-2e9)
	require.InDelta(t, math.Log2(5)-2e9, x.Log2(), 1e-6)
	require.Equal(t, p.Int(5).Ldexp(-2e9), x.Abs())
	require.Equal(t, p.Int(1), x.Quo(x))
	require.Equal(t, "1.24953427192101328e-434294482", p.Int(-1e9).Exp().String()) // mpmath
	huge := new(big.Int).Exp(big.NewInt(10), big.NewInt(400), nil)
	require.Equal(t, 1.0, num.Float64().Rat(new(big.Rat).SetFrac(new(big.Int).Add(huge, big.NewInt(1)), huge)).Float64())
}

func TestParsePrecision(t *testing.T) {
	for text, bits := range map[string]int{"float64": 53, "Float64": 53, "1": 64, "128": 128, "129": 192} {
		p, err := num.ParsePrecision(text)
		require.NoError(t, err)
		require.Equal(t, bits, p.Bits())
	}
	for text, cause := range map[string]string{"": "bits", "0": "positive", "quad": "float64", "99999999999999999999": "limit"} {
		_, err := num.ParsePrecision(text)
		require.ErrorContains(t, err, cause)
	}
}

func BenchmarkNumber(b *testing.B) {
	for _, p := range []num.Precision{num.Float64(), num.Bits(128), num.Bits(256), num.Bits(1024), num.Bits(20000)} {
		root, third := p.Int(2).Sqrt(), big.NewRat(1, 3)
		run := func(name string, x num.Number, f func(num.Number) num.Number) {
			b.Run(p.String()+"/"+name, func(b *testing.B) {
				for b.Loop() {
					f(x)
				}
			})
		}
		run("rat", root, func(num.Number) num.Number { return p.Rat(third) })
		for i, x := range []num.Number{root, num.Complex(root, p.Pi())} {
			kind, y := [...]string{"real/", "complex/"}[i], x.Exp()
			run(kind+"add", x, y.Add)
			run(kind+"mul", x, y.Mul)
			run(kind+"quo", x, y.Quo)
			for _, name := range []string{"sqrt", "exp", "log", "sin", "pow"} {
				run(kind+name, x, functions[name].ours)
			}
		}
	}
}
