// Package dense holds the flat arrays behind vectors and matrices, and the plugins that compute on them.
//
// An entry is one or two parts (real, then imaginary), and a part is one word (a float64) or an mp.Float. Zero is all
// zero words in every format, so moving entries needs no knowledge of the precision.
package dense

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

// Arrays of up to inlineWords share one allocation with their store.
const inlineWords = 11

// New returns n zeros.
func New(f Format, n int) Array {
	size := n * f.Width()
	var s *store
	switch {
	case size <= 3:
		both := new(struct {
			store
			inline [3]uint64
		})
		s, both.words = &both.store, both.inline[:size]
	case size <= inlineWords:
		both := new(struct {
			store
			inline [inlineWords]uint64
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
	from := a.Words()
	if len(from) <= inlineWords {
		z := New(a.Format(), a.length)
		copy(z.Words(), from)
		return z
	}
	words := make([]uint64, len(from)) // the compiler skips the clearing before a copy
	copy(words, from)
	return Array{store: &store{a.Format(), words}, length: a.length}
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
		default:
			move(row, w, from, source, colStep*w, cols, w)
		}
	}
	return z
}

// move copies count groups of size words, from every fromStep-th place on from start, to every toStep-th one.
func move(to []uint64, toStep int, from []uint64, start, fromStep, count, size int) {
	if size == 1 {
		for i := range count {
			to[i*toStep] = from[start+i*fromStep]
		}
		return
	}
	for i := range count {
		if z, x := to[i*toStep:][:size], from[start+i*fromStep:][:size]; size == 2 {
			z[0], z[1] = x[0], x[1]
		} else {
			copy(z, x)
		}
	}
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
