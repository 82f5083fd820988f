package formula

import (
	"maps"
	"slices"
	"strings"

	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/internal/suggest"
	"github.com/qmoments/qmoments/num"
)

// functions maps names to operations; a square root is the power 1/2.
var functions = map[string]operation{
	"exp": opExp, "log": opLog, "sqrt": opPow, "sin": opSin, "cos": opCos, "sinh": opSinh, "cosh": opCosh,
}

// rewritten tells how to do without functions that other programs have.
var rewritten = map[string]string{
	"ln": "the natural logarithm is log", "log10": "write log(x)/log(10)", "log2": "write log(x)/log(2)",
	"tan": "write sin(x)/cos(x)", "tanh": "write sinh(x)/cosh(x)", "pow": "write x^y",
}

// Parse reads a formula. Its errors, like all of this package's about a formula, are an [*Error].
func Parse(text string) (*Formula, error) {
	start := place{text: text}
	if len(text) > limits.Formula {
		return nil, start.errorf("a formula of %d characters is beyond the limit of %d", len(text), limits.Formula)
	}
	p := parser{next: scan(start)}
	if p.next.kind == endToken {
		return nil, start.errorf("the formula is empty; give a number or an expression")
	}
	root, err := p.sum()
	if err != nil {
		return nil, err
	}
	if p.next.kind != endToken {
		return nil, p.misplaced()
	}
	return &Formula{root}, nil
}

// A parser descends through this grammar:
//
//	sum     = product {("+" | "-") product}
//	product = signed {("*" | "/") signed}
//	signed  = ("+" | "-") signed | operand ["^" signed]
//	operand = number | name | [name] "(" sum ")"
type parser struct {
	next  token
	depth int
}

func (p *parser) take() token {
	t := p.next
	p.next = t.following()
	return t
}

var (
	sumOperators     = map[rune]operation{'+': opAdd, '-': opSub}
	productOperators = map[rune]operation{'*': opMul, '/': opDiv}
)

func (p *parser) sum() (*node, error) { return p.chain(sumOperators, p.product) }

func (p *parser) product() (*node, error) { return p.chain(productOperators, p.signed) }

func (p *parser) chain(operators map[rune]operation, operand func() (*node, error)) (*node, error) {
	left, err := operand()
	if err != nil {
		return nil, err
	}
	for {
		op, ok := operators[p.next.kind]
		if !ok {
			return left, nil
		}
		sign := p.take()
		right, err := operand()
		if err != nil {
			return nil, err
		}
		left = sign.apply(op, left, right)
	}
}

func (p *parser) signed() (*node, error) {
	if p.depth > limits.Nesting {
		return nil, p.next.errorf("the nesting is deeper than the limit of %d", limits.Nesting)
	}
	p.depth++
	defer func() { p.depth-- }()
	if p.next.kind != '+' && p.next.kind != '-' {
		return p.power()
	}
	sign := p.take()
	n, err := p.signed()
	if err != nil || sign.kind == '+' {
		return n, err
	}
	return sign.apply(opNeg, n, nil), nil
}

func (p *parser) power() (*node, error) {
	base, err := p.operand()
	if err != nil || p.next.kind != '^' {
		return base, err
	}
	sign := p.take()
	exponent, err := p.signed()
	if err != nil {
		return nil, err
	}
	return sign.apply(opPow, base, exponent), nil
}

func (p *parser) operand() (*node, error) {
	switch t := p.next; t.kind {
	case numberToken:
		x, err := num.Decimal(typeset.Replace(p.take().spelled))
		if err != nil {
			return nil, t.errorf("%v", err)
		}
		r, _ := x.Rat()
		return t.rational(r), nil
	case nameToken:
		if p.take(); p.next.kind == '(' {
			return p.call(t)
		}
		if _, isFunction := functions[t.spelled]; isFunction {
			return nil, p.next.errorf("%s needs its argument in brackets, as in %[1]s(2)", t.spelled)
		}
		return &node{place: t.place, op: opName, name: t.spelled}, nil
	case '(':
		return p.bracket()
	case endToken:
		return nil, t.errorf(`the formula ends too early; a number, a name or "(" must follow`)
	default:
		return nil, t.errorf(`unexpected %q; a number, a name or "(" belongs here`, t.spelled)
	}
}

func (p *parser) call(name token) (*node, error) {
	op, known := functions[strings.ToLower(name.spelled)]
	if !known {
		if instead, isCommon := rewritten[strings.ToLower(name.spelled)]; isCommon {
			return nil, name.errorf("unknown function %q; %s", name.spelled, instead)
		}
		hint := suggest.Hint(name.spelled, slices.Sorted(maps.Keys(functions)))
		return nil, name.errorf("unknown function %.40q (a product needs a *); %s", name.spelled, hint)
	}
	argument, err := p.bracket()
	if err != nil {
		return nil, err
	}
	if op == opPow {
		return name.apply(op, argument, name.ratio(1, 2)), nil
	}
	return name.apply(op, argument, nil), nil
}

func (p *parser) bracket() (*node, error) {
	opening := p.take()
	n, err := p.sum()
	switch {
	case err != nil:
		return nil, err
	case p.next.kind == endToken:
		return nil, opening.errorf(`this "(" is never closed; add a ")"`)
	case p.next.kind != ')':
		return nil, p.misplaced()
	}
	p.take()
	return n, nil
}

// misplaced explains a token that stands where an operator should.
func (p *parser) misplaced() error {
	switch t := p.next; t.kind {
	case ')':
		return t.errorf(`this ")" has no "(" before it; remove it or add one`)
	case ',':
		return t.errorf("unexpected comma; a decimal comma must be a point, as in 0.5, and a function has one argument")
	case numberToken, nameToken, '(':
		return t.errorf("an operator is missing before %.40q; a product needs a *", t.spelled)
	default:
		return t.errorf("unexpected %q; the operators are + - * / ^", t.spelled)
	}
}
