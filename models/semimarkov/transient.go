package semimarkov

import (
	"context"
	"slices"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/solvent"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// The row v_n(z) = E[z^X_n; J_(n+1) = j] starts from z^x_0 P(J_1 = j) and follows (3.1):
//
//	v_(n+1)(z) = (v_n(z) + (B(z) - 1) v_n(0)) A(z)/z.
//
// A sweep finds the probabilities v_n(0) of an empty system. With those, the recursion gives v_n at
// any z or series by itself.

// transient is what the departures 0..n share.
type transient struct {
	sweep   *sweep
	moments []series.Series // v_n e at z = 1
	order   int             // that was asked of moments
}

// firstTypes returns P(J_1 = j).
func (s *solution) firstTypes(p num.Precision) (num.Vector, error) {
	if s.start.Types == nil {
		return s.probabilities(p).Stationary()
	}
	return matrix.FromExact(p, [][]num.Exact{s.start.Types}).Row(0), nil
}

// afterDeparture returns X_n.
func (s *solution) afterDeparture(ctx context.Context, n int) (models.Quantity, error) {
	if n == 0 {
		return s.constantCount(s.start.Customers)
	}
	t := &s.transient
	if t.sweep == nil || t.sweep.horizon < n {
		sweep, err := s.newSweep(ctx, n)
		if err != nil {
			return models.Quantity{}, err
		}
		*t = transient{sweep: sweep}
	}
	sweep := t.sweep
	transform := func(z series.Series) series.Series {
		switch {
		case !isOne(z.Value()) || t.sweep != sweep:
			return sweep.transform(n, z)
		case len(t.moments) <= n || t.order < z.Order():
			t.moments, t.order = sweep.recur(n, series.Variable(z.Value(), z.Order()), true), z.Order()
		}
		return t.moments[n].Compose(z)
	}
	laws, refilled := s.lawsMet(sweep.levels[:n])
	return s.count(ctx, transform, sweep.levels[n].all(), laws, refilled), nil
}

// lawsMet lists the laws of the services that can follow the given levels, and tells whether one
// of those is an empty system.
func (m *Model) lawsMet(history []levels) (laws []int, refilled bool) {
	met := make([]bool, m.types())
	for _, l := range history {
		for i, values := range l {
			if refilled = refilled || values.least == 0; !values.empty() && !met[i] {
				met[i], laws = true, append(laws, m.links.laws(i)...)
			}
		}
		if refilled && !slices.Contains(met, false) {
			break
		}
	}
	return laws, refilled
}

// discounted returns (1 - r) Σ r^n v_n(z) e, from (3.17):
//
//	f(r, z)(zI - rA(z)) = z^(x_0 + 1) P(J_1 = j) + r(B(z) - 1) f(r, 0) A(z).
func (s *solution) discounted(ctx context.Context) (models.Quantity, error) {
	switch {
	case s.start.Discount == nil:
		return models.Quantity{}, spec.Invalid("", "the model has no discount factor; add one, as in start: {discount: 0.9}")
	case s.start.Discount.IsZero():
		return s.constantCount(s.start.Customers)
	}
	first, err := s.firstTypes(s.p)
	if err != nil {
		return models.Quantity{}, err
	}
	values := s.everReached(s.startLevels(), s.batchSize).all()
	var empty matrix.Matrix
	if values.least == 0 {
		if empty, err = s.discountedEmpty(ctx, first); err != nil {
			return models.Quantity{}, err
		}
	}
	rest := num.Int(1).Sub(*s.start.Discount).At(s.p)
	transform := func(z series.Series) series.Series {
		arrivals, source := s.weigh(s.discountedLaws(z)), scaledRow(first, z.PowInt(s.start.Customers+1))
		if values.least == 0 {
			source = source.Sub(arrivals.ConstMul(empty).Scale(batchGap(s.batch, z)))
		}
		return arrivals.Neg().AddDiagonal(z).SolveLeft(source).Sum().Scale(rest)
	}
	tail := s.tail(values.most, func() (num.Number, error) { return s.discountedDecay(ctx, values.least == 0) })
	return models.CountOf(pgf.NewVariable(s.p, transform, pgf.WithMin(values.least), tail)), nil
}

// discountedLaws returns the arrivalLaws times r.
func (m *Model) discountedLaws(z series.Series) []series.Series {
	f, r := m.arrivalLaws(z), m.start.Discount.At(z.Precision())
	for d := range f {
		f[d] = f[d].Scale(r)
	}
	return f
}

// discountedEmpty returns f(r, 0) = P(J_1 = j) G^x_0 (I - B(G))^-1, where G holds the N zeros of
// zI - rA(z): the system empties after x_0 descents, and again after each busy period.
func (s *solution) discountedEmpty(ctx context.Context, first num.Vector) (matrix.Matrix, error) {
	passage, err := solvent.Solve(ctx, s.problem(s.discountedLaws, s.p.Int(1)), nil)
	if err != nil {
		return matrix.Matrix{}, err
	}
	descent := passage.Matrix()
	batch := s.sizes.at(ctx, series.ConstantMatrix(descent, 0), false)
	emptied := series.ConstantMatrix(matrix.Row(first).Mul(descent.PowInt(s.start.Customers)), 0)
	empty := batch.gap.SolveLeft(emptied.Mul(batch.denominator))
	return empty.Coef(0), empty.Err()
}

// discountedDecay returns ln z for the first zero of det(zI - rA(z)) beyond 1.
func (s *solution) discountedDecay(ctx context.Context, refilled bool) (num.Number, error) {
	p := s.fine()
	limit, err := s.countLimit(ctx, p, s.links.laws(everyType), refilled)
	if err != nil || !s.growsFrom(everyType) {
		return limit, err
	}
	discount := s.start.Discount.At(p).Log()
	return chain.Crossing(ctx, func(t num.Number) (num.Number, error) {
		growth, err := s.growth(t)
		return growth.Add(discount), err
	}, s.meanBatch.At(p).Inv(), limit)
}
