package dense

// Plugin is the arithmetic of one format. All arrays of a call have that format, and z, the destination, overlaps no
// operand. Matrices are stored by rows.
type Plugin interface {
	// Add sets z to x + y, or to x - y if subtract is set.
	Add(z, x, y Array, subtract bool)
	// Mul sets z to the elementwise product.
	Mul(z, x, y Array)
	// Scale sets z, which is zero, to a x.
	Scale(z Array, a Scalar, x Array)
	// AddScaled adds a x to z.
	AddScaled(z Array, a Scalar, x Array)
	// Dot returns the sum of x[i] y[i].
	Dot(x, y Array) Scalar
	// Sum returns the sum of the entries.
	Sum(x Array) Scalar
	// Polynomial returns the sum of x[i] a^i.
	Polynomial(x Array, a Scalar) Scalar
	// Log2 returns about log2 of the largest entry; it is +Inf or NaN if an entry is.
	Log2(x Array) float64
	// Convolve sets z, which is zero, to the first terms of the product of the polynomials x and y.
	Convolve(z, x, y Array)
	// Deconvolve sets z to the first terms of the series x / y; x is as long as z, and y is not empty.
	Deconvolve(z, x, y Array)
	// Exp completes z, of which z[0] is given, to a multiple of the series exp(x); x is as long as z.
	Exp(z, x Array)
	// MatMul sets z, which is zero, to the product of x (rows x inner) and y (inner x cols).
	MatMul(z, x, y Array, rows, inner, cols int)
	// Factor overwrites the n x n matrix a with L and U, where n = len(swaps) and step k exchanged the rows k and
	// swaps[k]. It reports whether every pivot is finite and not zero.
	Factor(a Array, swaps []int) bool
	// Substitute overwrites z (n x cols) with U^-1 L^-1 z, where L and U are the triangles of lu and the diagonal
	// belongs to U, or to L if transposed is set.
	Substitute(z, lu Array, n, cols int, transposed bool)
}

// Plugin returns the arithmetic of a's format.
func (a Array) Plugin() Plugin {
	switch f := a.Format(); {
	case f.Limbs > 0:
		return multiprecision{}
	case f.Complex:
		return hardware[complex128]{}
	}
	return hardware[float64]{}
}
