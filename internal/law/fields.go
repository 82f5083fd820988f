package law

import (
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// Fields reads the keys of a map one after another, and keeps the first error.
type Fields struct {
	Node spec.Node
	Err  error
}

// Field reads a key with one of the methods of spec.Node.
func Field[T any](f *Fields, key string, read func(spec.Node) (T, error)) (value T) {
	if f.Err == nil {
		value, f.Err = read(f.Node.Get(key))
	}
	return value
}

// Has reports whether the map has the key.
func (f *Fields) Has(key string) bool { return f.Node.Get(key).Exists() }

// Number reads a number.
func (f *Fields) Number(key string) num.Exact { return Field(f, key, spec.Node.Number) }

// Int reads an integer.
func (f *Fields) Int(key string) int { return Field(f, key, spec.Node.Int) }

// Numbers reads a list of numbers.
func (f *Fields) Numbers(key string) []num.Exact { return Field(f, key, spec.Node.Numbers) }

// Reader returns the Read function of a family. build takes the parameters from the fields and calls
// the constructor; if one could not be read, that error goes before the constructor's.
func Reader[D any](build func(*Fields) (D, error)) func(spec.Node) (D, error) {
	return func(n spec.Node) (none D, _ error) {
		f := Fields{Node: n}
		d, err := build(&f)
		if f.Err != nil {
			return none, f.Err
		}
		return d, err
	}
}
