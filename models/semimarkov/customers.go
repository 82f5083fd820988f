package semimarkov

import (
	"context"
	"math"

	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
)

// nearOne evaluates f at z. At z = 1, where f divides by z - 1, it gives f one more order.
func nearOne[T interface{ Compose(series.Series) T }](z series.Series, f func(series.Series) T) T {
	if !isOne(z.Value()) {
		return f(z)
	}
	return f(series.Variable(z.Value(), z.Order()+1)).Compose(z)
}

// queueAndLaws solves q(z) M(z) = (1 - ρ)(z - 1) g, and returns q with the arrivalLaws at z.
//
// This is (3.8) with the factors that all queue lengths share taken out: the PGF of the number
// waiting is q e, that of the number present is q A e, and f = q A (1 - B(z))/(E[B](1 - z)).
// At z = 1 the result is one order shorter than z.
func (s *solution) queueAndLaws(g num.Vector, z series.Series) (series.Matrix, []series.Series) {
	f := s.arrivalLaws(z)
	kernel, source := s.kernel(z, f), scaledRow(g, plus(z, -1).Scale(s.slack()))
	if isOne(z.Value()) {
		return kernel.SolveLeftSingular(source), f
	}
	return kernel.SolveLeft(source), f
}

// ahead returns (1 - B(z))/(E[B](1 - z)), the PGF of those ahead of a customer in its batch, (4.1).
func (m *Model) ahead(z series.Series) series.Series {
	return batchTails(m.batch, z).Scale(m.meanBatch.At(z.Precision()).Inv())
}

// present returns the number in the system, or only those waiting, at an arbitrary time: (4.2).
func (s *solution) present(ctx context.Context, k int, inService bool) (models.Quantity, error) {
	g, err := s.boundary(ctx)
	switch {
	case err != nil:
		return models.Quantity{}, err
	case s.load.IsZero():
		return s.constantCount(0)
	case k != everyType && s.types() > 1:
		return s.presentOfType(ctx, g, k, inService), nil
	}
	transform := func(z series.Series) series.Series {
		q, f := s.queueAndLaws(g, z)
		if inService {
			q = q.Mul(s.links.mixes(s.probabilities(s.p), f))
		}
		return q.Sum()
	}
	return s.stationaryCount(ctx, everyType, func(z series.Series) series.Series { return nearOne(z, transform) }), nil
}

// leftBehind returns F(z) of (3.7), or f_j(z)/f_j(1).
func (s *solution) leftBehind(ctx context.Context, j int) (models.Quantity, error) {
	g, err := s.boundary(ctx)
	if err != nil {
		return models.Quantity{}, err
	}
	present := func(z series.Series) series.Series {
		q, f := s.queueAndLaws(g, z)
		if j == everyType {
			return q.Mul(s.links.mixes(s.probabilities(s.p), f)).Sum()
		}
		return q.Mul(s.weigh(f).Slice(0, s.types(), j, j+1)).Sum().Scale(s.pi.At(j).Inv())
	}
	return s.given(j, s.stationaryCount(ctx, j, func(z series.Series) series.Series {
		return nearOne(z, present).Mul(s.ahead(z))
	})), nil
}

// stationaryCount returns a number of customers with the tail of the number that a departure
// leaves behind when type j is next.
func (s *solution) stationaryCount(ctx context.Context, j int, transform func(series.Series) series.Series) models.Quantity {
	tail := s.tail(s.mostLeftBehind(j), func() (num.Number, error) { return s.queueDecay(ctx, true) })
	return models.CountOf(pgf.NewVariable(s.p, transform, tail))
}

// arrivalsPerService returns π A(z) e, or A_k(z) of (3.2).
func (s *solution) arrivalsPerService(ctx context.Context, k int) models.Quantity {
	transform := func(z series.Series) series.Series {
		f, transitions := s.arrivalLaws(z), s.probabilities(s.p)
		if k != everyType {
			return s.links.mix(transitions, f, k)
		}
		return s.links.mixes(transitions, f).ConstMul(matrix.Row(s.pi)).Sum()
	}
	return s.given(k, s.count(ctx, transform, s.gainOf(k), s.links.laws(k), false))
}

// count returns a variable in the given span whose PGF is singular only where those of the
// arrivals of the given laws are, or that of the batch size.
func (s *solution) count(ctx context.Context, transform func(series.Series) series.Series, values span, laws []int, batch bool) models.Quantity {
	tail := s.tail(values.most, func() (num.Number, error) { return s.countLimit(ctx, s.fine(), laws, batch) })
	return models.CountOf(pgf.NewVariable(s.p, transform, pgf.WithMin(values.least), tail))
}

// tail tells a count its greatest value if it has one, and else its decay rate.
func (s *solution) tail(most int64, decay func() (num.Number, error)) pgf.Option {
	if most < unbounded {
		return pgf.WithMax(most)
	}
	if s.mayBeBounded() {
		return pgf.WithMax(math.MaxInt64)
	}
	return pgf.WithDecay(s.atPrecision(decay))
}

func (s *solution) constantCount(n int) (models.Quantity, error) {
	d, err := pgf.Fixed(n)
	if err != nil {
		return models.Quantity{}, err
	}
	return models.CountOf(pgf.Of(s.p, d)), nil
}
