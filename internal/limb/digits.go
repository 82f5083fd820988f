package limb

import (
	"math/bits"
	"sync"
	"unsafe"
)

const (
	digitBits = 52
	digitMask = 1<<digitBits - 1
	lanes     = 8
)

// Buffer is recycled memory, aligned for vectors. Its contents are arbitrary.
type Buffer struct{ words []uint64 }

var buffers = sync.Pool{New: func() any { return new(Buffer) }}

// Borrow returns n words, which are the caller's until it releases the buffer.
func Borrow(n int) (*Buffer, []uint64) {
	b := buffers.Get().(*Buffer)
	if len(b.words) < n+lanes {
		b.words = make([]uint64, n+lanes)
	}
	return b, b.words[-uintptr(unsafe.Pointer(&b.words[0]))/8%lanes:][:n]
}

// Release gives the buffer back.
func (b *Buffer) Release() { buffers.Put(b) }

// split writes count digits of x, from bit top downwards, to z[0], z[step], ...
func split(z []uint64, step, count int, x []uint64, top int) {
	var held uint64 // unread bits, at its top
	have, next := top-64*len(x), len(x)-1
	for at := 0; count > 0; at, count = at+step, count-1 {
		digit := held >> (64 - digitBits)
		if have -= digitBits; have >= 0 {
			held <<= digitBits
		} else {
			var word uint64
			if uint(next) < uint(len(x)) {
				word = x[next]
			}
			next--
			held = word << (uint(-have) & 63)
			have += 64
			digit |= word >> (uint(have) & 63)
		}
		z[at] = digit
	}
}

// join sets z to the sum of digits[i] 2^(52 i) in two's complement. The digits are signed and may exceed 52 bits.
func join(z, digits []uint64) {
	var carry int64
	var held uint64
	for i, filled, have := 0, 0, uint(0); filled < len(z); i++ {
		if i < len(digits) {
			carry += int64(digits[i])
		}
		digit := uint64(carry) & digitMask
		carry >>= digitBits
		held |= digit << (have & 63)
		if have += digitBits; have >= 64 {
			z[filled] = held
			filled++
			have -= 64
			held = digit >> ((digitBits - have) & 63)
		}
	}
}

// mulHighDigits is MulHigh on 52-bit digits, 32 columns at a time.
func mulHighDigits(z, x, y []uint64) {
	const tile = 4 * lanes
	n := len(x)
	columns := (64*(n+2) + digitBits - 1) / digitBits
	padded := (columns + tile - 1) / tile * tile
	buffer, work := Borrow(5*padded + tile)
	defer buffer.Release()
	a, b, high, low := work[:padded], work[padded:2*padded+tile], work[2*padded+tile:][:padded], work[3*padded+tile:][:padded]
	clear(b[:tile])
	split(a, 1, padded, x, 64*n)
	split(b[tile:], 1, padded, y, 64*n)
	for c := 0; c < columns; c += tile {
		diagonalsIFMA(&high[c], &low[c], &a[0], &b[tile+c], min(c+tile, columns))
	}
	// Digits count from the top here: column c takes the high halves of diagonal c and the low halves of c - 1.
	digits, carry := work[4*padded+tile:][:columns], uint64(0)
	for c := columns - 1; c >= 0; c-- {
		sum, over := high[c]+carry, uint64(0)
		if c > 0 {
			sum, over = bits.Add64(sum, low[c-1], 0)
		}
		digits[columns-1-c], carry = sum&digitMask, sum>>digitBits|over<<(64-digitBits)
	}
	join(a[:n+3], digits)
	Window(z, a[:n+3], digitBits*columns-64*(n+2))
}
