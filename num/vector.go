package num

import (
	"math"
	"strings"

	"github.com/qmoments/qmoments/internal/dense"
)

// Vector is a flat array of numbers of one precision. Like a slice, it refers to its storage: Set and AddScaled are
// seen through every copy and view, and must not run concurrently with any other use of that storage.
// An index out of range, or operands of different lengths, cause a panic.
type Vector dense.Array

// Vector returns n zeros.
func (p Precision) Vector(n int) Vector { return Vector(dense.New(dense.Format{Limbs: p.limbs}, n)) }

// VectorOf returns the given numbers, at the precision of the first.
func VectorOf(xs ...Number) Vector {
	var f dense.Format
	for i, x := range xs {
		if i == 0 {
			f.Limbs = x.limbs()
		}
		f.Complex = f.Complex || !x.IsReal()
	}
	v := Vector(dense.New(f, len(xs)))
	for i, x := range xs {
		v.Set(i, x)
	}
	return v
}

func (v Vector) array() dense.Array { return dense.Array(v) }

// Len returns the number of entries.
func (v Vector) Len() int { return v.array().Len() }

// Precision returns the precision of the entries.
func (v Vector) Precision() Precision { return Precision{v.array().Format().Limbs} }

// At returns entry i.
func (v Vector) At(i int) Number {
	entry, f := v.array().Entry(i), v.array().Format()
	switch {
	case f.Limbs > 0:
		words := make([]uint64, len(entry))
		copy(words, entry)
		return own(words, f.Limbs)
	case f.Complex:
		return Number{re: math.Float64frombits(entry[0]), im: math.Float64frombits(entry[1])}
	}
	return hard(math.Float64frombits(entry[0]))
}

// Set rounds x into entry i.
func (v Vector) Set(i int, x Number) {
	if x = v.Precision().Round(x); !x.IsReal() {
		v.array().MakeComplex()
	}
	entry := v.array().Entry(i)
	if !x.isHard() {
		clear(entry[copy(entry, x.words()):])
		return
	}
	if entry[0] = math.Float64bits(x.re); len(entry) > 1 {
		entry[1] = math.Float64bits(x.im)
	}
}

// Slice returns a view of the entries i to j-1.
func (v Vector) Slice(i, j int) Vector { return Vector(v.array().Slice(i, j)) }

// Clone returns a copy with its own storage.
func (v Vector) Clone() Vector { return Vector(v.array().Clone()) }

// Round returns a copy at the precision p.
func (v Vector) Round(p Precision) Vector {
	if p == v.Precision() {
		return v.Clone()
	}
	return Vector(v.array().As(dense.Format{Limbs: p.limbs, Complex: v.array().Format().Complex}))
}

// IsReal reports whether every imaginary part is exactly 0.
func (v Vector) IsReal() bool { return v.array().IsReal() }

// Log2 returns log2 of the largest real or imaginary part. It is -Inf if all are 0, and +Inf or NaN if one is.
func (v Vector) Log2() float64 { return v.array().Plugin().Log2(v.array()) }

// IsFinite reports whether every entry is finite.
func (v Vector) IsFinite() bool { return v.Log2() < math.Inf(1) }

// String writes the entries in brackets.
func (v Vector) String() string {
	entries := make([]string, v.Len())
	for i := range entries {
		entries[i] = v.At(i).String()
	}
	return "[" + strings.Join(entries, " ") + "]"
}

// Copy rounds the entries of w, which has the same length, into v.
func (v Vector) Copy(w Vector) {
	v.mustMatch(w)
	from := v.array().Accept(w.array())
	copy(v.array().Words(), from.Words())
}

// Reversed returns a copy with the entries in the opposite order.
func (v Vector) Reversed() Vector { return Vector(v.array().Gather(v.Len()-1, 1, 0, v.Len(), -1)) }
