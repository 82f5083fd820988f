package formula

import (
	"context"
	"math"
	"sync"

	"github.com/qmoments/qmoments/num"
)

// A constant is a number other than 0 that can be had to full relative accuracy at any precision.
type constant struct {
	compute func(num.Precision) num.Number
	real    bool
	bits    int        // the precision that it takes to tell it from a simpler number
	param   *num.Exact // the parameter that it is, if any

	mu     sync.Mutex
	values map[num.Precision]num.Number
}

func (at place) number(c *constant) *node { return &node{place: at, op: opConstant, constant: c} }

func (c *constant) at(p num.Precision) num.Number {
	const remembered = 8
	c.mu.Lock()
	defer c.mu.Unlock()
	x, known := c.values[p]
	if !known {
		if c.values == nil || len(c.values) == remembered {
			c.values = map[num.Precision]num.Number{}
		}
		x = c.compute(p)
		c.values[p] = x
	}
	return x
}

// hoist turns the largest parts of n that do not vary into single numbers, so that they are
// judged once and computed once for each precision.
func hoist(n *node) (*node, error) {
	switch {
	case n == nil || n.a == nil:
		return n, nil
	case !n.varies:
		return settle(n)
	}
	a, err := hoist(n.a)
	if err != nil {
		return nil, err
	}
	b, err := hoist(n.b)
	if err != nil {
		return nil, err
	}
	return fold(n.apply(n.op, a, b))
}

// settle decides whether an expression without the variable is defined, in range, zero, and real.
func settle(n *node) (*node, error) {
	code, origin := compile(n), num.Bits(64).Int(0)
	chart, err := code.survey(context.Background(), origin)
	if err != nil {
		return nil, err
	}
	last := chart.marks[len(code)-1]
	switch {
	case chart.underflow != nil:
		return nil, chart.underflow.beyondRange()
	case !last.leads:
		return n.ratio(0, 1), nil
	case math.Abs(last.size) > widestRange:
		return nil, n.beyondRange()
	}
	compute := func(p num.Precision) num.Number {
		s, err := code.follow(context.Background(), chart, p.Round(origin), 0, false)
		if err != nil {
			return p.NaN()
		}
		return s.Value()
	}
	bits := max(code.bits(), int(min(chart.span, widestRange)))
	return n.number(&constant{compute: compute, real: last.real, bits: bits}), nil
}
