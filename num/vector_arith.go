package num

import "github.com/qmoments/qmoments/internal/dense"

func (v Vector) mustMatch(w Vector) {
	if v.Len() != w.Len() {
		panic("num: vectors of different lengths")
	}
}

// operands returns v and w in one format, and n zeros of that format.
func (v Vector) operands(w Vector, n int) (z, a, b dense.Array) {
	a, b = dense.Match(v.array(), w.array())
	return dense.New(a.Format(), n), a, b
}

// withScalar returns v and x in one format.
func (v Vector) withScalar(x Number) (dense.Array, dense.Scalar) {
	f := v.array().Format()
	x = v.Precision().Round(x)
	f.Complex = f.Complex || !x.IsReal()
	if x.isHard() {
		return v.array().As(f), dense.Scalar{Z: x.Complex128()}
	}
	words := x.words()
	if len(words) < f.Width() {
		words = make([]uint64, f.Width())
		copy(words, x.words())
	}
	return v.array().As(f), dense.Scalar{Words: words}
}

func (v Vector) number(s dense.Scalar) Number {
	if s.Words == nil {
		return hardComplex(s.Z)
	}
	return own(s.Words, v.Precision().limbs)
}

// Add returns v + w.
func (v Vector) Add(w Vector) Vector { return v.add(w, false) }

// Sub returns v - w.
func (v Vector) Sub(w Vector) Vector { return v.add(w, true) }

func (v Vector) add(w Vector, subtract bool) Vector {
	v.mustMatch(w)
	z, a, b := v.operands(w, v.Len())
	z.Plugin().Add(z, a, b, subtract)
	return Vector(z)
}

// Neg returns -v.
func (v Vector) Neg() Vector {
	z := v.Clone()
	z.array().Negate(true)
	return z
}

// Mul returns the elementwise product.
func (v Vector) Mul(w Vector) Vector {
	v.mustMatch(w)
	z, a, b := v.operands(w, v.Len())
	z.Plugin().Mul(z, a, b)
	return Vector(z)
}

// Scale returns x v.
func (v Vector) Scale(x Number) Vector {
	a, factor := v.withScalar(x)
	z := dense.New(a.Format(), a.Len())
	z.Plugin().Scale(z, factor, a)
	return Vector(z)
}

// AddScaled adds x w to v, in place.
func (v Vector) AddScaled(x Number, w Vector) {
	v.mustMatch(w)
	if v.Len() == 0 {
		return
	}
	z := v.array()
	if !x.IsReal() {
		z.MakeComplex()
	}
	b := z.Accept(w.array())
	if z.Overlaps(b) {
		b = b.Clone()
	}
	_, factor := v.withScalar(x)
	z.Plugin().AddScaled(z, factor, b)
}

// Dot returns the sum of v[i] w[i], without conjugation.
func (v Vector) Dot(w Vector) Number {
	v.mustMatch(w)
	a, b := dense.Match(v.array(), w.array())
	return v.number(a.Plugin().Dot(a, b))
}

// Sum returns the sum of the entries.
func (v Vector) Sum() Number { return v.number(v.array().Plugin().Sum(v.array())) }

// Polynomial returns the sum of v[i] x^i.
func (v Vector) Polynomial(x Number) Number {
	if v.Len() == 0 {
		return v.Precision().Int(0)
	}
	a, at := v.withScalar(x)
	return v.number(a.Plugin().Polynomial(a, at))
}

// Convolve returns the first n coefficients of the product of the polynomials v and w, which may have any lengths.
func (v Vector) Convolve(w Vector, n int) Vector {
	z, a, b := v.Slice(0, min(n, v.Len())).operands(w.Slice(0, min(n, w.Len())), n)
	if a.Len() > 0 && b.Len() > 0 {
		z.Plugin().Convolve(z, a, b)
	}
	return Vector(z)
}

// Deconvolve returns the first v.Len() coefficients of the series v / w, where w is a polynomial of any length.
// They are not finite if w[0] is 0.
func (v Vector) Deconvolve(w Vector) Vector {
	if w.Len() == 0 {
		w = v.Precision().Vector(1)
	}
	z, a, b := v.operands(w.Slice(0, min(v.Len(), w.Len())), v.Len())
	if v.Len() > 0 {
		z.Plugin().Deconvolve(z, a, b)
	}
	return Vector(z)
}

// ExpSeries returns the first v.Len() coefficients of the exponential of the series v.
func (v Vector) ExpSeries() Vector {
	z := dense.New(v.array().Format(), v.Len())
	if v.Len() > 0 {
		Vector(z).Set(0, v.At(0).Exp())
	}
	if v.Len() > 1 {
		z.Plugin().Exp(z, v.array())
	}
	return Vector(z)
}
