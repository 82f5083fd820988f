package groupservice

import (
	"github.com/qmoments/qmoments/num/matrix"
)

// A sylvester is the linear map X -> X - Σ R^(b-k) X M_k, k = 0..b, in factors. It is the
// derivative of y minus the top of its ladder, and the system of (20).
type sylvester struct {
	factors matrix.LU
}

func newSylvester(r matrix.Matrix, ms []matrix.Matrix) (sylvester, error) {
	p, n, m, b := r.Precision(), r.Rows(), ms[0].Rows(), len(ms)-1
	// With the terms laid out flat, one product sums all the Kronecker products R^(b-k) ⊗ M_kᵀ.
	powers, weights := matrix.New(p, b+1, n*n), matrix.New(p, b+1, m*m)
	power := matrix.Identity(p, n)
	for k := b; k >= 0; k-- {
		powers.SetBlock(k, 0, reshape(power, 1, n*n))
		weights.SetBlock(k, 0, reshape(ms[k].T(), 1, m*m))
		if k > 0 {
			power = power.Mul(r)
		}
	}
	sums := powers.T().Mul(weights.Neg())
	system := matrix.New(p, n*m, n*m)
	for i := range n * n {
		system.SetBlock(i/n*m, i%n*m, matrix.Reshape(sums.Row(i), m, m))
	}
	factors, err := system.AddDiagonal(p.Int(1)).LU()
	return sylvester{factors}, err
}

// solve returns the X that is mapped to e.
func (s sylvester) solve(e matrix.Matrix) matrix.Matrix {
	return matrix.Reshape(s.factors.SolveVec(e.Flat()), e.Rows(), e.Cols())
}

func reshape(m matrix.Matrix, rows, cols int) matrix.Matrix {
	return matrix.Reshape(m.Flat(), rows, cols)
}
