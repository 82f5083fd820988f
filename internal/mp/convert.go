package mp

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/qmoments/qmoments/internal/limb"
)

func splitSign(n int) (sign, size uint64) {
	if n < 0 {
		return signBit, -uint64(n)
	}
	return 0, uint64(n)
}

func (z Float) setWord(sign, w uint64, exp int) Float {
	clear(z)
	if w == 0 {
		return z
	}
	s := bits.LeadingZeros64(w)
	z[len(z)-1] = w << s
	return z.finish(sign, exp+64-s)
}

// SetInt sets z to n.
func (z Float) SetInt(n int) Float {
	sign, size := splitSign(n)
	return z.setWord(sign, size, 0)
}

// SetFloat64 sets z to f.
func (z Float) SetFloat64(f float64) Float {
	b := math.Float64bits(f)
	sign, exp, fraction := b>>63, int(b>>52&0x7ff), b&(1<<52-1)
	switch {
	case math.IsNaN(f):
		return z.SetNaN()
	case math.IsInf(f, 0):
		return z.setSpecial(infinite | sign)
	case exp == 0:
		return z.setWord(sign, fraction, -1074)
	}
	return z.setWord(sign, fraction|1<<52, exp-1075)
}

// Float64 returns the nearest float64.
func (x Float) Float64() float64 {
	switch {
	case x.IsZero():
		return 0
	case x.IsNaN():
		return math.NaN()
	case x.IsInf():
		return math.Inf(x.Sign())
	}
	top, exp := x.top(), x.Exponent()
	if len(limb.Trim(x[1:])) > 1 {
		top |= 1
	}
	f := float64(int64(top>>1|top&1)) * float64(1-2*int(x.sign()))
	if -900 < exp && exp < 900 {
		return f * math.Float64frombits(uint64(exp-63+1023)<<52)
	}
	return math.Ldexp(f, exp-63)
}

// SetBigInt rounds n into z.
func (z Float) SetBigInt(n *big.Int) Float {
	words := n.Bits()
	var buffer [8]uint64
	m := scratch(buffer[:], len(words))
	for i, w := range words {
		m[i] = uint64(w)
	}
	sign, _ := splitSign(n.Sign())
	return z.round(sign, m, 64*len(m))
}

// SetRat rounds r into z.
func (z Float) SetRat(r *big.Rat) Float {
	if r.IsInt() {
		return z.SetBigInt(r.Num())
	}
	if a, b := r.Num(), r.Denom(); a.IsInt64() && b.IsInt64() {
		return z.QuoInt(z.SetInt(int(a.Int64())), int(b.Int64()))
	}
	var a arena
	n := z.Limbs() + 1
	return z.Quo(a.float(n).SetBigInt(r.Num()), a.float(n).SetBigInt(r.Denom()))
}

// SetBigFloat rounds f into z.
func (z Float) SetBigFloat(f *big.Float) Float {
	if f.IsInf() {
		return z.SetFloat64(math.Inf(f.Sign()))
	}
	mantissa, size := new(big.Float), int(f.MinPrec())
	exp := f.MantExp(mantissa)
	n, _ := mantissa.SetMantExp(mantissa, size).Int(nil)
	return z.SetBigInt(n).Scale(exp - size)
}

// BigFloat returns x exactly, or nil for NaN.
func (x Float) BigFloat() *big.Float {
	size := 64 * x.Limbs()
	f := new(big.Float).SetPrec(uint(size))
	switch {
	case x.IsNaN():
		return nil
	case x.IsInf():
		return f.SetInf(x.Sign() < 0)
	case x.IsZero():
		return f
	}
	words := make([]big.Word, x.Limbs())
	for i, w := range x[1:] {
		words[i] = big.Word(w)
	}
	f.SetMantExp(f.SetInt(new(big.Int).SetBits(words)), x.Exponent()-size)
	if x.Sign() < 0 {
		f.Neg(f)
	}
	return f
}

// Int returns x if it is an integer below 2^62 in size.
func (x Float) Int() (int, bool) {
	if !x.IsRegular() {
		return 0, x.IsZero()
	}
	exp := x.Exponent()
	if exp < 1 || exp > 62 || x.top()<<exp != 0 || len(limb.Trim(x[1:])) > 1 {
		return 0, false
	}
	return x.Sign() * int(x.top()>>(64-exp)), true
}
