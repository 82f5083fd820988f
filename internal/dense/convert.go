package dense

import (
	"math"

	"github.com/qmoments/qmoments/internal/mp"
)

// MakeComplex gives imaginary parts to a and to every view of its storage.
func (a Array) MakeComplex() {
	if s := a.store; s != nil && !s.Complex {
		whole := Array{store: s, length: len(s.words) / s.Width()}
		*s = *whole.As(Format{s.Limbs, true}).store
	}
}

// As returns a if it has the format f, and otherwise a rounded copy. A real format drops the imaginary parts.
func (a Array) As(f Format) Array {
	if a.Format() == f {
		return a
	}
	return a.convert(f)
}

func (a Array) convert(f Format) Array {
	z, g := New(f, a.length), a.Format()
	to, from := z.Words(), a.Words()
	n, m := f.Limbs+1, g.Limbs+1
	if n == m {
		move(to, f.Width(), from, 0, g.Width(), a.length, n)
		return z
	}
	for ; len(to) > 0; to, from = to[f.Width():], from[g.Width():] {
		convertPart(to[:n], from[:m])
		if f.Complex && g.Complex {
			convertPart(to[n:2*n], from[m:2*m])
		}
	}
	return z
}

func convertPart(to, from []uint64) {
	switch {
	case len(to) == 1:
		to[0] = math.Float64bits(mp.Float(from).Float64())
	case len(from) == 1:
		mp.Float(to).SetFloat64(math.Float64frombits(from[0]))
	default:
		mp.Float(to).Set(from)
	}
}

// Match returns a and b in one format, at the precision of a.
func Match(a, b Array) (Array, Array) {
	f := a.Format()
	f.Complex = f.Complex || b.Format().Complex
	return a.As(f), b.As(f)
}

// Accept returns b in the format of a, which first turns complex if b is.
func (a Array) Accept(b Array) Array {
	if b.Format().Complex {
		a.MakeComplex()
	}
	return b.As(a.Format())
}
