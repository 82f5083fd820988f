package groupservice

import (
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// An arrow is a matrix of the shape of R in (16): blocks on the diagonal, and above the last of
// them a column of blocks link[j] entry, of low rank. Without links it is block diagonal.
type arrow struct {
	diagonal []matrix.Matrix
	link     []matrix.Matrix
	entry    matrix.Matrix
}

// split returns the parts of v that belong to the blocks.
func (a arrow) split(v num.Vector) []num.Vector {
	parts := make([]num.Vector, len(a.diagonal))
	at := 0
	for j, block := range a.diagonal {
		parts[j] = v.Slice(at, at+block.Rows())
		at += block.Rows()
	}
	return parts
}

// inflow is what the earlier parts of a row vector contribute to the last part of its product.
func (a arrow) inflow(parts []num.Vector) num.Vector {
	through := a.link[0].VecMul(parts[0])
	for j := 1; j < len(a.link); j++ {
		through = through.Add(a.link[j].VecMul(parts[j]))
	}
	return a.entry.VecMul(through)
}

// after returns v A.
func (a arrow) after(v num.Vector) num.Vector {
	parts := a.split(v)
	product := make([]num.Vector, len(parts))
	for j, block := range a.diagonal {
		product[j] = block.VecMul(parts[j])
	}
	if last := len(a.link); last > 0 {
		product[last] = product[last].Add(a.inflow(parts))
	}
	return join(product...)
}

// plus returns the Kronecker sum A ⊕ b.
func (a arrow) plus(b matrix.Matrix) arrow {
	identity := matrix.Identity(b.Precision(), b.Rows())
	sum := arrow{entry: a.entry.Kron(identity)}
	for _, block := range a.diagonal {
		sum.diagonal = append(sum.diagonal, kroneckerSum(block, b))
	}
	for _, link := range a.link {
		sum.link = append(sum.link, link.Kron(identity))
	}
	return sum
}

// A resolvent is s I - z A in factors, for an arrow A.
type resolvent struct {
	of      arrow
	z       num.Number
	factors []matrix.LU
}

func (a arrow) resolvent(s, z num.Number) (resolvent, error) {
	r := resolvent{of: a, z: z, factors: make([]matrix.LU, len(a.diagonal))}
	for j, block := range a.diagonal {
		var err error
		if r.factors[j], err = block.Scale(z.Neg()).AddDiagonal(s).LU(); err != nil {
			return resolvent{}, err
		}
	}
	return r, nil
}

// after returns v (s I - z A)⁻¹.
func (r resolvent) after(v num.Vector) num.Vector {
	parts := r.of.split(v)
	for j, factor := range r.factors {
		if j > 0 && j == len(r.of.link) {
			parts[j] = parts[j].Add(r.of.inflow(parts).Scale(r.z))
		}
		parts[j] = factor.SolveLeftVec(parts[j])
	}
	return join(parts...)
}
