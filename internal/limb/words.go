package limb

import "math/bits"

// Increment adds w to z and returns the carry.
func Increment(z []uint64, w uint64) uint64 {
	for i := 0; i < len(z) && w != 0; i++ {
		z[i], w = bits.Add64(z[i], w, 0)
	}
	return w
}

// Decrement subtracts w from z and returns the borrow.
func Decrement(z []uint64, w uint64) uint64 {
	for i := 0; i < len(z) && w != 0; i++ {
		z[i], w = bits.Sub64(z[i], w, 0)
	}
	return w
}

// Negate replaces z by its two's complement.
func Negate(z []uint64) {
	var borrow uint64
	for i := range z {
		z[i], borrow = bits.Sub64(0, z[i], borrow)
	}
}

// Trim drops the zero words at the low end of x.
func Trim(x []uint64) []uint64 {
	for len(x) > 0 && x[0] == 0 {
		x = x[1:]
	}
	return x
}

// Window sets z to the bits of x from position from upwards. Bits outside x are zero, and from may be negative.
func Window(z, x []uint64, from int) {
	j, s := from>>6, uint(from&63)
	var low uint64
	if uint(j) < uint(len(x)) {
		low = x[j]
	}
	for i := range z {
		j++
		var high uint64
		if uint(j) < uint(len(x)) {
			high = x[j]
		}
		z[i] = low>>s | high<<1<<(63-s)
		low = high
	}
}

// DivWord divides z by w in place and returns the remainder.
func DivWord(z []uint64, w uint64) (rest uint64) {
	for i := len(z) - 1; i >= 0; i-- {
		z[i], rest = bits.Div64(rest, z[i], w)
	}
	return rest
}

// Mul sets z, of len(x) + len(y) words, to x y.
func Mul(z, x, y []uint64) {
	if len(x) < len(y) {
		x, y = y, x
	}
	clear(z[:len(x)])
	for i, w := range y {
		z[i+len(x)] = AddMul(z[i:i+len(x)], x, w)
	}
}
