package limb

import "math/bits"

// Add sets z = x + y over len(z) words and returns the carry.
func Add(z, x, y []uint64) (carry uint64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i], carry = bits.Add64(x[i], y[i], carry)
	}
	return carry
}

// Sub sets z = x - y over len(z) words and returns the borrow.
func Sub(z, x, y []uint64) (borrow uint64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i], borrow = bits.Sub64(x[i], y[i], borrow)
	}
	return borrow
}

// Increment adds w to z and returns the carry.
func Increment(z []uint64, w uint64) uint64 {
	for i := 0; i < len(z) && w != 0; i++ {
		z[i], w = bits.Add64(z[i], w, 0)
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
