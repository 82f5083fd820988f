package series

import "github.com/qmoments/qmoments/num"

// padded returns a copy of v followed by zeros, n entries in all.
func padded(v num.Vector, n int) num.Vector {
	if v.Len() >= n {
		return v.Slice(0, n).Clone()
	}
	out := v.Precision().Vector(n)
	out.Slice(0, v.Len()).Copy(v)
	return out
}

// ramp returns the n integers from first on.
func ramp(p num.Precision, first, n int) num.Vector {
	out := p.Vector(n)
	for k := range n {
		out.Set(k, p.Int(first+k))
	}
	return out
}

// A history is the growing list of a recurrence's terms. It is stored backwards, so that a step
// of the recurrence is one dot product.
type history struct {
	backwards num.Vector
	latest    int
}

func newHistory(p num.Precision, terms int) *history {
	return &history{backwards: p.Vector(terms), latest: terms}
}

func (h *history) push(x num.Number) {
	h.latest--
	h.backwards.Set(h.latest, x)
}

// weigh returns weights[0] times the latest term, plus weights[1] times the one before, and so on.
func (h *history) weigh(weights num.Vector) num.Number {
	n := min(weights.Len(), h.backwards.Len()-h.latest)
	return weights.Slice(0, n).Dot(h.backwards.Slice(h.latest, h.latest+n))
}

func (h *history) series() Series { return wrap(h.backwards.Reversed(), h.backwards.Len()) }

// recur returns the series whose term k is next(k, term k-1).
func recur(first num.Number, terms int, next func(k int, previous num.Number) num.Number) Series {
	coefs := first.Precision().Vector(terms)
	term := first
	coefs.Set(0, term)
	for k := 1; k < terms && !term.IsZero(); k++ {
		term = next(k, term)
		coefs.Set(k, term)
	}
	return wrap(coefs, terms)
}
