package formula

import (
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// despiteOverflow evaluates the program where a value is too large to represent. A moderate number
// divided by such a value underflows to 0, as 1/cosh(x) does far out. Any other use gives NaN.
func (code program) despiteOverflow(x series.Series) series.Series {
	const moderateBits = 1 << 20
	p := x.Precision()
	if p == num.Float64() {
		return x.Constant(p.NaN()) // what overflows here may not be large
	}
	m := newMachine(code, p, x.Order()+1, laurent{terms: x})
	huge := make([]bool, len(code))
	moderate := func(i int) bool { return !huge[i] && math.Abs(m.values[i].size(0)) < moderateBits }
	for i, in := range code {
		v := exactZero
		switch left, right := in.a != nil && huge[in.left], in.a != nil && huge[in.right]; {
		case !left && !right:
			var err error
			if v, err = m.step(in); err != nil {
				return x.Constant(p.NaN())
			}
			if huge[i] = !v.blank() && !v.terms.Value().IsFinite(); huge[i] && (in.op == opDiv || in.op == opLog) {
				return x.Constant(p.NaN())
			}
		case in.op == opDiv && moderate(in.left):
		case in.op == opNeg, in.op == opPow && !right && moderate(in.right) && m.values[in.right].terms.Value().Float64() >= 1,
			in.op == opMul && left && right, in.op <= opDiv && (moderate(in.left) || moderate(in.right)):
			huge[i] = true
		default:
			return x.Constant(p.NaN())
		}
		m.values = append(m.values, v)
	}
	last := len(code) - 1
	if huge[last] || m.values[last].shift < 0 || m.values[last].end() < m.length {
		return x.Constant(p.NaN())
	}
	return m.values[last].window(p, 0, m.length)
}
