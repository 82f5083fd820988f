package formula

import "github.com/qmoments/qmoments/num"

// A program lists the nodes of an expression, each after its operands.
type program []instruction

type instruction struct {
	*node
	left, right int       // where the operands are in the program
	number      *constant // the value of a fraction or a constant; nil for 0
}

func compile(root *node) program {
	var code program
	var emit func(n *node) int
	emit = func(n *node) int {
		if n.op == opPow && n.b.varies {
			n = n.apply(opExp, n.apply(opMul, n.b, n.apply(opLog, n.a, nil)), nil)
		}
		in := instruction{node: n, number: n.constant}
		if r := n.fraction; r != nil && r.Sign() != 0 {
			in.number = &constant{compute: func(p num.Precision) num.Number { return p.Rat(r) }, bits: height(r)}
		}
		if n.a != nil {
			in.left = emit(n.a)
			in.right = in.left
		}
		if n.b != nil {
			in.right = emit(n.b)
		}
		code = append(code, in)
		return len(code) - 1
	}
	emit(root)
	return code
}

// bits is the size of the largest number in the program.
func (code program) bits() int {
	bits := 0
	for _, in := range code {
		if in.number != nil {
			bits = max(bits, in.number.bits)
		}
	}
	return bits
}
