package spec

import (
	"maps"
	"slices"
	"sync/atomic"

	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/internal/modelfile"
	"github.com/qmoments/qmoments/internal/suggest"
	"github.com/qmoments/qmoments/internal/text"
	"github.com/qmoments/qmoments/num"
)

// binding is a document with values for its parameters.
type binding struct {
	*document
	set   map[string]string // by the names as the file spells them
	scope modelfile.Scope
	depth map[string]int // of the parameters that are no fractions, by their folded names
	bits  atomic.Int64
}

// With returns the root of the same file, with the formulas of set in place of the parameters that
// they name. Earlier replacements of other parameters stay. The file is not parsed again.
func (n Node) With(set map[string]string) (Node, error) {
	if n.binding == nil {
		return Node{}, Invalid("", "the node belongs to no file")
	}
	bound := &binding{document: n.document, set: map[string]string{}, scope: modelfile.Scope{}, depth: map[string]int{}}
	root := Node{binding: bound, value: n.root, place: n.root}
	params := root.Get("params")
	if params.Exists() && params.value.Kind != modelfile.Null && !params.IsMap() {
		return Node{}, params.mismatch("a map of names to formulas, such as {rho: 0.9}")
	}
	names := params.Names()
	if len(names) > limits.Parameters {
		return Node{}, params.Errorf("%d parameters are more than the limit of %d", len(names), limits.Parameters)
	}
	maps.Copy(bound.set, n.set)
	for _, name := range slices.Sorted(maps.Keys(set)) {
		spelt, known := modelfile.Match(name, names)
		if !known {
			return Node{}, params.unknownParam(name, names)
		}
		bound.set[spelt] = set[name]
	}
	for i := range names {
		if err := params.define(i, names); err != nil {
			return Node{}, err
		}
	}
	return root, nil
}

func (n Node) unknownParam(name string, names []string) error {
	if len(names) == 0 {
		return n.Errorf("cannot set %s: the file has no parameters; name it under \"params:\" and use it in the model", text.Quote(name))
	}
	return n.Errorf("cannot set %s: there is no such parameter; %s", text.Quote(name), suggest.Hint(name, names))
}

// define evaluates parameter i of the map n, and adds it to the scope.
func (n Node) define(i int, names []string) error {
	name, param := names[i], n.entry(i)
	if problem := modelfile.CheckName(name); problem != "" {
		return param.errorAt(n.value.Keys[i], problem)
	}
	if replacement, replaced := n.set[name]; replaced {
		param.value = &modelfile.Value{Kind: modelfile.Scalar, Text: replacement}
		param.place = &modelfile.Value{}
		param.path = &step{name: "setting " + name + "=" + text.Shorten(replacement)}
	}
	x, err := param.Number()
	if err != nil {
		for _, used := range param.value.Names(n.scope) {
			if slices.Contains(names[i:], used) {
				return param.Errorf("%s is not defined yet; a parameter may use only those above it", text.Quote(used))
			}
		}
		return err
	}
	n.scope[name] = x
	return param.checkChain(name, x)
}

// checkChain bounds the work behind the parameter n. One that is no fraction is computed anew, with
// all such that it builds on, at every precision, and each link asks the one below for more bits.
func (n Node) checkChain(name string, x num.Exact) error {
	if _, isFraction := x.Rat(); isFraction {
		return nil
	}
	depth := 1
	for _, used := range n.value.Names(n.scope) {
		depth = max(depth, 1+n.depth[suggest.Fold(used)])
	}
	n.depth[suggest.Fold(name)] = depth
	if most := min(limits.Nesting, max(1, limits.ChainBits/max(1, x.Bits()))); depth > most {
		return n.Errorf("this ends a chain of parameters that are irrational or very long fractions, beyond the limit of %d links; write one of them as a decimal", most)
	}
	return nil
}

// Params returns the values of the file's parameters, by their names as the file spells them.
func (n Node) Params() map[string]num.Exact {
	if n.binding == nil {
		return nil
	}
	return maps.Clone(n.scope)
}

// Bits returns the largest [num.Exact.Bits] of the numbers read so far from any node of this root.
func (n Node) Bits() int {
	if n.binding == nil {
		return 0
	}
	return int(n.bits.Load())
}

func (b *binding) noteBits(bits int) {
	for known := b.bits.Load(); int64(bits) > known && !b.bits.CompareAndSwap(known, int64(bits)); {
		known = b.bits.Load()
	}
}
