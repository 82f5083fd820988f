package limb

//go:noescape
func addMulADX(z, x []uint64, w uint64) (carry uint64)

//go:noescape
func mulHighADX(z, x, y *uint64, n int)

// accumulateADX takes its steps in bytes.
//
//go:noescape
func accumulateADX(acc, x, y *uint64, xStep, yStep, count, n, top int, flip uint64)

// diagonalsIFMA sets high[c] and low[c], for c < 32, to the sums over i < count of the halves of x[i] y[c-i].
//
//go:noescape
func diagonalsIFMA(high, low, x, y *uint64, count int)

// dotIFMA writes the columns + 1 signed digits of a dot product, least significant first, and returns the greatest
// exponent of a term. It takes its strides in bytes.
//
//go:noescape
func dotIFMA(digits, work, x, y *uint64, xStride, yStride, count, columns int) (top int)
