package num

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/internal/mp"
)

// Precision selects the arithmetic: float64, or binary floating point of any length. It is comparable, and its zero
// value is float64.
type Precision struct{ limbs int }

// Float64 returns the precision of the hardware.
func Float64() Precision { return Precision{} }

// Bits returns the least big precision with at least n bits of mantissa: a multiple of 64.
func Bits(n int) Precision { return Precision{max(1, (n+63)/64)} }

// ParsePrecision reads "float64" or a number of bits.
func ParsePrecision(text string) (Precision, error) {
	word := strings.ToLower(strings.TrimSpace(text))
	if word == "float64" {
		return Float64(), nil
	}
	n, ok := new(big.Int).SetString(word, 10)
	switch {
	case !ok || n.Sign() <= 0:
		return Precision{}, fmt.Errorf("precision %q is neither float64 nor a positive number of bits, such as 256", text)
	case n.Cmp(big.NewInt(limits.Bits)) > 0:
		return Precision{}, fmt.Errorf("precision %s is above the limit of %d bits", word, limits.Bits)
	}
	return Bits(int(n.Int64())), nil
}

// Bits returns the length of the mantissa.
func (p Precision) Bits() int {
	if p.limbs == 0 {
		return 53
	}
	return 64 * p.limbs
}

// String returns "float64" or the number of bits, as ParsePrecision reads it.
func (p Precision) String() string {
	if p.limbs == 0 {
		return "float64"
	}
	return strconv.Itoa(p.Bits())
}

// Raised returns a big precision with at least extraBits more than p.
func (p Precision) Raised(extraBits int) Precision { return Bits(p.Bits() + extraBits) }

// Int returns n.
func (p Precision) Int(n int) Number {
	if p.limbs == 0 {
		return hard(float64(n))
	}
	return wrap(p.float().SetInt(n))
}

// Ratio returns a / b.
func (p Precision) Ratio(a, b int) Number {
	if p.limbs == 0 {
		return hard(float64(a) / float64(b))
	}
	z := p.float().SetInt(a)
	return wrap(z.QuoInt(z, b))
}

// Float returns f.
func (p Precision) Float(f float64) Number {
	if p.limbs == 0 {
		return hard(f)
	}
	return wrap(p.float().SetFloat64(f))
}

// Complex returns c.
func (p Precision) Complex(c complex128) Number {
	if p.limbs == 0 {
		return hardComplex(c)
	}
	z := p.pair()
	z.Re.SetFloat64(real(c))
	z.Im.SetFloat64(imag(c))
	return wrapPair(z)
}

// Rat returns r, rounded.
func (p Precision) Rat(r *big.Rat) Number {
	if p.limbs > 0 {
		return wrap(p.float().SetRat(r))
	}
	if a := r.Num(); a.BitLen() <= 53 {
		if r.IsInt() {
			return hard(float64(a.Int64()))
		}
		if b := r.Denom(); b.BitLen() <= 53 {
			return hard(float64(a.Int64()) / float64(b.Int64()))
		}
	}
	var wide [3]uint64
	return hard(mp.Float(wide[:]).SetRat(r).Float64())
}

// BigFloat returns f, rounded.
func (p Precision) BigFloat(f *big.Float) Number {
	if p.limbs == 0 {
		x, _ := f.Float64()
		return hard(x)
	}
	return wrap(p.float().SetBigFloat(f))
}

// Pi returns π.
func (p Precision) Pi() Number {
	if p.limbs == 0 {
		return hard(math.Pi)
	}
	return wrap(p.float().SetPi())
}

// I returns the imaginary unit.
func (p Precision) I() Number { return p.Complex(1i) }

// Inf returns positive infinity.
func (p Precision) Inf() Number { return p.Float(math.Inf(1)) }

// NaN returns the undefined number.
func (p Precision) NaN() Number { return p.Float(math.NaN()) }

// RootOfUnity returns exp(2πi k/n), which is exact on the axes. It is NaN unless n is positive.
func (p Precision) RootOfUnity(k, n int) Number {
	if n <= 0 {
		return p.NaN()
	}
	k = (k%n + n) % n
	if 2*k > n {
		return p.RootOfUnity(n-k, n).Conj()
	}
	quadrant := (8*k + n) / (2 * n)
	if p.limbs == 0 {
		sin, cos := math.Sincos(math.Pi * float64(4*k-quadrant*n) / float64(2*n))
		return hardComplex(complex(cos, sin) * [...]complex128{1, 1i, -1}[quadrant])
	}
	z := p.pair()
	mp.RootOfUnity(z.Im, z.Re, k, n)
	return wrapPair(z)
}

// Round returns x at the precision p.
func (p Precision) Round(x Number) Number {
	if x.limbs() == p.limbs {
		return x
	}
	return p.convert(x)
}

func (p Precision) convert(x Number) Number {
	switch {
	case p.limbs == 0:
		return hardComplex(x.Complex128())
	case x.isHard() && x.im == 0:
		return p.Float(x.re)
	case x.isHard():
		return p.Complex(x.hard())
	case x.IsReal():
		return wrap(p.float().Set(x.real()))
	}
	z := p.pair()
	z.Re.Set(x.real())
	z.Im.Set(x.imag())
	return wrapPair(z)
}
