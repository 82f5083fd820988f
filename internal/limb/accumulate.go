package limb

import "github.com/qmoments/qmoments/internal/kernel"

// A float is a header word and then a mantissa in [1/2, 1). The header is 0 for zero; otherwise its lowest bit is the
// sign, and the exponent starts at bit ExponentShift.
const ExponentShift = 3

// Run is a sequence of floats in a flat array: the first is at Words[At], and each is Step words after the last.
type Run struct {
	Words    []uint64
	At, Step int
}

// AccumulatorWords returns the size of an accumulator for floats of n limbs: a sum of n + 2 words for each sign, the
// last of them the integer part, and then room for one product.
func AccumulatorWords(n int) int { return 4*n + 7 }

// Accumulate adds count products of finite floats of n limbs, over 2^top, to acc, which starts as zeros. No sum of two
// exponents may exceed top. If flip is 1, the signs are exchanged.
func Accumulate(acc []uint64, n int, x, y *Run, count, top int, flip uint64) {
	if n <= Unrolled && kernel.Current() >= kernel.ADX {
		_, _, _ = acc[4*n+6], x.Words[x.At+(count-1)*x.Step+n], y.Words[y.At+(count-1)*y.Step+n]
		accumulateADX(&acc[0], &x.Words[x.At : x.At+n+1][0], &y.Words[y.At : y.At+n+1][0], 8*x.Step, 8*y.Step, count, n, top, flip)
		return
	}
	product, shifted := acc[2*n+4:][:n+2], acc[3*n+6:][:n+1]
	for i := range count {
		a, b := x.Words[x.At+i*x.Step:][:n+1], y.Words[y.At+i*y.Step:][:n+1]
		below := top - int(int64(a[0])>>ExponentShift+int64(b[0])>>ExponentShift)
		if a[0] == 0 || b[0] == 0 || below >= 64*(n+1) {
			continue
		}
		skipped := 0 // the low limbs of a small term do not reach the sum
		if n > Unrolled {
			skipped = max(0, below/64-1)
		}
		m := n - skipped
		MulHigh(product, a[1+skipped:], b[1+skipped:])
		Window(shifted[:m+1], product[:m+2], 64+below-64*skipped)
		sum := acc[int((a[0]^b[0]^flip)&1)*(n+2):][:n+2]
		Increment(sum[m+1:], Add(sum[:m+1], sum, shifted))
	}
}
