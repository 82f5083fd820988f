package num

import (
	"cmp"
	"math"
	"math/big"
	"unsafe"

	"github.com/qmoments/qmoments/internal/mp"
)

// Number is an immutable real or complex number that knows its precision. The zero value is the float64 zero.
type Number struct {
	// re and im are the parts of a float64 number. In a big one, re is the number of limbs.
	re, im float64
	// big holds the words of a big number: its real part, then its imaginary part unless that is zero.
	// A string keeps them immutable and the struct small enough for registers.
	big string
}

func hard(f float64) Number { return Number{re: f} }

func hardComplex(c complex128) Number { return Number{re: real(c), im: imag(c)} }

func (x Number) isHard() bool { return len(x.big) == 0 }

// hard returns a float64 number, without the negative zeros that would move it across a branch cut.
func (x Number) hard() complex128 { return complex(x.re+0, x.im+0) }

func (x Number) limbs() int {
	if x.isHard() {
		return 0
	}
	return int(x.re)
}

func (p Precision) float() mp.Float { return mp.New(p.limbs) }

// pair returns a complex zero whose parts are adjacent, for wrapPair.
func (p Precision) pair() mp.Complex {
	words := make([]uint64, 2*(p.limbs+1))
	return mp.Complex{Re: words[:p.limbs+1], Im: words[p.limbs+1:]}
}

// own returns the Number stored in words, which must not change afterwards.
func own(words []uint64, limbs int) Number {
	if len(words) > limbs+1 && mp.Float(words[limbs+1:]).IsZero() {
		words = words[:limbs+1]
	}
	return Number{re: float64(limbs), big: unsafe.String((*byte)(unsafe.Pointer(unsafe.SliceData(words))), 8*len(words))}
}

func wrap(z mp.Float) Number { return own(z, z.Limbs()) }

func wrapPair(z mp.Complex) Number { return own(z.Re[:2*len(z.Re)], z.Re.Limbs()) }

func (x Number) words() []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.StringData(x.big))), len(x.big)/8)
}

func (x Number) real() mp.Float { return x.words()[:int(x.re)+1] }

var noPart = mp.New(1)

func (x Number) imag() mp.Float {
	if im := x.words()[int(x.re)+1:]; len(im) > 0 {
		return im
	}
	return noPart
}

func (x Number) parts() mp.Complex { return mp.Complex{Re: x.real(), Im: x.imag()} }

// Complex returns re + i im at the precision of re, from the real parts of its arguments.
func Complex(re, im Number) Number {
	p := re.Precision()
	if im = p.Round(im); re.isHard() {
		return Number{re: re.re, im: im.re}
	}
	z := p.pair()
	z.Re.Set(re.real())
	z.Im.Set(im.real())
	return wrapPair(z)
}

// Precision returns the precision of x.
func (x Number) Precision() Precision { return Precision{x.limbs()} }

// IsZero reports whether x is exactly 0.
func (x Number) IsZero() bool {
	if x.isHard() {
		return x.re == 0 && x.im == 0
	}
	return x.IsReal() && x.real().IsZero()
}

// IsReal reports whether the imaginary part is exactly 0.
func (x Number) IsReal() bool {
	if x.isHard() {
		return x.im == 0
	}
	return len(x.big) == 8*(int(x.re)+1)
}

// IsFinite reports whether no part is infinite or NaN.
func (x Number) IsFinite() bool {
	if x.isHard() {
		return math.Abs(x.re) <= math.MaxFloat64 && math.Abs(x.im) <= math.MaxFloat64
	}
	return x.real().IsFinite() && x.imag().IsFinite()
}

// IsInf reports whether a part is infinite.
func (x Number) IsInf() bool {
	if x.isHard() {
		return math.IsInf(x.re, 0) || math.IsInf(x.im, 0)
	}
	return x.real().IsInf() || x.imag().IsInf()
}

// Sign returns the sign of the real part: -1, 0 or 1. It is 0 for NaN.
func (x Number) Sign() int {
	if x.isHard() {
		return x.Cmp(Number{})
	}
	return x.real().Sign()
}

// Cmp compares the real parts exactly, whatever their precisions: -1, 0 or 1. It is 0 if either is NaN.
func (x Number) Cmp(y Number) int {
	switch {
	case x.isHard() && y.isHard():
		if math.IsNaN(x.re) || math.IsNaN(y.re) {
			return 0
		}
		return cmp.Compare(x.re, y.re)
	case x.isHard():
		return -y.Cmp(x)
	case y.isHard():
		var words [2]uint64
		return x.real().Cmp(mp.Float(words[:]).SetFloat64(y.re))
	}
	return x.real().Cmp(y.real())
}

// Log2 returns log2|x| to about float64 accuracy, also where x is beyond the range of float64. It is -Inf at 0.
func (x Number) Log2() float64 {
	switch {
	case x.isHard() && x.im == 0:
		return math.Log2(math.Abs(x.re))
	case x.isHard():
		return math.Log2(math.Hypot(x.re, x.im))
	case x.IsReal():
		return x.real().Log2()
	}
	return x.parts().Log2()
}

// Float64 returns the nearest float64 to the real part.
func (x Number) Float64() float64 {
	if x.isHard() {
		return x.re
	}
	return x.real().Float64()
}

// Complex128 returns the nearest complex128.
func (x Number) Complex128() complex128 {
	if x.isHard() {
		return complex(x.re, x.im)
	}
	return complex(x.real().Float64(), x.imag().Float64())
}

// BigFloat returns the real part exactly. A big.Float cannot be NaN, so NaN gives +Inf: ask IsFinite first.
func (x Number) BigFloat() *big.Float {
	switch {
	case math.IsNaN(x.Float64()):
		return big.NewFloat(math.Inf(1))
	case x.isHard():
		return big.NewFloat(x.re + 0)
	}
	return x.real().BigFloat()
}

// Re returns the real part.
func (x Number) Re() Number {
	if x.isHard() {
		return hard(x.re)
	}
	return wrap(x.real())
}

// Im returns the imaginary part.
func (x Number) Im() Number {
	switch {
	case x.isHard():
		return hard(x.im)
	case x.IsReal():
		return x.Precision().Int(0)
	}
	return wrap(x.imag())
}
