package modelfile

import (
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/internal/suggest"
	"github.com/qmoments/qmoments/internal/text"
)

// bytesPerValue is the length of text that counts as one more value against MaxValues.
const bytesPerValue = 32

// builder turns the library's nodes into values. It resolves aliases and merges, and enforces the
// limits on the tree that they spell out.
type builder struct {
	cursor   cursor
	guessed  bool                  // the file is not Unicode
	anchored map[*yaml.Node]*Value // nil for a node that is being built
	aliased  map[*yaml.Node]bool
}

func (b *builder) tree(root *yaml.Node) (*Value, error) {
	b.aliased = map[*yaml.Node]bool{}
	b.findAliases(root)
	return b.value(root, 0)
}

func (b *builder) findAliases(n *yaml.Node) {
	if n.Alias != nil {
		b.aliased[n.Alias] = true
	}
	for _, child := range n.Content {
		b.findAliases(child)
	}
}

func (b *builder) value(n *yaml.Node, depth int) (*Value, error) {
	if n.Kind == yaml.AliasNode {
		return b.alias(n, depth)
	}
	if depth > limits.Nesting {
		return nil, tooDeep(n.Line, n.Column)
	}
	v := &Value{Line: n.Line, Column: n.Column, Aliased: b.aliased[n], size: 1}
	var err error
	switch n.Kind {
	case yaml.SequenceNode:
		err = b.list(v, n, depth)
	case yaml.MappingNode:
		err = b.mapping(v, n, depth)
	default:
		err = b.scalar(v, n)
	}
	if b.aliased[n] {
		b.anchored[n] = v
	}
	return v, err
}

func (b *builder) alias(n *yaml.Node, depth int) (*Value, error) {
	v := b.anchored[n.Alias]
	if v == nil {
		return nil, errorAt(n.Line, n.Column, "the alias *%s stands inside its own anchor, so its nesting has no limit; spell it out", text.Shorten(n.Value))
	}
	if depth+int(v.depth) > limits.Nesting {
		return nil, tooDeep(n.Line, n.Column)
	}
	return v, nil
}

// child builds a value inside parent, and counts it.
func (b *builder) child(parent *Value, n *yaml.Node, depth int) (*Value, error) {
	v, err := b.value(n, depth+1)
	if err != nil {
		return nil, err
	}
	parent.depth = max(parent.depth, v.depth+1)
	parent.Aliased = parent.Aliased || v.Aliased && n.Kind != yaml.AliasNode
	if parent.size += v.size; parent.size > MaxValues {
		return nil, errorAt(n.Line, n.Column, "the file has more than the limit of %d values, counting aliases in full", MaxValues)
	}
	return v, nil
}

func (b *builder) scalar(v *Value, n *yaml.Node) error {
	if isNull(n) {
		return nil
	}
	v.Kind, v.Text, v.quoted = Scalar, n.Value, n.Style&^yaml.TaggedStyle != 0
	words := 0 // each may be an entry of a pasted matrix
	for range strings.FieldsFuncSeq(n.Value, func(r rune) bool { return strings.ContainsRune(" \t\n,;]", r) }) {
		words++
	}
	v.size = int32(max(words, 1+len(n.Value)/bytesPerValue))
	if b.guessed && !text.IsASCII(n.Value) {
		return v.errorf("the file is not in a Unicode encoding, so the letters of %s are uncertain; save it as UTF-8", text.Quote(n.Value))
	}
	return nil
}

func (b *builder) list(v *Value, n *yaml.Node, depth int) error {
	v.Kind, v.Items = List, make([]*Value, len(n.Content))
	for i, item := range n.Content {
		var err error
		if v.Items[i], err = b.child(v, item, depth); err != nil {
			return err
		}
	}
	if n.Style&yaml.FlowStyle != 0 && looksPasted(n.Content) {
		v.Text = b.cursor.bracketed(n.Line, n.Column)
	}
	return nil
}

// looksPasted reports whether plain entries are separated by semicolons, or not by commas.
func looksPasted(items []*yaml.Node) bool {
	pasted := len(items) == 1 && strings.ContainsAny(items[0].Value, " \t\n")
	for _, item := range items {
		if item.Kind != yaml.ScalarNode || item.Style != 0 {
			return false
		}
		pasted = pasted || strings.Contains(item.Value, ";")
	}
	return pasted
}

func (b *builder) mapping(v *Value, n *yaml.Node, depth int) error {
	v.Kind = Map
	var merged []*Value
	seen := make(map[string]*Value, len(n.Content)/2)
	for i := 0; i+1 < len(n.Content); i += 2 {
		key, item, err := b.entry(v, n.Content[i], n.Content[i+1], depth)
		if err != nil {
			return err
		}
		switch first := seen[key.Text]; {
		case n.Content[i].Tag == "!!merge" && item.Kind == List:
			merged = append(merged, item.Items...)
		case n.Content[i].Tag == "!!merge":
			merged = append(merged, item)
		case item.Kind == Null && len(v.Items) > 0 && splitByComma(v.Items[len(v.Items)-1], key):
			return decimalComma(v.Items[len(v.Items)-1], key.Text)
		case first != nil:
			return key.errorf("duplicate key %s, given before on line %d; keep one", text.Quote(key.Text), first.Line)
		default:
			seen[key.Text] = key
			v.Keys, v.Items = append(v.Keys, key), append(v.Items, item)
		}
	}
	return merge(v, merged)
}

// entry builds a key and its value. YAML reads {mean:1} as a key alone; it is taken as meant.
func (b *builder) entry(parent *Value, keyNode, itemNode *yaml.Node, depth int) (key, item *Value, err error) {
	if key, err = b.child(parent, keyNode, depth); err != nil {
		return nil, nil, err
	}
	if key.Kind != Scalar {
		return nil, nil, key.errorf("a key must be a name, but this is %s", key.Describe())
	}
	if item, err = b.child(parent, itemNode, depth); err != nil {
		return nil, nil, err
	}
	if name, rest, found := strings.Cut(key.Text, ":"); found && item.Kind == Null && !key.quoted {
		item = &Value{Kind: Scalar, Line: key.Line, Column: key.Column + utf8.RuneCountInString(name) + 1, Text: rest}
		key = &Value{Kind: Scalar, Line: key.Line, Column: key.Column, Text: name}
	}
	return key, item, nil
}

// merge adds the entries of "<<" that v does not have itself.
func merge(v *Value, sources []*Value) error {
	if len(sources) == 0 {
		return nil
	}
	has := map[string]bool{}
	for _, key := range v.Keys {
		has[suggest.Fold(key.Text)] = true
	}
	for _, source := range sources {
		if source.Kind != Map {
			return source.errorf("\"<<\" merges maps, but this is %s", source.Describe())
		}
		for i, key := range source.Keys {
			if name := suggest.Fold(key.Text); !has[name] {
				has[name] = true
				v.Keys, v.Items = append(v.Keys, key), append(v.Items, source.Items[i])
			}
		}
	}
	return nil
}

// cursor finds places in the source. It only moves forward, so all searches cost one pass.
type cursor struct {
	source               string
	offset, line, column int
}

// bracketed returns the source from a place to the next closing bracket, with everything up to
// the opening bracket and all comments blanked out.
func (c *cursor) bracketed(line, column int) string {
	for c.offset < len(c.source) && (c.line < line || c.line == line && c.column < column) {
		r, width := utf8.DecodeRuneInString(c.source[c.offset:])
		c.offset, c.column = c.offset+width, c.column+1
		if r == '\n' || r == '\u0085' || r == '\u2028' || r == '\u2029' {
			c.line, c.column = c.line+1, 1
		}
	}
	var out strings.Builder
	open, comment := false, false
	for _, r := range c.source[c.offset:] {
		comment = r == '#' || comment && r != '\n'
		switch {
		case r == ']' && !comment:
			return out.String()
		case r == '\n' || open && !comment:
			out.WriteRune(r)
		default:
			out.WriteByte(' ')
			open = open || r == '[' && !comment
		}
	}
	return ""
}
