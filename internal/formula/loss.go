package formula

import "math"

// keep stores the value of an instruction, with an account of its accuracy and its pole.
func (m *machine) keep(in instruction, v laurent) laurent {
	size := v.size(v.shift)
	v.span = m.span(in)
	if !math.IsInf(size, 0) {
		v.span = max(v.span, math.Abs(size))
	}
	if in.a != nil {
		a, b := m.values[in.left], m.values[in.right]
		if !v.blank() {
			v.loss = max(0, loss(in, a, b, v, size))
		}
		switch {
		case v.shift >= 0:
		case a.shift < 0:
			v.pole = a.pole
		case b.shift < 0:
			v.pole = b.pole
		default:
			v.pole = in.node
		}
	}
	m.values = append(m.values, v)
	return v
}

// span is that of an instruction's operands.
func (m *machine) span(in instruction) float64 {
	switch {
	case in.a != nil:
		return max(m.values[in.left].span, m.values[in.right].span)
	case in.number != nil:
		return float64(in.number.bits)
	case in.op == opVariable:
		return m.variable.span
	}
	return 0
}

// gap is the number of bits by which one part of a sum lies below the other.
func (m *machine) gap(in instruction) float64 {
	if in.a == nil {
		return 0
	}
	switch a, b := m.values[in.left], m.values[in.right]; {
	case a.blank() || b.blank() || a.shift != b.shift:
	case in.op == opAdd || in.op == opSub:
		return math.Abs(a.size(a.shift) - b.size(b.shift))
	case (in.op == opSinh || in.op == opCosh) && a.shift == 0:
		return 2 * math.Log2E * math.Abs(a.terms.Value().Re().Float64())
	}
	return 0
}

// loss estimates the bits that are spoilt in the leading term, of the given size, of the result v
// of an operation on a and b: theirs, and the logarithm of the operation's condition number.
func loss(in instruction, a, b, v laurent, size float64) float64 {
	worst := max(a.loss, b.loss)
	switch in.op {
	case opAdd, opSub:
		return max(a.loss+a.size(v.shift), b.loss+b.size(v.shift)) - size
	case opPow:
		if r := in.b.fraction; r != nil && r.IsInt() {
			return worst + b.size(0)
		}
		return worst + max(b.size(0), nearCut(a))
	case opLog:
		return worst + max(a.size(v.shift)-a.size(0)-size, nearCut(a))
	case opExp:
		return worst + a.size(0)
	case opSin, opCos, opSinh, opCosh:
		return worst + a.size(v.shift) + max(0, -size)
	}
	return worst
}

// nearCut is the number of bits that it takes to see on which side of the negative axis v lies.
func nearCut(v laurent) float64 {
	x := v.terms.Value()
	if v.blank() || x.Sign() >= 0 || x.Im().IsZero() {
		return 0
	}
	return x.Log2() - x.Im().Log2()
}
