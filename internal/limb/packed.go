package limb

import "github.com/qmoments/qmoments/internal/kernel"

const (
	// unrolledColumns is the longest product of digits that fits the vector registers.
	unrolledColumns = 14
	// maxColumns keeps a column of one product within 63 bits.
	maxColumns = 1000
	// guardBits lie below the last place of the largest term of a sum, to absorb the truncation of all terms.
	guardBits = 24
	// zeroTag marks a zero by an exponent far below any other.
	zeroTag = -1 << 50
)

// Packing is a layout of floats in which AVX-512 IFMA multiplies eight pairs at once.
//
// A float becomes 52-bit digits, most significant first, with an exponent that counts whole digits, so that aligning a
// term with its sum only moves digits. Every term keeps its own exponent, and thus its relative accuracy. A line of
// floats is stored as rows: one of tags (4 exponent + sign), then one for each digit.
type Packing struct{ columns, digits int }

// NewPacking returns the layout for floats of n limbs, if the kernel path has one.
func NewPacking(n int) (Packing, bool) {
	// A leading digit may hold a single bit, so the first two columns of a product count for nothing.
	columns := 2 + (64*n+guardBits+digitBits-1)/digitBits
	p := Packing{columns, columns - 1}
	if columns > unrolledColumns {
		p.columns = (columns + 3) &^ 3
		p.digits = p.columns
	}
	return p, kernel.Current() == kernel.IFMA && p.columns <= maxColumns
}

// Line returns the distance between the rows of a line of the given length, and the words that it takes. Dot may read
// a vector's length beyond the last line.
func (p Packing) Line(length int) (stride, words int) {
	stride = (length + lanes - 1) / lanes * lanes
	if stride%(8*lanes) == 0 {
		stride += lanes // or the rows would compete for a few sets of the cache
	}
	return stride, stride * (p.digits + 1)
}

// Pack stores the finite float x, with its sign changed if flip is 1, as the first entry of line.
func (p Packing) Pack(line []uint64, stride int, x []uint64, flip uint64) {
	const bias = 1 << 32 // makes the division round up for either sign
	exp := int(int64(x[0]) >> ExponentShift)
	whole := int(uint(exp+digitBits-1+digitBits*bias)/digitBits) - bias
	tag := int64(whole)<<2 | int64((x[0]^flip)&1)
	if x[0] == 0 {
		tag = zeroTag
	}
	line[0] = uint64(tag)
	split(line[stride:], stride, p.digits, x[1:], 64*(len(x)-1)+digitBits*whole-exp)
}

// WorkWords returns the size of the work space of Dot, which must start as zeros and should be aligned.
func (p Packing) WorkWords() int { return (2*p.columns+1)*lanes + (2*p.columns+3+lanes)&^(lanes-1) }

// Dot sums the products of the first count entries of two lines. The sum is 0.m 2^exp with the given sign, and m lies
// in the work space.
func (p Packing) Dot(work, x, y []uint64, xStride, yStride, count int) (sign uint64, m []uint64, exp int) {
	reach := (count+lanes-1)&^(lanes-1) - 1
	_, _ = x[p.digits*xStride+reach], y[p.digits*yStride+reach]
	digits := work[(2*p.columns+1)*lanes:]
	digits, m = digits[:p.columns+1], digits[p.columns+1:][:(digitBits*p.columns+32+63)/64]
	top := dotIFMA(&digits[0], &work[0], &x[0], &y[0], 8*xStride, 8*yStride, count, p.columns)
	if join(m, digits); int64(m[len(m)-1]) < 0 {
		Negate(m)
		sign = 1
	}
	return sign, m, digitBits*(top-p.columns) + 64*len(m)
}
