// Package dense holds the flat arrays behind vectors and matrices, and the plugins that compute on them.
//
// An entry is one or two parts (real, then imaginary), and a part is one word (a float64) or an mp.Float. Zero is all
// zero words in every format, so moving entries needs no knowledge of the precision.
package dense

import (
	"math"

	"github.com/qmoments/qmoments/internal/mp"
)

// Format describes an entry. Limbs is 0 for float64.
type Format struct {
	Limbs   int
	Complex bool
}

// Width returns the number of words in an entry.
func (f Format) Width() int {
	if f.Complex {
		return 2 * (f.Limbs + 1)
	}
	return f.Limbs + 1
}

// Scalar is one entry: Z in float64, or else the parts in Words.
type Scalar struct {
	Z     complex128
	Words []uint64
}

// store is shared by an array and its views, so that all of them see it turn complex.
type store struct {
	Format
	words []uint64
}

// Array is a run of entries. The zero value is an empty float64 array.
type Array struct {
	store  *store
	offset int
	length int
}

// New returns n zeros.
func New(f Format, n int) Array {
	size := n * f.Width()
	var s *store
	switch { // small arrays share one allocation with their header
	case size <= 3:
		both := new(struct {
			store
			inline [3]uint64
		})
		s, both.words = &both.store, both.inline[:size]
	case size <= 11:
		both := new(struct {
			store
			inline [11]uint64
		})
		s, both.words = &both.store, both.inline[:size]
	default:
		s = &store{words: make([]uint64, size)}
	}
	s.Format = f
	return Array{store: s, length: n}
}

// Len returns the number of entries.
func (a Array) Len() int { return a.length }

// Format returns the format of the entries.
func (a Array) Format() Format {
	if a.store == nil {
		return Format{}
	}
	return a.store.Format
}

// Words returns the storage of a.
func (a Array) Words() []uint64 {
	if a.store == nil {
		return nil
	}
	w := a.store.Width()
	return a.store.words[a.offset*w : (a.offset+a.length)*w : (a.offset+a.length)*w]
}

// Entry returns the storage of entry i.
func (a Array) Entry(i int) []uint64 {
	if uint(i) >= uint(a.length) {
		panic("num: index out of range")
	}
	w := a.store.Width()
	return a.store.words[(a.offset+i)*w:][:w:w]
}

// Slice returns a view of the entries i to j-1.
func (a Array) Slice(i, j int) Array {
	if i < 0 || j < i || j > a.length {
		panic("num: slice out of range")
	}
	return Array{a.store, a.offset + i, j - i}
}

// Overlaps reports whether a and b have an entry in common.
func (a Array) Overlaps(b Array) bool {
	return a.store == b.store && a.offset < b.offset+b.length && b.offset < a.offset+a.length
}

// Clone returns a copy of a.
func (a Array) Clone() Array {
	z := New(a.Format(), a.length)
	copy(z.Words(), a.Words())
	return z
}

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
	case len(to) == 1 && len(from) == 1:
		to[0] = from[0]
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

// Gather returns the entries start + i rowStep + j colStep of a, as a rows x cols matrix.
func (a Array) Gather(start, rows, rowStep, cols, colStep int) Array {
	z := New(a.Format(), rows*cols)
	to, from, w := z.Words(), a.Words(), a.Format().Width()
	for i := range rows {
		row, source := to[i*cols*w:][:cols*w], (start+i*rowStep)*w
		switch {
		case cols == 0:
		case colStep == 1:
			copy(row, from[source:][:cols*w])
		case w <= 4:
			for j := range cols {
				for k := range w {
					row[j*w+k] = from[source+j*colStep*w+k]
				}
			}
		default:
			for j := range cols {
				copy(row[j*w:][:w], from[source+j*colStep*w:])
			}
		}
	}
	return z
}

// Part returns the real (0) or imaginary (1) parts of a.
func (a Array) Part(part int) Array {
	f := a.Format()
	switch {
	case f.Complex:
		parts := &store{Format{Limbs: f.Limbs}, a.Words()}
		return Array{store: parts, length: 2 * a.length}.Gather(part, 1, 0, a.length, 2)
	case part == 0:
		return a.Clone()
	}
	return New(f, a.length)
}

// Negate changes the signs of the imaginary parts, and of the real parts too if both is set.
func (a Array) Negate(both bool) {
	f, words := a.Format(), a.Words()
	n := f.Limbs + 1
	first, step := 0, n
	if !both {
		if !f.Complex {
			return
		}
		first, step = n, 2*n
	}
	for i := first; i < len(words); i += step {
		if n == 1 {
			words[i] = math.Float64bits(0 - math.Float64frombits(words[i]))
		} else {
			mp.Float(words[i : i+n]).Negate()
		}
	}
}

// IsReal reports whether every imaginary part is zero.
func (a Array) IsReal() bool {
	f, words := a.Format(), a.Words()
	for i := f.Limbs + 1; f.Complex && i < len(words); i += f.Width() {
		if words[i]<<1 != 0 {
			return false
		}
	}
	return true
}

// SwapRows exchanges two rows of a matrix with the given number of columns.
func (a Array) SwapRows(i, j, cols int) {
	if i != j {
		words, w := a.Words(), cols*a.Format().Width()
		swap(words[i*w:][:w], words[j*w:])
	}
}

func swap[T machine | uint64](x, y []T) {
	y = y[:len(x)]
	for k := range x {
		x[k], y[k] = y[k], x[k]
	}
}
