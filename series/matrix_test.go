package series_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// matrix returns a matrix with a dominant diagonal.
func (r sampler) matrix(rows, cols, degree, order int) series.Matrix {
	return series.MatrixOf(rows, cols, func(i, j int) series.Series {
		if i == j {
			return r.series(degree, order)
		}
		return r.series(degree, order).Scale(r.number().QuoInt(cols))
	})
}

func nearMatrix(t *testing.T, want, got series.Matrix, what string) {
	t.Helper()
	require.NoError(t, got.Err(), what)
	require.Equal(t, [2]int{want.Rows(), want.Cols()}, [2]int{got.Rows(), got.Cols()}, what)
	for i := range want.Rows() {
		for j := range want.Cols() {
			near(t, want.At(i, j), got.At(i, j), what)
		}
	}
}

func TestMatrixOperationsAgreeWithTheirEntries(t *testing.T) {
	eachSampler(t, func(t *testing.T, r sampler) {
		for _, c := range []struct{ rows, n, degree, order int }{
			{1, 1, 20, 20}, {1, 2, 20, 20}, {2, 3, 6, 20}, {3, 3, 1, 9}, {5, 5, 4, 4}, {2, 4, 0, 0},
		} {
			a, k, s := r.matrix(c.rows, c.n, c.order, c.order), r.matrix(c.n, c.n, c.degree, c.order), r.series(7, c.order)
			entrywise := func(f func(i, j int) series.Series) series.Matrix { return series.MatrixOf(c.rows, c.n, f) }
			product := entrywise(func(i, j int) series.Series {
				sum := s.Constant(r.p.Int(0))
				for l := range c.n {
					sum = sum.Add(a.At(i, l).Mul(k.At(l, j)))
				}
				return sum
			})
			nearMatrix(t, product, a.Mul(k), "product")
			nearMatrix(t, product.T(), k.T().Mul(a.T()), "transposed product")
			nearMatrix(t, a, k.SolveLeft(product), "left solve")
			nearMatrix(t, a.T(), k.T().Solve(product.T()), "solve")
			nearMatrix(t, a, product.Mul(k.Inverse()), "inverse")
			nearMatrix(t, entrywise(func(i, j int) series.Series { return a.At(i, j).Mul(s) }), a.Scale(s), "scale")
			nearMatrix(t, entrywise(func(i, j int) series.Series { return a.At(i, j).Compose(s) }), a.Compose(s), "composition")
			nearMatrix(t, product.Add(a.Scale(s)), a.Mul(k.AddDiagonal(s)), "diagonal")
			nearMatrix(t, product.Sub(a.MulConst(k.Coef(0))), a.Mul(k.AddConst(k.Coef(0).Neg())), "constants")
			nearMatrix(t, series.ConstantMatrix(k.Coef(0), c.order).Scale(s.Add(s.Exp())), series.Combine([]series.Series{s, s.Exp()}, []matrix.Matrix{k.Coef(0), k.Coef(0)}), "combination")
			near(t, a.RowSums().T().RowSums().At(0, 0), a.Sum(), "sum")
			near(t, k.Det().PowInt(2), k.Mul(k).Det(), "determinant")
		}
	})
}

func TestDeterminantOfASingularConstantTerm(t *testing.T) {
	// det(S diag(u, u, u, 1 + u, 2 + u) S^-1) = u^3 (1 + u)(2 + u), although rounding hides the zeros.
	eachSampler(t, func(t *testing.T, r sampler) {
		u := series.Variable(r.p.Int(0), 8)
		d := matrix.Diagonal(num.VectorOf(r.p.Int(0), r.p.Int(0), r.p.Int(0), r.p.Int(1), r.p.Int(2)))
		s := r.matrix(5, 5, 3, 8)
		m := s.Mul(series.ConstantMatrix(d, 8).AddDiagonal(u)).Mul(s.Inverse())
		near(t, u.PowInt(3).Mul(u.Plus(r.p.Int(1))).Mul(u.Plus(r.p.Int(2))), m.Det(), "rounded")
		near(t, u.PowInt(5), series.ConstantMatrix(d.Sub(d), 8).AddDiagonal(u).Det(), "exact")
	})
}

func TestSolveLeftSingular(t *testing.T) {
	eachSampler(t, func(t *testing.T, r sampler) {
		p := r.p
		generator := matrix.Ones(p, 3, 3).AddDiagonal(p.Int(-3))
		u := series.Variable(p.Int(0), 10)
		k := series.Combine([]series.Series{u.Constant(p.Int(1)), u.Scale(p.Ratio(1, 8)).Expm1()}, []matrix.Matrix{generator, matrix.Identity(p, 3)})
		x := r.matrix(1, 3, 10, 10)
		nearMatrix(t, x.Truncate(9), k.SolveLeftSingular(x.Mul(k)), "solution")
	})
}

func TestMatrixErrorsStick(t *testing.T) {
	p := num.Float64()
	ones := series.ConstantMatrix(matrix.Ones(p, 2, 2), 3)
	singular := ones.Inverse().Mul(ones).Add(ones).RowSums().Sum()
	assert.ErrorIs(t, singular.Err(), series.ErrPole)
	assert.ErrorIs(t, singular.Err(), num.ErrPrecision)
	failed := ones.Scale(singular)
	for _, m := range []series.Matrix{failed.Add(ones), ones.Sub(failed), failed.Inverse(), ones.Compose(singular), failed.AddConst(ones.Coef(0))} {
		assert.ErrorIs(t, m.Err(), series.ErrPole)
	}
	assert.ErrorContains(t, ones.RowSums().Mul(ones).Err(), "does not fit")
	assert.ErrorContains(t, ones.RowSums().Det().Err(), "no determinant")
}
