package groupservice

import (
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// kroneckerSum returns a ⊕ b.
func kroneckerSum(a, b matrix.Matrix) matrix.Matrix {
	p := a.Precision()
	return a.Kron(matrix.Identity(p, b.Rows())).Add(matrix.Identity(p, a.Rows()).Kron(b))
}

// stack puts matrices of one width below each other.
func stack(blocks ...matrix.Matrix) matrix.Matrix {
	rows := 0
	for _, block := range blocks {
		rows += block.Rows()
	}
	whole := matrix.New(blocks[0].Precision(), rows, blocks[0].Cols())
	rows = 0
	for _, block := range blocks {
		whole.SetBlock(rows, 0, block)
		rows += block.Rows()
	}
	return whole
}

// beside puts b to the right of a.
func beside(a, b matrix.Matrix) matrix.Matrix { return stack(a.T(), b.T()).T() }

// join puts vectors after each other.
func join(parts ...num.Vector) num.Vector {
	n := 0
	for _, part := range parts {
		n += part.Len()
	}
	whole := parts[0].Precision().Vector(n)
	n = 0
	for _, part := range parts {
		whole.Slice(n, n+part.Len()).Copy(part)
		n += part.Len()
	}
	return whole
}

// positive reports whether every entry of v is finite and above 0.
func positive(v num.Vector) bool {
	for i := range v.Len() {
		if v.At(i).Sign() <= 0 {
			return false
		}
	}
	return v.IsFinite()
}
