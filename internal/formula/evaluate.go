package formula

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// guardBits is added to a precision that is raised to make up for a loss.
const guardBits = 24

// direct evaluates the program where no value vanishes, raising the precision to make up for
// cancellation. It reports false if a value seems to vanish, or anything else goes wrong.
func (code program) direct(x series.Series) (series.Series, bool) {
	const attempts = 4
	p := x.Precision()
	working := p
	for range attempts {
		result, loss := code.attempt(x.Round(working))
		spare := float64(working.Bits() - p.Bits())
		switch {
		case loss <= spare+float64(p.Bits())/4:
			return result.Round(p), true
		case loss < float64(working.Bits()-guardBits):
			working = p.Raised(int(loss) + guardBits)
		default:
			working = working.Raised(working.Bits() + guardBits)
		}
	}
	return series.Series{}, false
}

// attempt runs the program once, and returns the most bits that any value lost.
func (code program) attempt(x series.Series) (result series.Series, loss float64) {
	const float64Range = 1000
	m := newMachine(code, x.Precision(), x.Order()+1, laurent{terms: x})
	var v laurent
	for _, in := range code {
		var err error
		if v, err = m.step(in); err != nil {
			return result, math.Inf(1)
		}
		if first := v.terms.Value(); !v.blank() && (first.IsZero() || !first.IsFinite()) {
			return result, math.Inf(1)
		}
		v = m.keep(in, v)
		if loss = max(loss, v.loss); loss > float64(m.p.Bits()) || v.span > float64Range && m.p == num.Float64() {
			return result, math.Inf(1)
		}
	}
	return v.window(m.p, 0, m.length), loss
}

// follow returns the Taylor series at a point that has been charted, at the point's precision.
// If shaky, each value is shaken on the way.
func (code program) follow(ctx context.Context, c *chart, at num.Number, order int, shaky bool) (series.Series, error) {
	p := at.Precision().Raised(int(c.loss) + guardBits)
	for length := max(c.length, order+1+c.deficit); ; {
		variable := laurent{terms: series.Variable(p.Round(at), length-1)}
		if at.IsZero() {
			variable = laurent{shift: 1, terms: series.Constant(p.Int(1), length-1)}
		}
		v, err := newMachine(code, p, length, variable).replay(ctx, code, c.marks, shaky)
		if err != nil {
			return series.Series{}, err
		}
		if v.end() > order {
			return v.window(p, 0, order+1).Round(at.Precision()), nil
		}
		length += order + 1 - v.end()
	}
}

func (m *machine) replay(ctx context.Context, code program, marks []mark, shaky bool) (v laurent, err error) {
	random := rand.New(rand.NewPCG(uint64(m.p.Bits()), 0))
	for i, in := range code {
		if err = ctx.Err(); err != nil {
			return v, err
		}
		if v, err = m.step(in); err != nil {
			return v, err
		}
		if v = marks[i].clean(v); marks[i].leads && (v.blank() || v.terms.Value().IsZero()) {
			return v, fmt.Errorf("a leading term of the formula is lost in rounding: %w", num.ErrPrecision)
		}
		if shaky && in.a != nil {
			v = v.shaken(random)
		}
		m.values = append(m.values, v)
	}
	return v, nil
}

// shaken returns v with random errors in the guard bits of its later terms, whose losses no survey
// measures. Where rounding has swallowed a small part, as cosh(x) does exp(-x), large parts can
// cancel exactly, and runs would agree on what is left. Shaken, they leave noise that runs do not share.
func (v laurent) shaken(random *rand.Rand) laurent {
	if v.terms.Order() < 1 {
		return v
	}
	p, terms := v.terms.Precision(), v.terms.Coefs().Clone()
	for k := 1; k < terms.Len(); k++ {
		if term := terms.At(k); !term.IsZero() {
			terms.Set(k, term.Add(term.Mul(p.Float(random.Float64()-0.5)).Ldexp(guardBits*2/3-p.Bits())))
		}
	}
	v.terms = series.New(terms)
	return v
}
