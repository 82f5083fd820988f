package mp

import "math"

// Complex is a pair of Floats of one precision. The destination of an operation may be one of its operands.
type Complex struct{ Re, Im Float }

// Mul sets z to x y.
func (z Complex) Mul(x, y Complex) {
	var buffer [12]uint64
	re := Float(scratch(buffer[:], len(z.Re))).MulAdd(x.Re, y.Re, x.Im, y.Im, true)
	z.Im.MulAdd(x.Re, y.Im, x.Im, y.Re, false)
	copy(z.Re, re)
}

// Quo sets z to x / y.
func (z Complex) Quo(x, y Complex) {
	var a arena
	n := len(z.Re)
	shift := y.exponent()
	c, d := a.float(y.Re.Limbs()).Set(y.Re).Scale(-shift), a.float(y.Im.Limbs()).Set(y.Im).Scale(-shift)
	norm := a.float(n).MulAdd(c, c, d, d, false)
	re, im := a.float(n).MulAdd(x.Re, c, x.Im, d, false), a.float(n).MulAdd(x.Im, c, x.Re, d, true)
	z.Re.Quo(re, norm).Scale(-shift)
	z.Im.Quo(im, norm).Scale(-shift)
}

// exponent returns that of the larger regular part, or 0.
func (x Complex) exponent() int {
	if x.Re.CmpAbs(x.Im) > 0 {
		return x.Re.Exponent()
	}
	return x.Im.Exponent()
}

// Hypot sets z to |x|.
func (z Float) Hypot(x Complex) Float {
	var a arena
	shift := x.exponent()
	re, im := a.float(x.Re.Limbs()).Set(x.Re).Scale(-shift), a.float(x.Im.Limbs()).Set(x.Im).Scale(-shift)
	return z.Sqrt(a.float(len(z)).MulAdd(re, re, im, im, false)).Scale(shift)
}

// Log2 returns log2|x| as a float64.
func (x Complex) Log2() float64 {
	if !x.Re.IsRegular() || !x.Im.IsRegular() {
		return max(x.Re.Log2(), x.Im.Log2())
	}
	exp := x.exponent()
	re := math.Ldexp(float64(x.Re.top()>>11), x.Re.Exponent()-exp-53)
	im := math.Ldexp(float64(x.Im.top()>>11), x.Im.Exponent()-exp-53)
	return float64(exp) + math.Log2(re*re+im*im)/2
}
