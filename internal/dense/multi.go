package dense

import (
	"math"

	"github.com/qmoments/qmoments/internal/limb"
	"github.com/qmoments/qmoments/internal/mp"
)

// multiprecision is the plugin for mp.Float entries, real and complex.
type multiprecision struct{}

func (multiprecision) Add(z, x, y Array, subtract bool) {
	c, a, b, n := z.Words(), x.Words(), y.Words(), z.Format().Limbs+1
	for i := 0; i < len(c); i += n {
		if subtract {
			mp.Float(c[i:i+n]).Sub(a[i:i+n], b[i:i+n])
		} else {
			mp.Float(c[i:i+n]).Add(a[i:i+n], b[i:i+n])
		}
	}
}

func (multiprecision) Mul(z, x, y Array) {
	for i := range z.length {
		z.store.mul(z.Entry(i), x.Entry(i), y.Entry(i))
	}
}

// realParts views a complex array as its parts if the factor a is real, which halves the work of scaling by it.
func realParts(a Scalar, z, x Array) (Format, entry, []uint64, []uint64) {
	f := z.Format()
	if f.Complex && f.parts(a.Words).Im.IsZero() {
		f.Complex = false
	}
	return f, a.Words[:f.Width()], z.Words(), x.Words()
}

func (multiprecision) Scale(z Array, a Scalar, x Array) {
	f, factor, to, from := realParts(a, z, x)
	finite := largestPart(factor, f.Limbs).IsFinite()
	for w := f.Width(); len(to) > 0; to, from = to[w:], from[w:] {
		if !finite || !f.isZero(from) {
			f.mul(to[:w], factor, from[:w])
		}
	}
}

func (multiprecision) AddScaled(z Array, a Scalar, x Array) {
	f, factor, to, from := realParts(a, z, x)
	s := products(limb.Run{Words: factor}, limb.Run{Words: from}, 1)
	for at, w := 0, f.Width(); at < len(to); at += w {
		switch term := from[at : at+w]; {
		case f.Complex:
			s[0].Y.At = at
			f.dot(to[at:at+w], to[at:at+w], &s)
		case term[0] != 0 || !mp.Float(factor).IsFinite():
			mp.Float(to[at:at+w]).AddProduct(factor, term)
		}
	}
}

func (multiprecision) Dot(x, y Array) Scalar {
	z := make(entry, x.store.Width())
	m := multiplier{left: forwards(x), right: forwards(y)}
	m.start(x.length, 1)
	defer m.finish()
	m.loadAll(&m.left)
	m.loadAll(&m.right)
	m.dot(z, nil, place{}, place{}, x.length)
	return Scalar{Words: z}
}

func (multiprecision) Sum(x Array) Scalar {
	f := x.Format()
	z, one := make(entry, f.Width()), limb.Run{Words: mp.New(f.Limbs).SetInt(1)}
	for at := 0; at < len(z); at += f.Limbs + 1 {
		terms := x.run(0, 1)
		terms.At += at
		mp.Float(z[at:][:f.Limbs+1]).Dot(nil, mp.Products{X: terms, Y: one, Count: x.length})
	}
	return Scalar{Words: z}
}

func (multiprecision) Polynomial(x Array, a Scalar) Scalar {
	f := x.Format()
	sum, next := make(entry, f.Width()), make(entry, f.Width())
	copy(sum, x.Entry(x.length-1))
	s := products(limb.Run{}, limb.Run{Words: a.Words}, 1)
	for i := x.length - 2; i >= 0; i-- {
		s[0].X.Words = sum
		f.dot(next, x.Entry(i), &s)
		sum, next = next, sum
	}
	return Scalar{Words: sum}
}

func (multiprecision) Log2(x Array) float64 {
	if x.length == 0 {
		return math.Inf(-1)
	}
	return largestPart(x.Words(), x.store.Limbs).Log2()
}
