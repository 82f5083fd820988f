package spec

import (
	"slices"
	"strconv"
	"strings"

	"github.com/qmoments/qmoments/internal/modelfile"
	"github.com/qmoments/qmoments/internal/suggest"
	"github.com/qmoments/qmoments/internal/text"
)

// reserved are the keys of the root that every file may have.
var reserved = []string{"model", "params", "format", "$schema"}

// Node is a place in a model file, which may hold a value. Reading one that holds none is an error
// which says that the key is required.
type Node struct {
	*binding
	value *modelfile.Value // nil if missing
	place *modelfile.Value // value, or the nearest one around it
	path  *step
}

// step is the last part of a path: a key, or an index from 1.
type step struct {
	parent *step
	name   string
	index  int
}

func (s *step) String() string {
	switch {
	case s == nil:
		return ""
	case s.index > 0:
		return s.parent.String() + "[" + strconv.Itoa(s.index) + "]"
	}
	return joinPath(s.parent.String(), s.name)
}

// Exists reports whether the file has this key.
func (n Node) Exists() bool { return n.value != nil }

// IsMap reports whether n holds keys and values.
func (n Node) IsMap() bool { return n.value != nil && n.value.Kind == modelfile.Map }

// IsList reports whether n holds a list.
func (n Node) IsList() bool { return n.value != nil && n.value.Kind == modelfile.List }

// Get returns the node of a key of the map n.
func (n Node) Get(key string) Node {
	if n.IsMap() {
		if i := n.find(key); i >= 0 {
			return n.entry(i)
		}
	}
	return Node{binding: n.binding, place: n.place, path: &step{parent: n.path, name: key}}
}

func (n Node) find(key string) int {
	if i := slices.IndexFunc(n.value.Keys, func(k *modelfile.Value) bool { return k.Text == key }); i >= 0 {
		return i
	}
	folded := suggest.Fold(key)
	return slices.IndexFunc(n.value.Keys, func(k *modelfile.Value) bool { return suggest.Fold(k.Text) == folded })
}

func (n Node) entry(i int) Node {
	v := n.value.Items[i]
	return Node{n.binding, v, v, &step{parent: n.path, name: text.Shorten(n.value.Keys[i].Text)}}
}

func (n Node) item(i int, v *modelfile.Value) Node {
	return Node{n.binding, v, v, &step{parent: n.path, index: i + 1}}
}

// Names returns the keys of the map n in the file's order and spelling, and nil for any other node.
func (n Node) Names() []string {
	if !n.IsMap() {
		return nil
	}
	names := make([]string, len(n.value.Keys))
	for i, key := range n.value.Keys {
		names[i] = key.Text
	}
	return names
}

// Entries returns the keys and the values of a map whose keys are data, such as {1: 0.4, 2: 0.6}.
func (n Node) Entries() (keys, values []Node, err error) {
	if !n.IsMap() {
		return nil, nil, n.mismatch("a map of keys to values")
	}
	for i, key := range n.value.Keys {
		value := n.entry(i)
		keys, values = append(keys, Node{n.binding, key, key, value.path}), append(values, value)
	}
	return keys, values, nil
}

// Keys checks that n is a map, and that it has only allowed keys, each at most once. The root may
// also have "model", "params", "format", "$schema", keys that begin with "x-", and keys that hold
// anchors which the file uses.
func (n Node) Keys(allowed ...string) error {
	if !n.IsMap() {
		return n.mismatch("a map of keys to values")
	}
	known := allowed
	if n.path == nil {
		known = slices.Concat(allowed, slices.DeleteFunc(slices.Clone(reserved), func(key string) bool { return slices.Contains(allowed, key) }))
	}
	first := make([]*modelfile.Value, len(known))
	for i, key := range n.value.Keys {
		k := slices.Index(known, key.Text)
		if k < 0 {
			k = slices.IndexFunc(known, func(name string) bool { return suggest.Fold(name) == suggest.Fold(key.Text) })
		}
		switch {
		case k < 0 && n.path == nil && (strings.HasPrefix(key.Text, "x-") || n.value.Items[i].Aliased && !suggest.Close(key.Text, known)):
		case k < 0:
			return n.entry(i).errorAt(key, "unknown key; "+suggest.Hint(key.Text, known))
		case first[k] != nil:
			return n.entry(i).errorAt(key, "duplicate key, given before as "+text.Quote(first[k].Text)+" on line "+strconv.Itoa(first[k].Line)+"; keep one")
		default:
			first[k] = key
		}
	}
	return nil
}

// List returns the items of the list n.
func (n Node) List() ([]Node, error) {
	if !n.IsList() {
		return nil, n.mismatch("a list such as [a, b]")
	}
	items := make([]Node, len(n.value.Items))
	for i, v := range n.value.Items {
		items[i] = n.item(i, v)
	}
	return items, nil
}

// Text returns the single value n as it is written.
func (n Node) Text() (string, error) {
	if n.value == nil || n.value.Kind != modelfile.Scalar {
		return "", n.mismatch("a word or text")
	}
	return text.Unquote(n.value.Text), nil
}
