package modelfile

import (
	"errors"
	"io"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/qmoments/qmoments/internal/text"
)

// Parse reads a file of one document. Every error is an *Error.
func Parse(data []byte) (*Value, error) {
	if len(data) > MaxBytes {
		return nil, errorAt(0, 0, "the file is larger than the limit of %d MiB; long lists of measured times go in a CSV file", MaxBytes>>20)
	}
	source, err := text.Decode(data)
	if err != nil {
		return nil, errorAt(0, 0, "%v", err)
	}
	source, guessed := text.Legacy(source)
	if separators(source) > MaxValues {
		return nil, errorAt(0, 0, "the file has more than the limit of %d values; long lists of measured times go in a CSV file", MaxValues)
	}
	source = prepare(source, guessed)
	root, err := document(source)
	if err != nil {
		if repaired := repair(source); repaired != source {
			source = repaired
			root, err = document(source)
		}
	}
	if err != nil {
		return nil, explain(source, err)
	}
	if root == nil {
		return nil, errorAt(1, 1, "the file is empty; a model file begins like \"model: mg1\"")
	}
	b := builder{cursor: cursor{source: source, line: 1, column: 1}, guessed: guessed, anchored: map[*yaml.Node]*Value{}}
	return b.tree(root)
}

// separators bounds the number of values from the text alone, before they take any memory.
func separators(source string) int {
	count := 0
	for _, mark := range []string{",", ":", "[", "{", "- ", "-\n", "? ", "?\n"} {
		count += strings.Count(source, mark)
	}
	return count
}

// document returns the only document of source that is not empty, or nil.
func document(source string) (*yaml.Node, error) {
	var root *yaml.Node
	for decoder := yaml.NewDecoder(strings.NewReader(source)); ; {
		var next yaml.Node
		switch err := decoder.Decode(&next); {
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, err
		case len(next.Content) == 0 || isNull(next.Content[0]):
		case root != nil:
			return nil, errorAt(next.Line, next.Column, "a second document begins here; keep one model in a file")
		default:
			root = next.Content[0]
		}
	}
}

func isNull(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Tag == "!!null" }
