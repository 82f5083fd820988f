package dense

import (
	"github.com/qmoments/qmoments/internal/limb"
	"github.com/qmoments/qmoments/internal/mp"
)

// panel is one side of many dot products: lines of equal length in an array. Entry i of line l is at
// first + l lineStep + i step.
type panel struct {
	array                 Array
	first, lineStep, step int
	lines, length         int

	// The packed copy. A complex entry takes two places, so that each part of a sum is one real dot product: on the
	// left they hold (re, im), and on the right (re, -im) in one line and (im, re) in the next.
	packed            []uint64
	stride, lineWords int
	copies            int
}

func rowsOf(a Array, rows, cols int) panel {
	return panel{array: a, lineStep: cols, step: 1, lines: rows, length: cols}
}

func columnsOf(a Array, rows, cols int) panel {
	return panel{array: a, lineStep: 1, step: cols, lines: cols, length: rows}
}

func forwards(a Array) panel { return rowsOf(a, 1, a.length) }

func backwards(a Array) panel {
	return panel{array: a, first: a.length - 1, step: -1, lines: 1, length: a.length}
}

func (p *panel) index(line, i int) int { return p.first + line*p.lineStep + i*p.step }

// multiplier computes dot products of the lines of two panels. Where it pays, it keeps packed copies for the vector
// kernel, so an entry must be loaded once it has its value and before a product reads it.
type multiplier struct {
	Format
	left, right panel
	sums        [2]mp.Products

	packing  limb.Packing
	packed   bool
	shortest int // shorter sums are faster unpacked
	buffer   *limb.Buffer
	work     []uint64
}

// start prepares for sums of about the given length, in which each entry takes part about reuse times.
// The thresholds are where the paths cross in BenchmarkMatrix.
func (m *multiplier) start(length, reuse int) {
	m.Format = m.left.array.Format()
	m.sums = products(m.left.array.run(0, m.left.step), m.right.array.run(0, m.right.step), 0)
	places := m.Width() / (m.Limbs + 1)
	m.shortest = (3 + 20/(m.Limbs+1)) / places
	if length <= m.shortest || reuse <= 20/(m.Limbs+2) {
		return
	}
	if m.packing, m.packed = limb.NewPacking(m.Limbs); !m.packed {
		return
	}
	m.left.copies, m.right.copies = 1, places
	size := func(p *panel) int {
		p.stride, p.lineWords = m.packing.Line(places * p.length)
		return p.lines * p.copies * p.lineWords
	}
	work, left, right := m.packing.WorkWords(), size(&m.left), size(&m.right)
	var words []uint64
	m.buffer, words = limb.Borrow(work + left + right + 8)
	m.work, m.left.packed, m.right.packed = words[:work], words[work:], words[work+left:]
	clear(m.work)
}

func (m *multiplier) finish() {
	if m.buffer != nil {
		m.buffer.Release()
	}
}

// load notes the values of the entries from to to-1 of a line of p, which is one of the two panels.
func (m *multiplier) load(p *panel, line, from, to int) {
	if !m.packed {
		return
	}
	words, w, n := p.array.Words(), m.Width(), m.Limbs+1
	packed := p.packed[line*p.copies*p.lineWords:]
	for i, at := from, p.index(line, from)*w; i < to; i, at = i+1, at+p.step*w {
		re, im := mp.Float(words[at:at+n]), mp.Float(words[at+w-n:at+w])
		switch {
		case !re.IsFinite() || !im.IsFinite():
			m.packed = false
		case !m.Complex:
			m.packing.Pack(packed[i:], p.stride, re, 0)
		case p.copies == 1:
			m.packing.Pack(packed[2*i:], p.stride, re, 0)
			m.packing.Pack(packed[2*i+1:], p.stride, im, 0)
		default:
			m.packing.Pack(packed[2*i:], p.stride, re, 0)
			m.packing.Pack(packed[2*i+1:], p.stride, im, 1)
			m.packing.Pack(packed[p.lineWords+2*i:], p.stride, im, 0)
			m.packing.Pack(packed[p.lineWords+2*i+1:], p.stride, re, 0)
		}
	}
}

func (m *multiplier) loadAll(p *panel) {
	for line := 0; m.packed && line < p.lines; line++ {
		m.load(p, line, 0, p.length)
	}
}

// swapLeft follows an exchange of two lines of the left panel.
func (m *multiplier) swapLeft(i, j int) {
	if p := &m.left; m.packed && i != j {
		swap(p.packed[i*p.lineWords:][:p.lineWords], p.packed[j*p.lineWords:])
	}
}

// place is an entry of a panel.
type place struct{ line, i int }

// dot sets z to the sum of count products from x in the left panel and y in the right one on, or to minuend less that
// sum, if there is one.
func (m *multiplier) dot(z, minuend entry, x, y place, count int) {
	if count == 0 && minuend != nil {
		copy(z, minuend)
		return
	}
	if !m.packed || count < m.shortest {
		s, w := &m.sums[0], m.Width()
		s.X.At = (m.left.array.offset + m.left.index(x.line, x.i)) * w
		s.Y.At = (m.right.array.offset + m.right.index(y.line, y.i)) * w
		s.Count, s.Negate = count, minuend != nil
		m.Format.dot(z, minuend, &m.sums)
		return
	}
	places, n := m.right.copies, m.Limbs+1
	a := m.left.packed[x.line*m.left.lineWords+places*x.i:]
	for part := range places {
		b := m.right.packed[(places*y.line+part)*m.right.lineWords+places*y.i:]
		sign, sum, exp := m.packing.Dot(m.work, a, b, m.left.stride, m.right.stride, places*count)
		var start mp.Float
		if minuend != nil {
			start, sign = minuend[part*n:][:n], sign^1
		}
		mp.Float(z[part*n:][:n]).SetSum(start, sign, sum, exp)
	}
}
