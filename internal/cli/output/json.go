package output

import (
	"bytes"
	"encoding/json"
	"io"
)

// Member is one key of an [Object], with its value.
type Member[T any] struct {
	Key   string
	Value T
}

// Object is a JSON object that keeps the order of its keys. Of equal keys the first is written.
type Object[T any] []Member[T]

// MarshalJSON implements [json.Marshaler].
func (o Object[T]) MarshalJSON() ([]byte, error) {
	var text bytes.Buffer
	encoder := newEncoder(&text)
	seen := make(map[string]bool, len(o))
	text.WriteByte('{')
	for _, member := range o {
		if seen[member.Key] {
			continue
		}
		if len(seen) > 0 {
			text.WriteByte(',')
		}
		seen[member.Key] = true
		if err := encoder.Encode(member.Key); err != nil {
			return nil, err
		}
		text.WriteByte(':')
		if err := encoder.Encode(member.Value); err != nil {
			return nil, err
		}
	}
	text.WriteByte('}')
	return text.Bytes(), nil
}

func newEncoder(out io.Writer) *json.Encoder {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	return encoder
}

// WriteJSON writes an indented document.
func WriteJSON[T any](out io.Writer, document T) error {
	encoder := newEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}

// JSONRows streams a document whose key "rows" holds an array too long to keep, a row to a line.
// The keys of Head stand before it and those of Tail after it; both are structs with some field.
type JSONRows[Head, Row, Tail any] struct {
	Out     io.Writer
	started bool
}

// Begin opens the document.
func (j *JSONRows[Head, Row, Tail]) Begin(head Head) error {
	return writeCompact(j.Out, head, func(text []byte) string {
		return string(text[:len(text)-1]) + `,"rows":[`
	})
}

// Row adds a row.
func (j *JSONRows[Head, Row, Tail]) Row(row Row) error {
	separator := "\n"
	if j.started {
		separator = ",\n"
	}
	j.started = true
	return writeCompact(j.Out, row, func(text []byte) string { return separator + string(text) })
}

// End closes the document.
func (j *JSONRows[Head, Row, Tail]) End(tail Tail) error {
	return writeCompact(j.Out, tail, func(text []byte) string { return "\n]," + string(text[1:]) + "\n" })
}

func writeCompact[T any](out io.Writer, value T, frame func([]byte) string) error {
	var text bytes.Buffer
	if err := newEncoder(&text).Encode(value); err != nil {
		return err
	}
	_, err := io.WriteString(out, frame(bytes.TrimSpace(text.Bytes())))
	return err
}
