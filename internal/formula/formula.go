// Package formula reads the formulas that users type, and evaluates them as exact numbers or as
// functions of a series.
//
// Rounding must neither hide a small number nor invent one. Fractions are therefore folded
// exactly, and every other step keeps count of the bits that it loses (step.go). Where too many
// go, the evaluation is repeated with more (evaluate.go). Where a value is lost at any precision,
// the point is surveyed: two runs at a far higher precision tell which leading terms vanish
// (survey.go), and the working run drops those.
package formula

import (
	"math/big"
	"slices"

	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/num"
)

// A Formula is a parsed expression. It is immutable and safe for concurrent use.
type Formula struct{ root *node }

type operation int

const (
	opFraction operation = iota // a rational number
	opConstant                  // any other number
	opName
	opVariable
	opAdd
	opSub
	opMul
	opDiv
	opPow
	opNeg
	opExp
	opLog
	opSin
	opCos
	opSinh
	opCosh
)

// A node is an operation and its operands.
type node struct {
	place
	op       operation
	a, b     *node
	name     string
	fraction *big.Rat
	constant *constant
	varies   bool // whether it depends on the variable
	size     int  // the number of operations
}

// A place is a position in the text of a formula.
type place struct {
	text   string
	offset int
}

func (at place) apply(op operation, a, b *node) *node {
	n := &node{place: at, op: op, a: a, b: b, varies: a.varies, size: a.size + 1}
	if b != nil {
		n.varies, n.size = n.varies || b.varies, n.size+b.size
	}
	return n
}

func (at place) ratio(a, b int64) *node { return at.rational(big.NewRat(a, b)) }

func (at place) rational(r *big.Rat) *node { return &node{place: at, op: opFraction, fraction: r} }

// walk visits the operands of n, and then n.
func (n *node) walk(visit func(*node)) {
	if n != nil {
		n.a.walk(visit)
		n.b.walk(visit)
		visit(n)
	}
}

// String returns the text of the formula.
func (f *Formula) String() string { return f.root.text }

// Names returns the names in the formula other than those of functions, in order of appearance.
func (f *Formula) Names() []string {
	var names []string
	f.root.walk(func(n *node) {
		if n.op == opName && !slices.Contains(names, n.name) {
			names = append(names, n.name)
		}
	})
	return names
}

// Exact returns the real number that the formula stands for.
func (f *Formula) Exact(params map[string]num.Exact) (num.Exact, error) {
	root, err := scope{params: params}.resolve(f.root)
	if err != nil {
		return num.Exact{}, err
	}
	if root, err = hoist(root); err != nil {
		return num.Exact{}, err
	}
	if root.op == opConstant && !root.constant.real {
		return num.Exact{}, place{text: f.String()}.errorf("the value is not a real number; look for i, or the root or logarithm of a negative number")
	}
	return root.exact(), nil
}

// exact returns the value of a fraction or of a real constant.
func (n *node) exact() num.Exact {
	if n.op == opFraction {
		return num.Rat(n.fraction)
	}
	if n.constant.param != nil {
		return *n.constant.param
	}
	return num.Accurate(n.constant.at, n.constant.bits)
}

func (at place) beyondRange() *Error {
	return at.errorf("the size of this number is beyond the limit of 1e-%[1]d to 1e%[1]d", limits.Exponent)
}
