package formula_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/formula"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

var params = map[string]num.Exact{
	"rho": num.MustDecimal("0.9"), "arrival-rate": num.Int(3), "Ab": num.Int(1), "aB": num.Int(2),
	"root2": num.Int(2).Apply(num.Number.Sqrt),
}

func parse(t *testing.T, text string) *formula.Formula {
	t.Helper()
	f, err := formula.Parse(text)
	require.NoError(t, err, text)
	return f
}

func exact(text string) (num.Exact, error) {
	f, err := formula.Parse(text)
	if err != nil {
		return num.Exact{}, err
	}
	return f.Exact(params)
}

func TestRationalsAreExact(t *testing.T) {
	for text, want := range map[string]string{
		"0.1 + 0.2": "3/10", "-2^2": "-4", "2^3^2": "512", "2**-1": "1/2", "1 - 2 - 3": "-4", "8/4/2": "1", "2^-1^2": "1/2",
		"1E-3": "1/1000", "−1e−1 × .5": "-1/20", "4^(1/2)": "2", "(8/27)^(-2/3)": "9/4", "(-2)^-3": "-1/8", "0^0": "1",
		"SQRT(0.25) + exp(0) + log(1) + sin(0)": "3/2", "1 - RHO + rho*1": "1", "Arrival_Rate*aB": "6",
		"(1 + 1e-200 - 1)*1e200": "1", "root2^2 - 2": "0", "sin(pi)": "0", "exp(i*pi) + 1": "0", "(-1)^(10^30)": "1",
		"sqrt(root2*root2 - 2)": "0", "1^1e300": "1",
	} {
		x, err := exact(text)
		require.NoError(t, err, text)
		r, ok := x.Rat()
		require.True(t, ok, text)
		assert.Equal(t, want, r.RatString(), text)
	}
}

// nearly asserts that two numbers agree to all but a quarter of the bits of the second.
func nearly(t *testing.T, want, got num.Number, what string) {
	t.Helper()
	size := want.Log2()
	if want.IsZero() {
		size = 0
	}
	assert.Less(t, want.Sub(got).Log2()-size, 4-0.75*float64(got.Precision().Bits()), "%s: %v, not %v", what, got, want)
}

func TestIrrationalsKeepTheirRelativeAccuracy(t *testing.T) {
	p := num.Bits(256)
	for text, want := range map[string]num.Number{
		"exp(-1000) + 1 - 1":                 p.Int(-1000).Exp(),
		"1 + (exp(-1000) + 1 - 1)*exp(1000)": p.Int(2),
		"(1 - cos(1e-200))*1e400":            p.Ratio(1, 2),
		"log(1 + pi*1e-300)*1e300":           p.Pi(),
		"sin(pi + 1e-100)*1e100":             p.Int(-1),
		"i^i":                                p.Pi().QuoInt(-2).Exp(),
		"sqrt(exp(i*pi))/i":                  p.Int(1),
		"log(exp(-i*pi))/i":                  p.Pi(),
		"(1 + 1e-90)^1e90":                   p.Int(1).Exp(),
		"root2^root2^2":                      p.Int(2),
		"(sqrt(2 + 1e-500) - root2)*1e500*4": p.Int(2).Sqrt(),
	} {
		x, err := exact(text)
		require.NoError(t, err, text)
		nearly(t, want, x.At(p), text)
		assert.True(t, x.At(p).IsReal(), text)
	}
}

func TestAChainOfIrrationalParametersStaysCheap(t *testing.T) {
	// x = sqrt(2 + x) converges to 2; a precision that doubled at each link would never finish.
	x, link := num.Int(0), parse(t, "sqrt(2 + x)")
	for range 40 {
		var err error
		x, err = link.Exact(map[string]num.Exact{"x": x})
		require.NoError(t, err)
	}
	p := num.Bits(256)
	nearly(t, p.Pi().Ldexp(-41).Cos().MulInt(2), x.At(p), "nested roots")
}

func TestErrorsNameThePlaceAndTheCause(t *testing.T) {
	for _, c := range []struct {
		text   string
		offset int
		says   string
	}{
		{" ", 0, "empty"}, {"1 +", 3, "ends too early"}, {"(1 + 2", 0, "never closed"}, {"1)", 1, `no "("`},
		{"2 rho", 2, "needs a *"}, {"0,5", 1, "decimal comma"}, {"1 + * 2", 4, "unexpected"}, {"1 $ 2", 2, "operators"},
		{"epx(1)", 0, "exp"}, {"ln(2)", 0, "log"}, {"exp 1", 4, "brackets"}, {"1 + rh0", 4, "rho"}, {"ab", 0, "Ab or aB"},
		{"1/(rho - 0.9)", 1, "division by zero"}, {"1/(root2^2 - 2)", 1, "division by zero"}, {"0^-1", 1, "division by zero"},
		{"log(0)", 0, "logarithm of 0"}, {"log(sin(pi))", 0, "logarithm of 0"}, {"sqrt(-1)", 0, "not a real"}, {"1 + 1e-300*i", 0, "not a real"},
		{"9^9^9^9", 3, "limit"}, {"1e99999", 0, "limit"}, {"exp(1e9)", 0, "limit"}, {"exp(-1e30)", 0, "limit"}, {"exp(1e30)", 0, "limit"},
		{"pi^pi^pi^pi^pi", 5, "limit"}, {"1e9999*1e9999", 6, "limit"},
		{strings.Repeat("(", 300), 201, "limit"}, {strings.Repeat("-", 300), 201, "limit"}, {strings.Repeat("1+", 30000), 0, "limit"},
	} {
		_, err := exact(c.text)
		var fault *formula.Error
		require.ErrorAs(t, err, &fault, c.text)
		assert.Contains(t, fault.Message, c.says, c.text)
		assert.Equal(t, c.offset, fault.Offset, c.text)
	}
}

func TestTheCaretCountsCharacters(t *testing.T) {
	_, err := formula.Parse("π\t− \x1b")
	assert.True(t, strings.HasSuffix(err.Error(), "\n  π − ?\n      ^"), err.Error())
}

func expand(t *testing.T, text, at string, p num.Precision, order int) ([]num.Estimate, error) {
	e, err := parse(t, text).Expand("x", parse(t, at), params)
	if err != nil {
		return nil, err
	}
	return e.Coefficients(context.Background(), p, order)
}

func TestRemovableSingularities(t *testing.T) {
	for _, c := range []struct{ text, at, want string }{
		{"x/(exp(x) - 1)", "0", "1 -1/2 1/12 0 -1/720"},
		{"(exp(-x) - 1 + x)/x^2", "0", "1/2 -1/6 1/24"},
		{"(1 - x^5)/(1 - x)", "1", "5 10 10 5 1 0"},
		{"(sqrt(x) - sqrt(2))/(x - 2)", "2", "root2/4 -root2/32"},
		{"(x^2 - 0.01)/(x - 0.1)", "0.1", "0.2 1 0"},
		{"sin(x)/(x - pi)", "pi", "-1 0 1/6"},
		{"(x^2 + 1)/(x - i)/i", "i", "2"},
		{"1/x - 1/(exp(x) - 1)", "0", "1/2 -1/12 0 1/720"},
		{"1/sin(x)^2 - x^-2", "0", "1/3 0 1/15"},
		{"(sin(sinh(x)) - sinh(sin(x)))/x^7", "0", "-1/45 0"},
		{"(exp(x^300) - 1)/x^300", "0", "1 0 0"},
		{"sin(x)^2000/x^2000", "0", "1 0 -1000/3"},
		{"(sin(x + 1)^2 + cos(x + 1)^2 - 1)/x^5", "0", "0 0 0"},
		{"(1 - rho)*x/(x - rho + rho*(1 + x/2.5)^-2.5)", "0", "1 -6.3"},
		{"1/(x + 1e-200)", "0", "1e200 -1e400"},
		{"1/((1 + 1e-200 + x) - 1)", "0", "1e200 -1e400"},
		{"x/(exp(-1000 + x) + 1 - 1)", "0", "0 exp(1000)"},
		{"(1 + x)^(1/x)", "0", "exp(1) -exp(1)/2 11*exp(1)/24"},
		{"sinh(sqrt(x))/sqrt(x)", "0", "1 1/6 1/120"},
		{"cos(sqrt(x^2))", "0", "1 0 -1/2"},
		{"0*x + x^0", "0", "1 0"},
	} {
		want := strings.Fields(c.want)
		for _, p := range []num.Precision{num.Bits(64), num.Bits(256)} {
			coefs, err := expand(t, c.text, c.at, p, len(want)-1)
			require.NoError(t, err, c.text)
			for k, text := range want {
				x, err := exact(text)
				require.NoError(t, err)
				nearly(t, x.At(p), coefs[k].Value, c.text)
			}
		}
	}
}

func TestZeroCoefficientsAreExact(t *testing.T) {
	for text, want := range map[string]string{
		"x/(exp(x) - 1)": "xxx0x0x0", "sin(x)/cos(x)": "0x0x0x0x", "log((1 + x)/(1 - x))*pi": "0x0x0x0x", "(2 + x^3)^0.3": "x00x00x0",
		"cosh(x + 1) + sinh(x + 1) - exp(x + 1) + x^2": "00x00000", "(x + 3)^4/(x + 3)^2": "xxx00000", "x^-2*sin(x^2)": "x000x000",
		"exp(1e-300*x) + exp(x) - exp(x)": "xxxxxxxx", "exp(x + 1) - exp(x + 1 + 1e-300)": "xxxxxxxx", "sin(x + 1) - cos(x + 1)": "xxxxxxxx",
	} {
		coefs, err := expand(t, text, "0", num.Bits(64), 7)
		require.NoError(t, err, text)
		got := []byte("xxxxxxxx")
		for k, c := range coefs {
			if c.Exact && c.Value.IsZero() {
				got[k] = '0'
			}
		}
		assert.Equal(t, want, string(got), text)
	}
}

func TestSingularitiesAreNamed(t *testing.T) {
	for text, says := range map[string]string{
		"1/x": "pole", "sin(x)/x^2": "pole", "1/x - 1/sin(x) + 1e-200/x": "pole", "1/(sqrt(x + 2) - root2)": "pole",
		"sqrt(x)": "branch point", "x^20.5": "branch point", "log(x)": "branch point", "x*log(x)": "branch point", "x^x": "branch point",
		"x^pi": "branch point", "sqrt(x^2)": "branch point", "1/sqrt(x)": "branch point", "1 + x^0.123": "branch point",
		"exp(1/x)": "essential", "1/(x - x)": "division by zero", "exp(-1e30 + x)": "limit", "x^1e12": "limit",
	} {
		_, err := expand(t, text, "0", num.Bits(128), 3)
		var fault *formula.Error
		require.ErrorAs(t, err, &fault, text)
		assert.Contains(t, fault.Message, says, text)
	}
}

func bind(t *testing.T, text string) *formula.Function {
	t.Helper()
	f, err := parse(t, text).Bind("s", params)
	require.NoError(t, err, text)
	return f
}

func TestEvalOnAndNearARemovableSingularity(t *testing.T) {
	f := bind(t, "(exp(s - 1) - 1)/(s - 1)")
	for _, p := range []num.Precision{num.Float64(), num.Bits(192)} {
		u := series.Variable(p.Int(0), 6)
		for _, x := range []series.Series{
			u.Truncate(0), u, u.Mul(u), u.Sin().Scale(p.I()), u.Constant(p.Int(0)), u.Plus(p.Int(2)),
			series.Constant(p.Int(1).Ldexp(-45), 0), series.Constant(p.Complex(1i).Ldexp(-900), 0),
		} {
			got, want := f.Eval(x.Plus(p.Int(1))), x.Exprel()
			require.Equal(t, x.Order(), got.Order())
			for k := range x.Order() + 1 {
				nearly(t, want.Coef(k), got.Coef(k), x.String())
			}
		}
	}
}

func TestEvalAtSingularities(t *testing.T) {
	p := num.Bits(128)
	s := series.Variable(p.Int(0), 5)
	assert.Equal(t, "1 + O(u)", bind(t, "exp(-sqrt(s))").Eval(s).String())
	assert.Equal(t, "1 - 1 u + O(u^2)", bind(t, "1/(1 + s + s^1.5)").Eval(s).String())
	assert.Equal(t, 5, bind(t, "1/cosh(sqrt(2*s))").Eval(s).Order())
	assert.ErrorIs(t, bind(t, "1/(1 - exp(s))").Eval(s).Err(), series.ErrPole)
	far := series.Constant(p.Int(1).Ldexp(100), 0)
	assert.Equal(t, "0.25 + O(u)", bind(t, "1/4 + 3/4*exp(-s)").Eval(far).String())
	assert.False(t, bind(t, "exp(s)").Eval(far).Value().IsFinite())
}

func TestDelays(t *testing.T) {
	p := num.Bits(128)
	s := series.Variable(p.Complex(0.3+2i), 1)
	for text, want := range map[string]string{
		"1/(1 + s)": "0", "exp(1 - sqrt(1 + 2*s))": "0", "exp(-s/(1 + s))": "0", "exp(-rho*s)": "0.9", "2^-s": "0.69314718055994530942",
		"(exp(-s) - exp(-3*s))/(2*s)": "1 3", "((1 + exp(-s/2))/2)^3": "0 0.5 1 1.5", "1/exp(2*(s + sqrt(s)))": "2",
		"exp(-2*s)*sinh(s)/s": "1 3", "1/(2 - exp(-s))": "", "exp(exp(-s) - 1)": "", "exp(-s^2/(1 + s))": "", "exp(s)": "",
	} {
		f := bind(t, text)
		terms, ok := f.Delays()
		require.Equal(t, want != "", ok, text)
		var delays []string
		sum := s.Constant(p.Int(0))
		for _, term := range terms {
			delays = append(delays, term.Delay.String())
			sum = sum.Add(s.Scale(term.Delay.At(p).Neg()).Exp().Mul(term.Factor(s)))
		}
		if assert.Equal(t, want, strings.Join(delays, " "), text); ok {
			nearly(t, f.Eval(s).Coef(1), sum.Coef(1), text)
		}
	}
}

func TestRational(t *testing.T) {
	for text, want := range map[string]string{
		"s*(1 + s)^3/8": "[0 1 3 3 1] [8]", "1/(2 - s) + 1/(2 - s)": "[2] [2 -1]", "(1 + s^2)^-2 - s": "[1 -1 0 -2 0 -1] [1 0 2 0 1]",
		"-(s + s^2 - s^2)": "[0 -1] [1]", "s - s": "[0] [1]", "exp(s)": "", "sqrt(s)": "", "s^s": "", "s^9999": "", "i*s": "", "1/(s - s)": "",
	} {
		top, bottom, ok := bind(t, text).Rational()
		if require.Equal(t, want != "", ok, text); ok {
			assert.Equal(t, want, fmt.Sprint(top, bottom), text)
		}
	}
}

// FuzzFormula checks that any text gives a value or an error with a place, and never a panic.
func FuzzFormula(f *testing.F) {
	for _, seed := range []string{"x/(exp(x) - 1)", "sqrt(x)^2**-1.5e1", "cosh(i*pi)^x/log(1 + x)", "(1 − rho)/sin(x - 1)", "9^9^9", "0^x"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		check := func(err error) bool {
			var fault *formula.Error
			if err != nil && !errors.Is(err, num.ErrPrecision) {
				require.ErrorAs(t, err, &fault)
				require.Contains(t, fault.Error(), "^")
			}
			return err == nil
		}
		parsed, err := formula.Parse(text)
		if !check(err) {
			return
		}
		if x, err := parsed.Exact(params); check(err) {
			require.True(t, x.At(num.Bits(64)).IsFinite())
		}
		if function, err := parsed.Bind("x", params); check(err) {
			_, err = expand(t, text, "0", num.Bits(64), 3)
			check(err)
			function.Delays()
			function.Rational()
			for at := range 2 {
				check(function.Eval(series.Variable(num.Float64().Int(at), 2)).Err())
			}
		}
	})
}
