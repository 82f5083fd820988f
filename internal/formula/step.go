package formula

import (
	"errors"
	"math"
	"math/big"

	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

var (
	errEssential = errors.New("essential singularity at the expansion point")
	errOverflow  = errors.New("overflow")
)

// needTerms is the error of a step whose operand vanishes as far as it is known.
type needTerms struct{ at *node }

func (needTerms) Error() string { return "more terms are needed" }

// needRoot is the error of a power that needs the given root of t.
type needRoot struct {
	at     *node
	degree int
}

func (needRoot) Error() string { return "a root of the variable is needed" }

// A machine runs a program at one precision, on series in t of a given length.
type machine struct {
	p        num.Precision
	length   int
	variable laurent
	values   []laurent
	// rooted is the first fractional power of something that vanishes. Its principal branch is
	// right for t > 0 only.
	rooted *node
}

func newMachine(code program, p num.Precision, length int, variable laurent) *machine {
	return &machine{p: p, length: length, variable: variable, values: make([]laurent, 0, len(code))}
}

// step computes the next value. The caller drops its vanishing terms, and then calls keep.
func (m *machine) step(in instruction) (laurent, error) {
	switch {
	case in.op == opVariable:
		return m.variable, nil
	case in.number != nil:
		return m.constant(in.number.at(m.p)), nil
	case in.op == opFraction:
		return exactZero, nil
	}
	a, b := m.values[in.left], m.values[in.right]
	switch in.op {
	case opAdd:
		return a.add(m.p, b, series.Series.Add), nil
	case opSub:
		return a.add(m.p, b, series.Series.Sub), nil
	case opNeg:
		return laurent{shift: a.shift, terms: a.terms.Neg()}, nil
	case opMul:
		return inRange(in, a.mul(b))
	case opDiv:
		if b.blank() {
			return laurent{}, vanishing(in, b)
		}
		return inRange(in, a.div(b))
	case opPow:
		return m.power(in, a, b)
	case opLog:
		return m.log(in, a)
	}
	return m.entire(in, a)
}

func (m *machine) constant(x num.Number) laurent {
	return laurent{terms: series.Constant(x, m.length-1)}
}

func inRange(in instruction, v laurent) (laurent, error) {
	if v.shift != everywhere && max(v.shift, -v.shift) > everywhere/4 {
		return laurent{}, beyondPowers(in)
	}
	return v, nil
}

func beyondPowers(in instruction) error {
	return in.errorf("this power of the variable is beyond the limit of %d", everywhere/4)
}

// vanishing is the error of a step that cannot do without the leading term of an operand.
func vanishing(in instruction, operand laurent) error {
	switch {
	case operand.shift != everywhere:
		return needTerms{in.node}
	case in.op == opLog:
		return in.errorf("the logarithm of 0 is not defined")
	}
	return in.errorf("division by zero")
}

func (m *machine) log(in instruction, a laurent) (laurent, error) {
	switch {
	case a.shift == everywhere || a.blank() && a.shift <= 0:
		return laurent{}, vanishing(in, a)
	case a.shift != 0:
		return laurent{}, in.singular(series.ErrBranchPoint, "the argument of this logarithm or power is zero or infinite there")
	}
	return laurent{terms: a.terms.Log()}, nil
}

var entireFunctions = map[operation]func(series.Series) series.Series{
	opExp: series.Series.Exp, opSin: series.Series.Sin, opCos: series.Series.Cos, opSinh: series.Series.Sinh, opCosh: series.Series.Cosh,
}

func (m *machine) entire(in instruction, a laurent) (laurent, error) {
	switch {
	case a.blank() && a.shift <= 0:
		return laurent{}, needTerms{in.node}
	case a.shift < 0:
		return laurent{}, in.singular(errEssential, "the argument of this function has a pole there")
	case a.shift >= m.length && (in.op == opSin || in.op == opSinh):
		return laurent{shift: a.shift, terms: a.terms}, nil
	}
	argument := a.window(m.p, 0, min(a.end(), m.length))
	angle := argument.Value().Im()
	if in.op == opSin || in.op == opCos {
		angle = argument.Value().Re()
	}
	if angle.Log2() > widestRange {
		return laurent{}, in.a.beyondRange()
	}
	return laurent{terms: entireFunctions[in.op](argument)}, nil
}

// power raises a to an exponent b that does not vary.
func (m *machine) power(in instruction, a, b laurent) (laurent, error) {
	if b.blank() {
		return m.constant(m.p.Int(1)), nil
	}
	exponent, r := b.terms.Value(), in.b.fraction
	whole := r != nil && r.IsInt()
	switch {
	case exponent.Log2() > widestRange/16:
		return laurent{}, in.errorf("this exponent is beyond the limit of 1e%d", limits.Exponent/16)
	case a.shift == everywhere && exponent.Sign() > 0:
		return exactZero, nil
	case a.blank() && (!whole || r.Sign() < 0):
		return laurent{}, vanishing(in, a)
	case a.shift == 0:
		return laurent{terms: raise(a.terms, exponent, r)}, nil
	case !whole && m.rooted == nil:
		m.rooted = in.node
	}
	if r == nil {
		return laurent{}, in.branch()
	}
	shift := new(big.Rat).Mul(r, big.NewRat(int64(a.shift), 1))
	switch size, _ := shift.Float64(); {
	case math.Abs(size) > everywhere/4:
		return laurent{}, beyondPowers(in)
	case shift.Denom().BitLen() > 16:
		return laurent{}, in.branch()
	case !shift.IsInt():
		return laurent{}, needRoot{in.node, int(shift.Denom().Int64())}
	}
	return laurent{shift: int(shift.Num().Int64()), terms: raise(a.terms, exponent, r)}, nil
}

var oneHalf = big.NewRat(1, 2)

func raise(s series.Series, exponent num.Number, r *big.Rat) series.Series {
	if r != nil && r.Num().IsInt64() && r.Num().Int64() == 1 && r.Denom().Cmp(oneHalf.Denom()) == 0 {
		return s.Sqrt()
	}
	return s.Pow(exponent)
}

func (n *node) branch() error {
	return n.singular(series.ErrBranchPoint, "the base of this root or power is zero or infinite there")
}
