package ntt

import "math/bits"

// field is arithmetic modulo a prime p below 2^62, in Montgomery's form with R = 2^64.
type field struct {
	p          uint64
	inverse    uint64 // 1/p modulo R
	one, r2    uint64 // R and R^2 modulo p
	nonResidue uint64
}

// The primes ascend, and each is 1 modulo 2^24.
var fields = [3]field{newField(0x3fffffffea000001, 5), newField(0x3ffffffff9000001, 5), newField(0x3ffffffffa000001, 3)}

func newField(p, nonResidue uint64) field {
	f := field{p: p, inverse: p, one: -p % p, nonResidue: nonResidue}
	for range 5 {
		f.inverse *= 2 - p*f.inverse
	}
	_, f.r2 = bits.Div64(f.one, 0, p)
	return f
}

// times returns x w / R in (0, 2p), where x w < p R and wInverse is w/p modulo R.
func times(x, w, wInverse, p uint64) uint64 {
	high, _ := bits.Mul64(x, w)
	excess, _ := bits.Mul64(x*wInverse, p)
	return high - excess + p
}

// below subtracts the bound from an x that is less than twice as large, if x reaches it.
func below(x, bound uint64) uint64 {
	x -= bound
	return x + bound&uint64(int64(x)>>63)
}

// mul returns x y / R in [0, p), where x y < p R.
func (f *field) mul(x, y uint64) uint64 { return below(times(x, y, y*f.inverse, f.p), f.p) }

// power returns x^n R.
func (f *field) power(x, n uint64) uint64 {
	z := f.one
	for x = f.mul(x, f.r2); n > 0; x, n = f.mul(x, x), n>>1 {
		if n&1 != 0 {
			z = f.mul(z, x)
		}
	}
	return z
}

// reciprocal returns R / x.
func (f *field) reciprocal(x uint64) uint64 { return f.power(x, f.p-2) }

// roots fills w with the roots of unity of order 2 len(w), times R, in bit-reversed order.
func (f *field) roots(w []uint64) {
	w[0] = f.one
	for n := 1; n < len(w); n *= 2 {
		step := f.power(f.nonResidue, (f.p-1)/uint64(4*n))
		for i, root := range w[:n] {
			w[n+i] = f.mul(root, step)
		}
	}
}
