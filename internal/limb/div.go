package limb

import "math/bits"

// DivWord divides z by w in place and returns the remainder.
func DivWord(z []uint64, w uint64) (rest uint64) {
	for i := len(z) - 1; i >= 0; i-- {
		z[i], rest = bits.Div64(rest, z[i], w)
	}
	return rest
}

// DivHigh sets q to the leading words of the fraction u / v, too small by a unit or two at most. Both are read as
// fractions: v has its top bit set and two words at least, and u < v has len(q) + 2 words. It destroys u and v.
//
// This is Knuth's algorithm D, in which the divisor is rounded up to the length of what remains of u.
func DivHigh(q, u, v []uint64) {
	v1, v0 := v[len(v)-1], v[len(v)-2]
	Negate(v) // adding multiples of the complement subtracts, and truncating the complement rounds v up
	for j := len(q) - 1; j >= 0; j-- {
		length := min(len(v), j+2)
		rest, complement := u[j+2-length:j+2], v[len(v)-length:]
		digit := estimateDigit(u[j+2], u[j+1], u[j], v1, v0)
		for top := u[j+2] + AddMul(rest, complement, digit) - digit; top != 0; digit-- {
			top += 1 - Sub(rest, rest, complement)
		}
		q[j] = digit
	}
}

// estimateDigit returns (u2, u1, u0) / (v1, v0), capped at one word.
func estimateDigit(u2, u1, u0, v1, v0 uint64) uint64 {
	digit, rest, overflow := ^uint64(0), uint64(0), uint64(0)
	if u2 < v1 {
		digit, rest = bits.Div64(u2, u1, v1)
	} else {
		rest, overflow = bits.Add64(u1, v1, 0)
	}
	for overflow == 0 {
		if hi, lo := bits.Mul64(digit, v0); hi < rest || hi == rest && lo <= u0 {
			break
		}
		digit--
		rest, overflow = bits.Add64(rest, v1, 0)
	}
	return digit
}
