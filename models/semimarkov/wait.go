package semimarkov

import (
	"context"
	"slices"

	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// delays holds the LSTs of the workload, by the type of the next arrival, and of the wait, by the
// customer's own type. They solve
//
//	V(s)(sI - λ(I - B(S(s)))) = s(1 - ρ) g,    W(s) = V(s)(I - B(S(s)))(I - S(s))^-1/E[B].
//
// Both are kept as multiples of y = V D^-1, where D is the denominator of B(S).
type delays struct {
	y     series.Matrix
	batch batchMatrices
}

// delays solves for V and W, given the LSTs f of the distinct service times at x.
func (s *solution) delays(ctx context.Context, g num.Vector, x series.Series, f []series.Series) delays {
	origin := x.Value().IsZero()
	plain := origin && x.Degree() == 1 && isOne(x.Coef(1))
	if plain && s.waitSeries.y.Order() >= x.Order()-1 {
		return s.waitSeries
	}
	batch := s.sizes.at(ctx, s.weigh(f), origin)
	kernel := batch.denominator.Scale(x).Sub(batch.gap.Scale(x.Constant(s.rate.At(x.Precision()))))
	source := scaledRow(g, x.Scale(s.slack()))
	if !origin {
		return delays{kernel.SolveLeft(source), batch}
	}
	d := delays{solveByClass(kernel, source), batch}
	if plain {
		s.waitSeries = d
	}
	return d
}

// solveByClass solves y k = b at s = 0. If the types are periodic and all batch sizes share a
// factor with the period, the first types of batches fall into classes that never meet, and k is
// singular once for each class.
func solveByClass(k, b series.Matrix) series.Matrix {
	if k.Err() != nil {
		return k
	}
	all := classes(k)
	if len(all) == 1 {
		return k.SolveLeftSingular(b)
	}
	y := make([]series.Series, k.Rows())
	for _, class := range all {
		block := series.MatrixOf(len(class), len(class), func(i, j int) series.Series { return k.At(class[i], class[j]) })
		part := block.SolveLeftSingular(series.MatrixOf(1, len(class), func(_, j int) series.Series { return b.At(0, class[j]) }))
		for j, original := range class {
			y[original] = part.At(0, j)
		}
	}
	return series.MatrixOf(1, len(y), func(_, j int) series.Series { return y[j] })
}

// classes lists the types that the entries of k(0) connect.
func classes(k series.Matrix) [][]int {
	var all [][]int
	rates, seen := k.Coef(0), make([]bool, k.Rows())
	for first := 0; first >= 0; first = slices.Index(seen, false) {
		class := []int{first}
		seen[first] = true
		for n := 0; n < len(class); n++ {
			for j := range seen {
				if !seen[j] && !rates.At(class[n], j).IsZero() {
					seen[j], class = true, append(class, j)
				}
			}
		}
		all = append(all, class)
	}
	return all
}

// workload returns the work in the system, which the first customer of a batch waits for.
func (s *solution) workload(ctx context.Context) (models.Quantity, error) {
	return s.delay(ctx, func(d delays, _ []series.Series) series.Series {
		return d.y.Mul(d.batch.denominator.RowSums()).Sum()
	})
}

// wait returns the wait of a customer of type k, with or without its own service.
func (s *solution) wait(ctx context.Context, k int, withService bool) (models.Quantity, error) {
	q, err := s.delay(ctx, func(d delays, f []series.Series) series.Series {
		w, transitions := d.y.Mul(d.batch.ahead), s.probabilities(f[0].Precision())
		var total series.Series
		switch {
		case !withService:
			total = s.conditional(w, k)
		case k == everyType:
			total = w.Mul(s.links.mixes(transitions, f)).Sum()
		default:
			total = s.conditional(w, k).Mul(s.links.mix(transitions, f, k))
		}
		return total.Scale(s.meanBatch.At(total.Precision()).Inv())
	})
	return s.given(k, q), err
}

// delay returns the time whose LST is picked from the solved delays and the service times' LSTs.
func (s *solution) delay(ctx context.Context, pick func(delays, []series.Series) series.Series) (models.Quantity, error) {
	if s.load.IsZero() {
		return s.noTime()
	}
	g, err := s.boundary(ctx)
	if err != nil {
		return models.Quantity{}, err
	}
	decay := lst.WithDecay(s.atPrecision(func() (num.Number, error) { return s.waitDecay(ctx) }))
	return models.TimeOf(lst.Composed(s.p, s.services, func(x series.Series, f []series.Series) series.Series {
		return pick(s.delays(ctx, g, x, f), f)
	}, decay)), nil
}

// noTime returns the time that is always 0.
func (s *solution) noTime() (models.Quantity, error) {
	zero, err := lst.Deterministic(num.Int(0))
	if err != nil {
		return models.Quantity{}, err
	}
	return models.TimeOf(lst.Of(s.p, zero)), nil
}
