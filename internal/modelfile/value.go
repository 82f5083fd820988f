// Package modelfile reads YAML and JSON, as people save and type them, into a tree of values that
// know their place in the file.
package modelfile

import "fmt"

// The limits of a model file.
const (
	// MaxBytes is the size of the largest file.
	MaxBytes = 32 << 20
	// MaxValues is the most values of a file, with its aliases spelled out.
	MaxValues = 2_000_000
)

// Kind says what a Value holds.
type Kind uint8

// The kinds of value.
const (
	Null Kind = iota
	Scalar
	List
	Map
)

// Value is a part of a file. It does not change after Parse, and aliases share it.
type Value struct {
	Kind         Kind
	Line, Column int
	Text         string   // of a Scalar; the source of a List that may be a pasted matrix
	Items        []*Value // of a List, or the values of a Map
	Keys         []*Value // of a Map, in the file's order
	Aliased      bool     // an alias refers to this value or to one inside it

	quoted  bool
	spaced  bool   // an entry of a pasted row that has no commas
	depth   uint16 // of the values inside
	size    int32  // values inside, with aliases spelled out
	formula memo
}

// Describe names the kind of v for a message.
func (v *Value) Describe() string {
	return [...]string{"nothing", "a single value", "a list", "a map"}[v.Kind]
}

// Error is a fault at a place in the file.
type Error struct {
	Line, Column int
	Message      string
}

func (e *Error) Error() string { return fmt.Sprintf("%d:%d: %s", e.Line, e.Column, e.Message) }

func errorAt(line, column int, format string, args ...any) error {
	return &Error{line, column, fmt.Sprintf(format, args...)}
}

func (v *Value) errorf(format string, args ...any) error {
	return errorAt(v.Line, v.Column, format, args...)
}
