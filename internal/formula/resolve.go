package formula

import (
	"maps"
	"slices"
	"strings"

	"github.com/qmoments/qmoments/internal/suggest"
	"github.com/qmoments/qmoments/num"
)

// A scope gives names their meaning.
type scope struct {
	params   map[string]num.Exact
	variable string // "" in a number
	origin   *node  // what is added to the variable, or nil
}

// resolve returns n without names, and with its rational parts folded into fractions.
func (s scope) resolve(n *node) (*node, error) {
	switch n.op {
	case opFraction, opConstant:
		return n, nil
	case opName:
		return s.lookUp(n)
	}
	a, err := s.resolve(n.a)
	if err != nil {
		return nil, err
	}
	var b *node
	if n.b != nil {
		if b, err = s.resolve(n.b); err != nil {
			return nil, err
		}
	}
	return fold(n.apply(n.op, a, b))
}

// lookUp takes a name as it is spelled, or else in any letter case if that leaves no doubt.
func (s scope) lookUp(n *node) (*node, error) {
	if meaning := s.meaning(n.place, n.name); meaning != nil {
		return meaning, nil
	}
	known := slices.Sorted(maps.Keys(s.params))
	for _, name := range []string{s.variable, "pi", "i"} {
		if name != "" && !slices.Contains(known, name) {
			known = append(known, name)
		}
	}
	alike := slices.DeleteFunc(slices.Clone(known), func(name string) bool { return suggest.Fold(name) != suggest.Fold(n.name) })
	switch {
	case len(alike) == 1:
		return s.meaning(n.place, alike[0]), nil
	case len(alike) > 1:
		return nil, n.errorf("%.40q could be %s; spell it as one of them", n.name, strings.Join(alike, " or "))
	case n.name == "e":
		return nil, n.errorf(`unknown name "e"; write exp(1), or exp(...) for its powers`)
	case s.variable != "":
		return nil, n.errorf("unknown name %.40q: the variable is %s, and a parameter needs a value; %s", n.name, s.variable, suggest.Hint(n.name, known))
	}
	return nil, n.errorf("unknown name %.40q; %s", n.name, suggest.Hint(n.name, known))
}

func (s scope) meaning(at place, name string) *node {
	x, isParam := s.params[name]
	switch {
	case name == s.variable && s.origin != nil:
		return at.apply(opAdd, s.origin, &node{place: at, op: opVariable, varies: true})
	case name == s.variable:
		return &node{place: at, op: opVariable, varies: true}
	case isParam:
		if r, ok := x.Rat(); ok {
			return at.rational(r)
		}
		return at.number(&constant{compute: x.At, real: true, bits: x.Bits(), param: &x})
	case name == "pi" || name == "π":
		return at.number(&constant{compute: num.Precision.Pi, real: true})
	case name == "i":
		return at.number(&constant{compute: num.Precision.I})
	}
	return nil
}
