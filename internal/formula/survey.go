package formula

import (
	"context"
	"errors"
	"math"

	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

const (
	// deepestCancellation is the number of vanishing terms after which a divisor counts as zero.
	deepestCancellation = 1024
	// largestOperand lowers that number where each term has very many bits.
	largestOperand = 1 << 21
	// longestSurvey bounds the terms that are spent on poles that cancel and on roots.
	longestSurvey = 4 * limits.Order
	// highestRoot is the highest root of the variable that is followed.
	highestRoot = 1000
)

// A chart says what a program's values are like near one point.
type chart struct {
	marks     []mark
	length    int     // terms that it took
	deficit   int     // terms that the result is short of its operands
	loss      float64 // the most bits that a leading term loses
	span      float64
	gap       float64 // the most bits between the leading terms of the two parts of a sum
	underflow *node   // the first value that is too small to represent
	rooted    *node   // see machine.rooted
}

// A mark describes one value.
type mark struct {
	shift int  // the terms before t^shift vanish
	leads bool // the term in t^shift is known not to
	real  bool // and is real
	size  float64
}

// discerning is the precision at which a value that is still lost in rounding counts as zero,
// given the span of the numbers that it came from.
func discerning(span float64) int {
	const least, ample = 1024, 1 << 14
	return least + int(min(8*span, max(ample, 2*span), 4*limits.Bits))
}

// A surveyor runs a program twice, at two high precisions, with the variable at + direction t^root.
// A term on which the runs agree is real; one that is rounding noise differs between them.
type surveyor struct {
	code      program
	at        num.Number
	direction int
	root      int
	bits      int
	length    int

	chart        chart
	coarse, fine laurent // the result of each run
}

// errNeedBits says that a survey has raised its precision and must start again.
var errNeedBits = errors.New("more bits are needed")

func (code program) surveyor(at num.Number, bits int) *surveyor {
	span := max(pointSpan(at), float64(code.bits()))
	return &surveyor{code: code, at: at, direction: 1, root: 1, length: 2, bits: bits + min(discerning(span), discerning(64))}
}

// survey charts the program at a point.
func (code program) survey(ctx context.Context, at num.Number) (*chart, error) {
	s := code.surveyor(at, 0)
	if err := s.reach(ctx, 0); err != nil {
		return nil, err
	}
	return &s.chart, nil
}

// pointSpan is the number of bits that it takes to write down a point.
func pointSpan(at num.Number) float64 {
	span := 0.0
	for _, part := range []num.Number{at.Re(), at.Im()} {
		if !part.IsZero() {
			span = max(span, float64(part.BigFloat().MinPrec())+math.Abs(part.Log2()))
		}
	}
	return span
}

// reach repeats the runs with more terms, bits or roots until the result is known to the given
// order in the variable, or is seen to have no Taylor series.
func (s *surveyor) reach(ctx context.Context, order int) error {
	for {
		var terms needTerms
		var root needRoot
		switch err := s.run(ctx); {
		case errors.Is(err, errNeedBits):
		case errors.As(err, &terms) && (s.length >= deepestCancellation || s.length*s.bits >= largestOperand):
			return terms.at.errorf("division by zero, or a root of zero: the operand vanishes up to the limit of %d terms", s.length)
		case errors.As(err, &terms):
			s.length *= 2
		case errors.As(err, &root) && s.root*root.degree > highestRoot:
			return root.at.branch()
		case errors.As(err, &root):
			s.root *= root.degree
		case err != nil:
			return err
		case !s.fine.blank() && s.fine.shift < 0:
			return s.singularity()
		case s.fine.end() > order*s.root || s.fractional() < s.fine.end():
			return nil
		case s.length >= longestSurvey:
			return s.code[len(s.code)-1].errorf("the terms that cancel here are beyond the limit of %d", longestSurvey)
		default:
			s.length = min(s.length+min(order*s.root+1-s.fine.end(), 3*s.length), longestSurvey)
		}
	}
}

func (s *surveyor) singularity() error {
	if s.fine.shift%s.root != 0 {
		return s.chart.rooted.branch()
	}
	return s.fine.pole.singular(series.ErrPole, "this divides by zero there, and nothing cancels it")
}

// fractional returns the exponent of t in the result's first term that is a fractional power of
// the variable, or else the end of the result.
func (s *surveyor) fractional() int {
	for k := s.fine.shift; k < s.fine.end() && s.root > 1; k++ {
		if k%s.root != 0 && agree(s.coarse.terms.Coef(k-s.fine.shift), s.fine.terms.Coef(k-s.fine.shift)) {
			return k
		}
	}
	return s.fine.end()
}

func agree(coarse, fine num.Number) bool {
	const bits = 64
	return !fine.IsZero() && fine.Sub(coarse).Log2() < fine.Log2()-bits
}

func (s *surveyor) machine(p num.Precision) *machine {
	step := laurent{shift: s.root, terms: series.Constant(p.Int(s.direction), s.length-1)}
	if !s.at.IsZero() {
		step = laurent{terms: step.window(p, 0, s.length).Plus(p.Round(s.at))}
	}
	step.span = pointSpan(s.at)
	return newMachine(s.code, p, s.length, step)
}

func (s *surveyor) run(ctx context.Context) error {
	p := num.Bits(s.bits)
	coarse, fine := s.machine(p), s.machine(p.Raised(128))
	s.chart = chart{length: s.length}
	for _, in := range s.code {
		if err := ctx.Err(); err != nil {
			return err
		}
		var err error
		if s.coarse, err = coarse.step(in); err != nil {
			return err
		}
		if s.fine, err = fine.step(in); err != nil {
			return err
		}
		m, err := s.judge(in, fine.span(in))
		if err != nil {
			return err
		}
		s.coarse, s.fine = coarse.keep(in, m.clean(s.coarse)), fine.keep(in, m.clean(s.fine))
		s.chart.marks, s.chart.gap = append(s.chart.marks, m), max(s.chart.gap, fine.gap(in))
		s.chart.loss, s.chart.span = max(s.chart.loss, s.fine.loss), max(s.chart.span, s.fine.span)
	}
	s.chart.deficit, s.chart.rooted = max(0, s.length-s.fine.end()), fine.rooted
	return nil
}

// judge finds the leading term of the latest value.
func (s *surveyor) judge(in instruction, span float64) (mark, error) {
	m := mark{shift: s.fine.shift}
	if s.fine.blank() {
		return m, nil
	}
	first := s.fine.terms.Value()
	if !first.IsFinite() {
		return m, in.overflow()
	}
	if first.IsZero() && !in.cancels() {
		if s.chart.underflow == nil {
			s.chart.underflow = in.node
		}
		return mark{shift: everywhere}, nil
	}
	doubt := false
	for ; m.shift < s.fine.end(); m.shift++ {
		x, y := s.coarse.terms.Coef(m.shift-s.fine.shift), s.fine.terms.Coef(m.shift-s.fine.shift)
		if agree(x, y) {
			m.leads, m.real, m.size = true, !agree(x.Im(), y.Im()), y.Log2()
			doubt = doubt || m.real && !y.IsReal()
			break
		}
		doubt = true
	}
	if need := discerning(span); doubt && s.bits < need {
		if s.bits = need; need > limits.Bits {
			return m, in.errorf("telling this value from zero is beyond the limit of %d bits", limits.Bits)
		}
		return m, errNeedBits
	}
	if !m.leads && !in.varies {
		m.shift = everywhere
	}
	return m, nil
}

// cancels reports whether the result can vanish although no operand does.
func (n *node) cancels() bool {
	return n.op == opAdd || n.op == opSub || n.op >= opLog
}

func (n *node) overflow() error {
	err := n.errorf("this value is beyond the limit of the numbers that can be represented")
	err.cause = errOverflow
	return err
}

// clean removes from a value what the survey found to be rounding noise.
func (m mark) clean(v laurent) laurent {
	if m.shift == everywhere {
		return exactZero
	}
	if v = v.from(m.shift); m.real && !v.blank() && !v.terms.Value().IsReal() {
		x := v.terms.Value()
		v.terms = v.terms.Plus(x.Re().Sub(x))
	}
	return v
}
