package semimarkov

import (
	"context"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/solvent"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
)

// The types of n waiting customers follow P from the type of the first. Let Δ(z) be the identity
// with z for each type that is counted. Then a PGF Σ c_n w^n by the first waiting type becomes one
// of the counted types when the matrix Δ(z)P takes the place of w.

// marked returns Δ(z) m, where type k is counted.
func marked(m series.Matrix, k int, z series.Series) series.Matrix {
	if k == everyType {
		return m.Scale(z)
	}
	unit := matrix.New(m.Precision(), m.Rows(), 1)
	unit.Set(k, 0, m.Precision().Int(1))
	return m.Add(m.Slice(k, k+1, 0, m.Cols()).Scale(plus(z, -1)).ConstMul(unit))
}

// alongTypes returns F(Δ(z)P) for functions that converge where the queue's PGF does.
func (s *solution) alongTypes(ctx context.Context, k int, z series.Series, fs ...solvent.Function) ([]series.Matrix, error) {
	if s.room == nil {
		room, err := s.roomAroundTypes(ctx)
		if err != nil {
			return nil, err
		}
		s.room = &room
	}
	steps := marked(series.ConstantMatrix(s.probabilities(s.p), z.Order()), k, z)
	return atMatrix(ctx, steps, isOne(z.Value()), *s.room, fs...)
}

// roomAroundTypes returns the radius of a disc for the eigenvalues of P. Where batches keep in step
// with periodic types, some on the unit circle are zeros of the kernel too, and must be approached
// from all sides.
func (s *solution) roomAroundTypes(ctx context.Context) (num.Number, error) {
	gap := s.sizes.at(ctx, series.ConstantMatrix(s.probabilities(s.p), 0), true).gap
	if gap.Err() != nil || len(classes(gap)) == 1 {
		return s.p.Int(1), gap.Err()
	}
	decay, err := s.queueDecay(ctx, true)
	if err != nil {
		return decay, err
	}
	return s.p.Round(lesser(decay.Ldexp(-1), s.p.Int(1)).Exp()), nil
}

// atMatrix returns F(m) = Σ F_n m^n for each function F, whose values are rows or scalars. The
// functions must converge at the Perron root of |m|, and within the radius. If stochastic is set,
// m starts with P.
func atMatrix(ctx context.Context, m series.Matrix, stochastic bool, radius num.Number, fs ...solvent.Function) ([]series.Matrix, error) {
	if err := m.Err(); err != nil {
		return nil, err
	}
	p := m.Precision()
	known := new(p.Int(1))
	if !stochastic {
		root, err := chain.Perron(moduli(m.Coef(0)))
		if known = nil; err != nil {
			return nil, err
		}
		if root.Cmp(radius) > 0 {
			radius = root
		}
	}
	spectrum, err := solvent.OfMatrix(ctx, m.Coef(0), solvent.Disc(p.Int(0), radius), known)
	if err != nil {
		return nil, err
	}
	family := func(w, u series.Series) series.Matrix { return m.Round(w.Precision()).Compose(u).Neg().AddDiagonal(w) }
	return spectrum.Evaluate(ctx, family, m.Order(), fs...)
}

func moduli(m matrix.Matrix) matrix.Matrix {
	result := matrix.New(m.Precision(), m.Rows(), m.Cols())
	for i := range m.Rows() {
		for j := range m.Cols() {
			result.Set(i, j, m.At(i, j).Abs())
		}
	}
	return result
}

// busy returns the PGF of the number waiting at an arbitrary time. The term for type i in service
// and type j after it is q_i(w)(P_ij - A_ij(w))/(1 - w). The first row sums over i; if a type k is
// singled out, a second row has i = k.
func (s *solution) busy(g num.Vector, k int, w series.Series) series.Matrix {
	return nearOne(w, func(w series.Series) series.Matrix {
		q, f := s.queueAndLaws(g, w)
		for d := range f {
			if f[d] = plus(f[d], -1); isOne(w.Value()) {
				f[d] = f[d].ShiftDown(1)
			} else {
				f[d] = f[d].Div(plus(w, -1))
			}
		}
		if k != everyType {
			q = series.MatrixOf(2, s.types(), func(row, i int) series.Series {
				if row == 0 || i == k {
					return q.At(0, i)
				}
				return w.Constant(s.p.Int(0))
			})
		}
		return q.Mul(s.weigh(f))
	})
}

// presentOfType counts only type k at an arbitrary time.
func (s *solution) presentOfType(ctx context.Context, g num.Vector, k int, inService bool) models.Quantity {
	transform := func(z series.Series) series.Series {
		rows, err := s.alongTypes(ctx, k, z, func(w series.Series) series.Matrix { return s.busy(g, k, w) })
		if err != nil {
			return series.Failed(err)
		}
		sums := rows[0].RowSums()
		total := sums.At(0, 0).Plus(s.slack())
		if inService {
			return total.Add(sums.At(1, 0).Mul(plus(z, -1)))
		}
		return total
	}
	tail := s.tail(unbounded, func() (num.Number, error) { return s.typeDecay(ctx, k) })
	return models.CountOf(pgf.NewVariable(s.p, transform, tail))
}

// found returns the number that a customer finds, which by (4.1) is the number that one leaves
// behind. For type k, the chain of types runs on through all who are found.
func (s *solution) found(ctx context.Context, k int) (models.Quantity, error) {
	if k == everyType || s.types() == 1 {
		q, err := s.leftBehind(ctx, everyType)
		return s.given(k, q), err
	}
	g, err := s.boundary(ctx)
	if err != nil {
		return models.Quantity{}, err
	}
	idle := func(w series.Series) series.Matrix { return scaledRow(g, s.ahead(w).Scale(s.slack())) }
	busy := func(w series.Series) series.Matrix { return s.busy(g, everyType, w).Scale(s.ahead(w)) }
	return s.given(k, s.stationaryCount(ctx, everyType, func(z series.Series) series.Series {
		rows, err := s.alongTypes(ctx, everyType, z, idle, busy)
		if err != nil {
			return series.Failed(err)
		}
		return s.conditional(rows[0].Add(rows[1].Scale(z)), k)
	})), nil
}
