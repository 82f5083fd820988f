// Package limb is arithmetic on little-endian arrays of 64-bit words.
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

// AddMul adds x w to z over len(z) words and returns the word carried out.
func AddMul(z, x []uint64, w uint64) (carry uint64) {
	x = x[:len(z)]
	for i := range z {
		hi, lo := bits.Mul64(x[i], w)
		lo, c := bits.Add64(lo, z[i], 0)
		hi, _ = bits.Add64(hi, 0, c)
		z[i], c = bits.Add64(lo, carry, 0)
		carry, _ = bits.Add64(hi, 0, c)
	}
	return carry
}
