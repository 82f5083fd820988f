package matrix

import (
	"strings"

	"github.com/qmoments/qmoments/internal/dense"
	"github.com/qmoments/qmoments/num"
)

// Matrix is a dense real or complex matrix of one precision. Copies share their storage: Set, SetBlock and AddScaled
// change it, and every other operation returns new storage.
type Matrix struct {
	entries    num.Vector // by rows
	rows, cols int32
}

func shaped(entries num.Vector, rows, cols int) Matrix {
	return Matrix{entries, int32(rows), int32(cols)}
}

func (m Matrix) with(entries num.Vector) Matrix { return Matrix{entries, m.rows, m.cols} }

func (m Matrix) array() dense.Array { return dense.Array(m.entries) }

func need(ok bool, what string) {
	if !ok {
		panic("matrix: " + what)
	}
}

// New returns a matrix of zeros.
func New(p num.Precision, rows, cols int) Matrix { return shaped(p.Vector(rows*cols), rows, cols) }

// Identity returns the n x n identity.
func Identity(p num.Precision, n int) Matrix {
	m, one := New(p, n, n), p.Int(1)
	for i := range n {
		m.Set(i, i, one)
	}
	return m
}

// Ones returns a matrix of ones.
func Ones(p num.Precision, rows, cols int) Matrix {
	m, one := New(p, rows, cols), p.Int(1)
	for i := range rows * cols {
		m.entries.Set(i, one)
	}
	return m
}

// Diagonal returns the square matrix with v on its diagonal.
func Diagonal(v num.Vector) Matrix {
	m := New(v.Precision(), v.Len(), v.Len())
	for i := range v.Len() {
		m.Set(i, i, v.At(i))
	}
	return m
}

// Row returns a copy of v as a matrix of one row.
func Row(v num.Vector) Matrix { return shaped(v.Clone(), 1, v.Len()) }

// Column returns a copy of v as a matrix of one column.
func Column(v num.Vector) Matrix { return shaped(v.Clone(), v.Len(), 1) }

// FromExact rounds the given rows, which must have equal lengths.
func FromExact(p num.Precision, rows [][]num.Exact) Matrix {
	if len(rows) == 0 {
		return New(p, 0, 0)
	}
	m := New(p, len(rows), len(rows[0]))
	for i, row := range rows {
		need(len(row) == m.Cols(), "rows of different lengths")
		for j, x := range row {
			m.Set(i, j, x.At(p))
		}
	}
	return m
}

// Rows returns the number of rows.
func (m Matrix) Rows() int { return int(m.rows) }

// Cols returns the number of columns.
func (m Matrix) Cols() int { return int(m.cols) }

// Precision returns the precision of the entries.
func (m Matrix) Precision() num.Precision { return m.entries.Precision() }

func (m Matrix) index(i, j int) int {
	need(uint(i) < uint(m.rows) && uint(j) < uint(m.cols), "index out of range")
	return i*m.Cols() + j
}

// At returns the entry in row i and column j, counted from 0.
func (m Matrix) At(i, j int) num.Number { return m.entries.At(m.index(i, j)) }

// Set rounds x into row i and column j.
func (m Matrix) Set(i, j int, x num.Number) { m.entries.Set(m.index(i, j), x) }

// row returns a view of row i.
func (m Matrix) row(i int) num.Vector { return m.entries.Slice(i*m.Cols(), (i+1)*m.Cols()) }

// Row returns a copy of row i.
func (m Matrix) Row(i int) num.Vector { return m.row(i).Clone() }

// Col returns a copy of column j.
func (m Matrix) Col(j int) num.Vector { return m.Slice(0, m.Rows(), j, j+1).entries }

// Slice returns a copy of the rows r0 to r1-1 and the columns c0 to c1-1.
func (m Matrix) Slice(r0, r1, c0, c1 int) Matrix {
	need(0 <= r0 && r0 <= r1 && r1 <= m.Rows() && 0 <= c0 && c0 <= c1 && c1 <= m.Cols(), "slice out of range")
	return shaped(num.Vector(m.array().Gather(r0*m.Cols()+c0, r1-r0, m.Cols(), c1-c0, 1)), r1-r0, c1-c0)
}

// SetBlock copies block into m, with its first entry at row r and column c.
func (m Matrix) SetBlock(r, c int, block Matrix) {
	need(r >= 0 && c >= 0 && r+block.Rows() <= m.Rows() && c+block.Cols() <= m.Cols(), "block out of range")
	block = block.with(num.Vector(m.array().Accept(block.array())))
	for i := range block.Rows() {
		copy(dense.Array(m.row(r+i).Slice(c, c+block.Cols())).Words(), dense.Array(block.row(i)).Words())
	}
}

// Clone returns a copy with its own storage.
func (m Matrix) Clone() Matrix { return m.with(m.entries.Clone()) }

// Round returns a copy at the precision p.
func (m Matrix) Round(p num.Precision) Matrix { return m.with(m.entries.Round(p)) }

// Re returns the real parts.
func (m Matrix) Re() Matrix { return m.with(num.Vector(m.array().Part(0))) }

// Im returns the imaginary parts.
func (m Matrix) Im() Matrix { return m.with(num.Vector(m.array().Part(1))) }

// Conj returns the complex conjugate, not transposed.
func (m Matrix) Conj() Matrix {
	z := m.Clone()
	z.array().Negate(false)
	return z
}

// T returns the transpose, not conjugated.
func (m Matrix) T() Matrix {
	return Matrix{num.Vector(m.array().Gather(0, m.Cols(), 1, m.Rows(), m.Cols())), m.cols, m.rows}
}

// Log2 returns log2 of the largest real or imaginary part of an entry; it is -Inf for a zero matrix.
func (m Matrix) Log2() float64 { return m.entries.Log2() }

// IsFinite reports whether every entry is finite.
func (m Matrix) IsFinite() bool { return m.entries.IsFinite() }

// IsReal reports whether every imaginary part is exactly 0.
func (m Matrix) IsReal() bool { return m.entries.IsReal() }

// String writes the rows in brackets.
func (m Matrix) String() string {
	rows := make([]string, m.rows)
	for i := range rows {
		rows[i] = m.row(i).String()
	}
	return "[" + strings.Join(rows, " ") + "]"
}

// Flat returns the entries row by row, as a view of the storage of m.
func (m Matrix) Flat() num.Vector { return m.entries }

// Reshape returns the matrix whose entries, row by row, are v. It shares the storage of v.
func Reshape(v num.Vector, rows, cols int) Matrix {
	need(rows >= 0 && v.Len() == rows*cols, "a vector that does not fill the shape")
	return shaped(v, rows, cols)
}
