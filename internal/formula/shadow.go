package formula

import (
	"context"
	"math/rand/v2"
)

// A shadow is a laurent modulo the prime.
//
// Rounded arithmetic needs thousands of bits to tell a high Taylor coefficient from 0. So the
// program also runs modulo a prime, with a random residue for each irrational value such as exp(1).
// A term that vanishes there vanishes whatever those values are, but for a chance below 1e-14.
type shadow struct {
	shift int
	terms residues
}

func (v shadow) end() int { return v.shift + len(v.terms) }

// window is as for a laurent.
func (v shadow) window(from, to int) residues {
	terms := make(residues, to-from)
	if v.shift < to {
		copy(terms[v.shift-from:], v.terms)
	}
	return terms
}

// An unknown is the irrational value of an operation on given operands.
type unknown struct {
	op       operation
	a, b     residue
	constant *constant
}

// A shadowMachine runs a program at 0, modulo the prime.
type shadowMachine struct {
	length   int
	values   []shadow
	unknowns map[unknown]residue
	random   *rand.Rand
}

// vanishingTerms marks Taylor coefficients at 0 that are exactly zero. It may miss some or all.
func (code program) vanishingTerms(ctx context.Context, c *chart, order int) []bool {
	vanishing := make([]bool, order+1)
	for length, reached := max(c.length, order+1+c.deficit), -everywhere; ; {
		m := shadowMachine{length: length, unknowns: map[unknown]residue{}, random: rand.New(rand.NewPCG(1, 1))}
		v, ok := m.replay(ctx, code, c.marks)
		if !ok || v.end() <= reached {
			return vanishing
		}
		if v.end() > order {
			for k, term := range v.window(0, order+1) {
				vanishing[k] = term == 0
			}
			return vanishing
		}
		length, reached = length+order+1-v.end(), v.end()
	}
}

// replay reports false if something cancels only for the true values of the unknowns.
func (m *shadowMachine) replay(ctx context.Context, code program, marks []mark) (v shadow, ok bool) {
	for i, in := range code {
		v = m.step(in)
		n := max(0, min(marks[i].shift, v.end())-v.shift)
		if ctx.Err() != nil || len(v.terms[:n].trimmed()) > 0 || marks[i].leads && (n == len(v.terms) || v.terms[n] == 0) {
			return v, false
		}
		if v = (shadow{v.shift + n, v.terms[n:]}); marks[i].shift == everywhere {
			v = shadow{shift: everywhere}
		}
		m.values = append(m.values, v)
	}
	return v, true
}

func (m *shadowMachine) valueOf(x unknown) residue {
	if _, drawn := m.unknowns[x]; !drawn {
		m.unknowns[x] = residue(m.random.Uint64N(prime))
	}
	return m.unknowns[x]
}

func (m *shadowMachine) constant(x residue) shadow {
	return shadow{terms: shadow{terms: residues{x}}.window(0, m.length)}
}

func (m *shadowMachine) step(in instruction) shadow {
	switch in.op {
	case opVariable:
		return shadow{1, m.constant(1).terms}
	case opFraction:
		if in.number == nil {
			return shadow{shift: everywhere}
		}
		return m.constant(residueOf(in.fraction))
	case opConstant:
		return m.constant(m.valueOf(unknown{constant: in.constant}))
	}
	a, b := m.values[in.left], m.values[in.right]
	minus := shadow{b.shift, b.terms.scale(prime - 1)}
	switch {
	case in.op == opAdd:
		return a.add(b)
	case in.op == opSub:
		return a.add(minus)
	case in.op == opNeg:
		return minus
	case in.op == opMul && max(a.shift, b.shift) == everywhere, in.op == opDiv && a.shift == everywhere:
		return shadow{shift: everywhere}
	case in.op == opMul:
		return shadow{a.shift + b.shift, a.terms.mul(b.terms)}
	case in.op == opDiv:
		return shadow{a.shift - b.shift, a.terms.div(b.terms)}
	case in.op == opPow:
		return m.power(in, a, b)
	case in.op == opLog:
		log := a.terms.logRatio()
		if a.terms[0] != 1 {
			log[0] = m.valueOf(unknown{op: opLog, a: a.terms[0]})
		}
		return shadow{terms: log}
	case a.shift >= m.length && (in.op == opSin || in.op == opSinh):
		return a
	}
	return shadow{terms: m.entire(in.op, a.window(0, min(a.end(), m.length)))}
}

func (v shadow) add(w shadow) shadow {
	from, to := min(v.shift, w.shift), min(v.end(), w.end())
	sum := v.window(from, to)
	for k, term := range w.window(from, to) {
		sum[k] = sum[k].add(term)
	}
	return shadow{from, sum}
}

func (m *shadowMachine) power(in instruction, a, b shadow) shadow {
	r := in.b.fraction
	whole := r != nil && r.IsInt()
	// A base that vanishes as far as it was surveyed may start with more zeros.
	for whole && len(a.terms) > 0 && a.terms[0] == 0 {
		a = shadow{a.shift + 1, a.terms[1:]}
	}
	switch {
	case len(b.terms) == 0:
		return m.constant(1)
	case a.shift == everywhere:
		return a
	case a.shift != 0:
		// Only an integer power of what vanishes gets here: any other makes the chart rooted.
		a.shift *= int(r.Num().Int64())
	}
	if len(a.terms) == 0 || a.terms[0] == 0 {
		return shadow{shift: a.shift}
	}
	first := a.terms[0]
	if whole {
		first = first.pow(uint64(reduce(r.Num(), prime-1)))
	} else if first != 1 {
		first = m.valueOf(unknown{op: opPow, a: first, b: b.terms[0]})
	}
	return shadow{a.shift, a.terms.logRatio().scale(b.terms[0]).exp(first)}
}

func (m *shadowMachine) entire(op operation, a residues) residues {
	// At 0 the odd function is 0 and the even one 1; elsewhere they are unknowns.
	odd, even, sign, kind := residue(0), residue(1), residue(1), opSinh
	if op == opSin || op == opCos {
		sign, kind = prime-1, opSin
	}
	if a[0] != 0 {
		odd, even = m.valueOf(unknown{op: kind, a: a[0]}), m.valueOf(unknown{op: kind, a: a[0], b: 1})
	}
	if op == opExp {
		return a.exp(odd.add(even))
	}
	f, g := a.oscillate(odd, even, sign)
	if op == opSin || op == opSinh {
		return f
	}
	return g
}
