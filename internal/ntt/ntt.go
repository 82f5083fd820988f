// Package ntt multiplies polynomials with big integer coefficients exactly, in nearly linear time.
//
// Each coefficient is cut into pieces of 80 bits, with room left between coefficients for their products (Kronecker's
// substitution). The sequences of pieces are convolved by number-theoretic transforms modulo three primes.
package ntt

import (
	"math/bits"

	"github.com/qmoments/qmoments/internal/limb"
)

const (
	pieceBits = 80
	// MaxLength bounds a transform, which takes about 30 bytes for each point. The product of the primes holds sums of that
	// many products of pieces.
	MaxLength = 1 << 21
)

// Polynomial has Terms coefficients of at most Bits bits.
type Polynomial struct {
	Terms, Bits int
	// At returns coefficient i as (-1)^sign m 2^shift, with shift >= 0; m is empty for zero.
	At func(i int) (sign uint64, m []uint64, shift int)
}

func (x Polynomial) pieces() int { return (x.Bits + pieceBits - 1) / pieceBits }

// Length returns the length of the transforms for the coefficients from to to-1 of x y. The others may wrap around.
func Length(x, y Polynomial, from, to int) int {
	terms := max(x.Terms, y.Terms, to, x.Terms+y.Terms-1-from)
	return max(leaf, 1<<bits.Len(uint(terms*(x.pieces()+y.pieces()-1)-1)))
}

// Mul passes the coefficients from to to-1 of x y to emit, as a sign and words that emit may not keep.
// Their Length must not exceed MaxLength.
func Mul(x, y Polynomial, from, to int, emit func(k int, sign uint64, m []uint64)) {
	n, stride := Length(x, y, from, to), x.pieces()+y.pieces()-1
	kept := (to - from) * stride
	work := make([]uint64, 2*n+n/2+2*kept)
	a, b, roots := work[:n], work[n:2*n], work[2*n:][:n/2]
	residues := [3][]uint64{work[len(work)-2*kept:][:kept], work[len(work)-kept:], b[:kept]}
	for i := range fields {
		f := &fields[i]
		f.roots(roots)
		f.forward(f.cut(a, x, stride), roots, 0)
		f.forward(f.cut(b, y, stride), roots, 0)
		for j := range a {
			a[j] = f.mul(a[j], below(below(b[j], 2*f.p), f.p))
		}
		f.transposed(a, roots, 0)
		scale := f.mul(f.reciprocal(uint64(n)), f.r2)
		for j := range kept {
			residues[i][j] = f.mul(a[-(from*stride+j)&(n-1)], scale)
		}
	}
	m := make([]uint64, (stride+2)*pieceBits/64+2)
	for k := from; k < to; k++ {
		emit(k, assemble(m, &residues, (k-from)*stride, stride), m)
	}
}

// cut fills a with the residues of the pieces of x.
func (f *field) cut(a []uint64, x Polynomial, stride int) []uint64 {
	clear(a)
	for i := range x.Terms {
		sign, m, shift := x.At(i)
		for j := shift / pieceBits; j*pieceBits < shift+64*len(m); j++ {
			var piece [2]uint64
			limb.Window(piece[:], m, j*pieceBits-shift)
			residue := f.mul(piece[0], f.one) + f.mul(piece[1]&(1<<(pieceBits-64)-1), f.r2)
			if sign != 0 {
				residue = 2*f.p - residue
			}
			a[i*stride+j] = residue
		}
	}
	return a
}

// assemble sets m to the size of the coefficient whose pieces start at first, and returns its sign.
func assemble(m []uint64, residues *[3][]uint64, first, pieces int) (sign uint64) {
	clear(m)
	var carry [3]uint64 // in two's complement
	for j := range pieces + 2 {
		if at := first + j; j < pieces {
			value := lift(residues[0][at], residues[1][at], residues[2][at])
			limb.Add(carry[:], carry[:], value[:])
		}
		const spill = pieceBits - 64
		at, s, high := j*pieceBits/64, uint(j*pieceBits%64), carry[1]&(1<<spill-1)
		m[at] |= carry[0] << s
		m[at+1] |= carry[0]>>(64-s) | high<<s
		carry = [3]uint64{carry[1]>>spill | carry[2]<<(64-spill), uint64(int64(carry[2]) >> spill), uint64(int64(carry[2]) >> 63)}
	}
	if sign = carry[2] & 1; sign != 0 {
		end := (pieces + 2) * pieceBits
		m[end/64] |= ^uint64(0) << (end % 64)
		limb.Negate(m[:end/64+1])
	}
	return sign
}

// garner holds R/p0 modulo p1, and R/p0 and R/p1 modulo p2.
var garner = [3]uint64{fields[1].reciprocal(fields[0].p), fields[2].reciprocal(fields[0].p), fields[2].reciprocal(fields[1].p)}

// lift returns the integer of least size with the given residues, in two's complement, by Garner's algorithm.
func lift(r0, r1, r2 uint64) (z [3]uint64) {
	f0, f1, f2 := &fields[0], &fields[1], &fields[2]
	d1 := f1.mul(r1-r0+f1.p, garner[0])
	d2 := f2.mul(f2.mul(r2-r0+f2.p, garner[1])-d1+f2.p, garner[2])
	high, low := mulAdd(d2, f1.p, d1)
	if d2 > f2.p/2 {
		excessHigh, excessLow := bits.Mul64(f1.p, f2.p)
		var borrow uint64
		low, borrow = bits.Sub64(low, excessLow, 0)
		high -= excessHigh + borrow
		z[2] = -f0.p // what reading a negative (high, low) as unsigned adds
	}
	z[1], z[0] = mulAdd(low, f0.p, r0)
	high, z[1] = mulAdd(high, f0.p, z[1])
	z[2] += high
	return z
}

func mulAdd(x, y, z uint64) (high, low uint64) {
	high, low = bits.Mul64(x, y)
	low, carry := bits.Add64(low, z, 0)
	return high + carry, low
}
