package limb

import (
	"math/bits"

	"github.com/qmoments/qmoments/internal/kernel"
)

const (
	// Unrolled is the greatest length whose short product is straight-line code.
	Unrolled = 18
	// From digitsFrom words on, a product repays the conversion to 52-bit digits (see BenchmarkMulHigh).
	digitsFrom = 32
	// Beyond digitsUpTo words, a column of that product could overflow.
	digitsUpTo = 3200
)

// AddMul adds x w to z over len(z) words and returns the word carried out.
func AddMul(z, x []uint64, w uint64) uint64 {
	if x = x[:len(z)]; kernel.Current() >= kernel.ADX {
		return addMulADX(z, x, w)
	}
	return addMulGo(z, x, w)
}

func addMulGo(z, x []uint64, w uint64) (carry uint64) {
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

// MulHigh sets z, of n + 2 words, to the top of the product of x and y, of n words each. It leaves out the partial
// products below z, so the result is too small by less than n units of z[1]. It is symmetric in x and y.
func MulHigh(z, x, y []uint64) {
	n := len(x)
	z, y = z[:n+2], y[:n]
	if n <= Unrolled && kernel.Current() >= kernel.ADX {
		mulHighADX(&z[0], &x[0], &y[0], n)
		return
	}
	if y[0] != 0 || x[0] == 0 && len(Trim(x)) < len(Trim(y)) {
		x, y = y, x
	}
	rows := len(Trim(y))
	if rows >= digitsFrom && n <= digitsUpTo && kernel.Current() == kernel.IFMA {
		mulHighDigits(z, x, y)
		return
	}
	clear(z)
	for j := n - rows; j < n; j++ {
		first := max(0, n-2-j)
		z[j+2] = AddMul(z[first+j+2-n:j+2], x[first:], y[j])
	}
}
