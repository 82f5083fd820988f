package mp

import (
	"math"

	"github.com/qmoments/qmoments/internal/limb"
)

// Mul sets z to x y.
func (z Float) Mul(x, y Float) Float {
	if !x.IsRegular() || !y.IsRegular() {
		return z.SetFloat64(x.proxy() * y.proxy())
	}
	var high [8]uint64
	if n := len(z); n < len(high) && len(x) == n && len(y) == n {
		limb.MulHigh(high[:], x[1:], y[1:])
		return z.round(x.sign()^y.sign(), high[:n+1], x.Exponent()+y.Exponent())
	}
	n := max(len(z), min(len(z)+1, max(len(x), len(y)))) - 1
	if n <= limb.Unrolled {
		var work [3*limb.Unrolled + 2]uint64
		return z.mul(work[:], n, x, y)
	}
	buffer, work := limb.Borrow(3*n + 2)
	defer buffer.Release()
	clear(work)
	return z.mul(work, n, x, y)
}

// mul multiplies the leading n limbs, in 3n + 2 zero words of work.
func (z Float) mul(work []uint64, n int, x, y Float) Float {
	high := work[:n+2]
	limb.MulHigh(high, x.leading(n, work[n+2:]), y.leading(n, work[2*n+2:]))
	return z.round(x.sign()^y.sign(), high, x.Exponent()+y.Exponent())
}

// leading returns the top n limbs of x; if it has fewer, it pads them in zeros.
func (x Float) leading(n int, zeros []uint64) []uint64 {
	if len(x) > n {
		return x[len(x)-n:]
	}
	for i, w := range x[1:] {
		zeros[n-x.Limbs()+i] = w
	}
	return zeros[:n]
}

// MulInt sets z to x n.
func (z Float) MulInt(x Float, n int) Float {
	if !x.IsRegular() {
		return z.SetFloat64(x.proxy() * float64(n))
	}
	var buffer [limb.Unrolled + 2]uint64
	sign, size := splitSign(n)
	m := scratch(buffer[:], len(x))
	m[x.Limbs()] = limb.AddMul(m[:x.Limbs()], x[1:], size)
	return z.round(x.sign()^sign, m, x.Exponent()+64)
}

// product writes x y to the n + 3 words of work, as an operand for add: its top bit need not be set. It reports false
// unless x and y are regular and of n limbs.
func product(work, x, y Float) bool {
	if len(x) != len(work)-2 || len(y) != len(x) || !x.IsRegular() || !y.IsRegular() {
		return false
	}
	limb.MulHigh(work[1:], x[1:], y[1:])
	work[0] = uint64(x.Exponent()+y.Exponent())<<expShift | regular | (x.sign() ^ y.sign())
	return true
}

// AddProduct adds x y to z.
func (z Float) AddProduct(x, y Float) Float {
	if z.IsZero() {
		return z.Mul(x, y)
	}
	var buffer [12]uint64
	term := Float(scratch(buffer[:], len(z)+2))
	if !product(term, x, y) {
		term.Mul(x, y)
	}
	return z.Add(z, term)
}

// MulAdd sets z to a b + c d, or to a b - c d if subtract is set.
func (z Float) MulAdd(a, b, c, d Float, subtract bool) Float {
	var buffer [24]uint64
	n := len(z) + 2
	work := Float(scratch(buffer[:], 2*n))
	p, q := work[:n], work[n:]
	if !product(p, a, b) || !product(q, c, d) {
		p, q = p[:n-1].Mul(a, b), q[:n-1].Mul(c, d)
	}
	return z.add(p, q, signIf(subtract))
}

// QuoInt sets z to x / n.
func (z Float) QuoInt(x Float, n int) Float {
	if !x.IsRegular() || n == 0 {
		return z.SetFloat64(x.proxy() / float64(n))
	}
	sign, size := splitSign(n)
	return z.quoWord(x.sign()^sign, x, size, 0)
}

// quoWord sets z to |x| / (w 2^exp), with the given sign.
func (z Float) quoWord(sign uint64, x Float, w uint64, exp int) Float {
	var buffer [limb.Unrolled + 3]uint64
	q := scratch(buffer[:], len(z)+1)
	limb.Window(q, x[1:], 64*(x.Limbs()-len(q)))
	limb.DivWord(q, w)
	return z.round(sign, q, x.Exponent()-exp)
}

// Quo sets z to x / y.
func (z Float) Quo(x, y Float) Float {
	if !x.IsRegular() || !y.IsRegular() {
		return z.SetFloat64(x.proxy() / y.proxy())
	}
	sign, divisor := x.sign()^y.sign(), limb.Trim(y[1:])
	if len(divisor) == 1 {
		return z.quoWord(sign, x, divisor[0], y.Exponent()-64)
	}
	var buffer [32]uint64
	n := len(z)
	divisor = divisor[max(0, len(divisor)-n-1):]
	work := scratch(buffer[:], 2*n+2+len(divisor))
	q, u, v := work[:n], work[n:2*n+2], work[2*n+2:]
	limb.Window(u, x[1:], 64*(x.Limbs()-len(u))+1) // x / 2, to be below the divisor
	copy(v, divisor)
	limb.DivHigh(q, u, v)
	return z.round(sign, q, x.Exponent()-y.Exponent()+1)
}

// Sqrt sets z to the square root of x, which is NaN if x is negative.
func (z Float) Sqrt(x Float) Float {
	if x.Sign() < 0 {
		return z.SetNaN()
	}
	if !x.IsRegular() {
		return z.Set(x)
	}
	var a arena
	half := x.Exponent() >> 1
	m := a.float(len(z)).Set(x).Scale(-2 * half)
	return z.Set(a.root(m, 64*z.Limbs()+16)).Scale(half)
}

// root returns the square root of m, which is near 1, to the given number of bits, by Heron's step.
func (a *arena) root(m Float, bits int) Float {
	z := a.float((bits + 4 + 63) / 64)
	if bits <= 52 {
		return z.SetFloat64(math.Sqrt(m.Float64()))
	}
	guess := a.root(m, (bits+1)/2+1)
	return z.Add(z.Quo(m, guess), guess).Scale(-1)
}
