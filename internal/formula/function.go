package formula

import (
	"context"
	"errors"
	"sync"

	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// A Function is a formula in one variable. It is safe for concurrent use.
type Function struct {
	root *node
	code program

	mu     sync.Mutex
	charts map[complex128]*chart
}

// Bind returns the formula as a function of the named variable.
func (f *Formula) Bind(variable string, params map[string]num.Exact) (*Function, error) {
	return f.bind(scope{params: params, variable: variable})
}

func (f *Formula) bind(s scope) (*Function, error) {
	root, err := s.resolve(f.root)
	if err != nil {
		return nil, err
	}
	return newFunction(root)
}

func newFunction(root *node) (*Function, error) {
	root, err := hoist(root)
	if err != nil {
		return nil, err
	}
	return compiled(root), nil
}

func compiled(root *node) *Function {
	return &Function{root: root, code: compile(root), charts: map[complex128]*chart{}}
}

// Bits is the size of the largest number in the formula: a hint of the precision that it takes
// to see it.
func (f *Function) Bits() int { return f.code.bits() }

// BitsAt is Bits, or more if near a simple point such as 0 or 1 the formula adds values of very
// different sizes.
func (f *Function) BitsAt(at num.Number) int {
	c, err := f.chart(context.Background(), at)
	if err != nil {
		return f.Bits()
	}
	return max(f.Bits(), int(min(c.gap, limits.Bits)))
}

// Eval returns f(x) to the order of x, also at a removable singularity. At the branch point of a
// root it returns the terms before the first fractional power, as a heavy tail's transform does.
// At other singularities the series fails with an [*Error]; an overflow gives NaN, except in a divisor.
func (f *Function) Eval(x series.Series) series.Series {
	at := x.Value()
	if !at.IsFinite() {
		return x.Constant(x.Precision().NaN())
	}
	if !at.IsZero() && f.charted(at) == nil {
		if y, ok := f.code.direct(x); ok {
			return y
		}
	}
	order := x.Order()
	if x.Degree() == 0 {
		order = 0
	}
	y, err := f.expand(at, order)
	switch {
	case errors.Is(err, errOverflow):
		return f.code.despiteOverflow(x)
	case err != nil:
		return series.Failed(err)
	case x.Degree() == 0:
		return x.Constant(y.Value())
	}
	return y.Compose(x)
}

func (f *Function) expand(at num.Number, order int) (series.Series, error) {
	// Eval has no context to poll; the limits on a survey bound its time.
	ctx := context.Background()
	c, err := f.chart(ctx, at)
	if err != nil {
		return series.Series{}, err
	}
	if c.rooted != nil {
		return f.code.oneSided(ctx, at, 1, order)
	}
	return f.code.follow(ctx, c, at, order, false)
}

// charted returns the chart of a point that has been surveyed before, or nil.
func (f *Function) charted(at num.Number) *chart {
	key := at.Complex128()
	f.mu.Lock()
	c := f.charts[key]
	f.mu.Unlock()
	if c == nil || !isExactly(at, key) {
		return nil
	}
	return c
}

// chart surveys a point. It keeps the charts of the first few simple ones, such as 0 and 1, which recur.
func (f *Function) chart(ctx context.Context, at num.Number) (*chart, error) {
	const remembered = 64
	if c := f.charted(at); c != nil {
		return c, nil
	}
	c, err := f.code.survey(ctx, at)
	f.mu.Lock()
	defer f.mu.Unlock()
	if key := at.Complex128(); err == nil && len(f.charts) < remembered && isExactly(at, key) {
		f.charts[key] = c
	}
	return c, err
}

func isExactly(x num.Number, y complex128) bool { return x.Sub(x.Precision().Complex(y)).IsZero() }

// Hazards returns the parts of f at whose zeros it may be singular: divisors, and the arguments of
// logarithms and of negative or fractional powers. Without any, f is entire.
func (f *Function) Hazards() []*Function {
	var hazards []*Function
	for _, in := range f.code {
		operand := in.a
		switch {
		case in.op == opDiv:
			operand = in.b
		case in.op == opPow && in.b.op == opFraction && in.b.fraction.IsInt() && in.b.fraction.Sign() >= 0:
			continue
		case in.op != opPow && in.op != opLog:
			continue
		}
		if operand.varies {
			hazards = append(hazards, compiled(operand))
		}
	}
	return hazards
}
