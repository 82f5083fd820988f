package formula

import "math"

// simplify turns an expression without the variable into one number.
func simplify(n *node) (*node, error) {
	n, err := scope{}.resolve(n)
	if err != nil {
		return nil, err
	}
	return hoist(n)
}

// affine writes n as a constant slope times the variable, plus a rest.
func affine(n *node) (slope, rest *node) {
	switch {
	case n.op == opVariable:
		return n.ratio(1, 1), n.ratio(0, 1)
	case n.op == opNeg:
		slope, rest = affine(n.a)
		return n.apply(opNeg, slope, nil), n.apply(opNeg, rest, nil)
	case n.op == opAdd || n.op == opSub:
		slope, rest = affine(n.a)
		slope2, rest2 := affine(n.b)
		return n.apply(n.op, slope, slope2), n.apply(n.op, rest, rest2)
	case (n.op == opMul || n.op == opDiv) && !n.b.varies:
		slope, rest = affine(n.a)
		return n.apply(n.op, slope, n.b), n.apply(n.op, rest, n.b)
	case n.op == opMul && !n.a.varies:
		return affine(n.apply(opMul, n.b, n.a))
	}
	return n.ratio(0, 1), n
}

// growth estimates the power of the variable with which n grows at infinity; it is +Inf in doubt.
func growth(n *node) float64 {
	g := math.Inf(1)
	switch {
	case !n.varies:
		return 0
	case n.op == opVariable:
		return 1
	case n.op == opNeg:
		return growth(n.a)
	case n.op == opAdd || n.op == opSub:
		g = max(growth(n.a), growth(n.b))
	case n.op == opMul:
		g = growth(n.a) + growth(n.b)
	case n.op == opDiv:
		g = growth(n.a) - growth(n.b)
	case n.op == opPow && !n.b.varies:
		if exponent, err := simplify(n.b); err == nil && (exponent.op == opFraction || exponent.constant.real) {
			g = growth(n.a) * exponent.exact().Float64()
		}
	case n.op != opPow:
		// A logarithm is slower than any power, and a transform's exponential of a root decays.
		if inner := growth(n.a); inner < 1 || n.op == opLog && !math.IsInf(inner, 1) {
			return 0
		}
	}
	if math.IsNaN(g) || math.IsInf(g, -1) {
		return math.Inf(1)
	}
	return g
}
