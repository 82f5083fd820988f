package formula

import (
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// everywhere is the shift of an exact zero, and a bound on all others.
const everywhere = 1 << 29

// A laurent is t^shift times a series in t. The series may have no term at all: then it is only
// known that the value is O(t^shift).
type laurent struct {
	shift int
	terms series.Series
	loss  float64 // bits of the leading term that rounding may have spoilt
	span  float64 // the largest binary exponent or number size that went into the value
	pole  *node   // the division that made the shift negative
}

var exactZero = laurent{shift: everywhere}

func (v laurent) blank() bool { return v.terms.Order() < 0 }

// end is the exponent of the first term that is not known.
func (v laurent) end() int { return v.shift + v.terms.Order() + 1 }

// size is the binary logarithm of the term in t^k.
func (v laurent) size(k int) float64 {
	if k < v.shift || k >= v.end() {
		return math.Inf(-1)
	}
	return v.terms.Coef(k - v.shift).Log2()
}

// window returns the terms from t^from, which is at most the shift, to just before t^to.
func (v laurent) window(p num.Precision, from, to int) series.Series {
	if v.shift >= to {
		return series.Constant(p.Int(0), to-from-1)
	}
	return v.terms.Truncate(to - v.shift - 1).ShiftUp(v.shift - from)
}

// from drops the terms before t^k.
func (v laurent) from(k int) laurent {
	if k = min(k, v.end()); k > v.shift {
		v.shift, v.terms = k, v.terms.ShiftDown(k-v.shift)
	}
	return v
}

func (v laurent) add(p num.Precision, w laurent, op func(s, t series.Series) series.Series) laurent {
	from, to := min(v.shift, w.shift), min(v.end(), w.end())
	if to <= from {
		return laurent{shift: to}
	}
	return laurent{shift: from, terms: op(v.window(p, from, to), w.window(p, from, to))}
}

func (v laurent) mul(w laurent) laurent {
	if v.shift == everywhere || w.shift == everywhere {
		return exactZero
	}
	return laurent{shift: v.shift + w.shift, terms: v.terms.Mul(w.terms)}
}

// div needs a divisor whose leading term is known.
func (v laurent) div(w laurent) laurent {
	if v.shift == everywhere {
		return exactZero
	}
	return laurent{shift: v.shift - w.shift, terms: v.terms.Div(w.terms)}
}
