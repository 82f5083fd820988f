package mmap

import (
	"context"

	"github.com/qmoments/qmoments/internal/solvent"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
)

// counting returns D(z) = D0 + Σ D_c z^n, which counts the selected arrivals: their PGF over a
// time t is exp(D(z) t). Adan and Kulkarni (2003), Theorem 4.1.
func (so *solution) counting(z series.Series, counted selection) series.Matrix {
	return so.pencil(z.Constant(z.Precision().Int(0)), so.marks(z, counted))
}

// A tally is a function of s whose row n is to be weighted with z^n.
type tally func(s series.Series) series.Matrix

// weigh returns Σ z^n row_n.
func weigh(rows series.Matrix, z series.Series) series.Matrix {
	if rows.Err() != nil || rows.Rows() == 1 {
		return rows
	}
	return series.MatrixOf(1, rows.Rows(), func(_, n int) series.Series { return z.PowInt(n) }).Mul(rows)
}

// along returns x at the solver's own expansion variable u, which may have any order and precision.
func along(x, u series.Series) series.Series {
	return series.Polynomial(x.Coefs().Round(u.Precision()), u)
}

// arrivingDuring turns the LST of a time, by starting phase, into the PGF of the counted arrivals
// during it, by final phase: it is the LST at the matrix -D(z). This is Adan and Kulkarni (2003),
// (18), but needs no eigenvectors. decay gives the abscissa of the LST.
func (so *solution) arrivingDuring(ctx context.Context, time tally, z series.Series, counted selection, decay rate) series.Matrix {
	region, known, err := so.countingRegion(ctx, z.Value(), counted, decay)
	if err != nil {
		return series.FailedMatrix(err)
	}
	spectrum, err := solvent.OfMatrix(ctx, so.counting(z.Truncate(0), counted).Coef(0).Neg(), region, known)
	if err != nil {
		return series.FailedMatrix(err)
	}
	family := func(s, u series.Series) series.Matrix { return so.pencil(s, so.marks(along(z, u), counted)) }
	rows, err := spectrum.Evaluate(ctx, family, z.Order(), time)
	if err != nil {
		return series.FailedMatrix(err)
	}
	return weigh(rows[0], z)
}

func isOne(z num.Number) bool { return z.AddInt(-1).IsZero() }

// stays returns the tally of the selected customers' stays, weighted with their rates: by the
// phase after their arrival, and by the number of counted customers behind them in their batch.
func (so *solution) stays(of, counted selection, stay extent) tally {
	rows := 1
	for _, class := range so.Classes {
		rows = max(rows, counted.among(class.Types[1:])+1)
	}
	return func(s series.Series) series.Matrix {
		longer := s
		if s.Value().IsZero() {
			longer = s.Extend(1)
		}
		f := so.services(longer)
		v := so.workload(longer, f)
		if v.Err() != nil {
			return v
		}
		total := series.ConstantMatrix(matrix.New(so.p, rows, v.Cols()), v.Order())
		for c, class := range so.Classes {
			if of.among(class.Types) > 0 {
				total = total.Add(so.batchStays(class, f, rows, of, counted, stay).Mul(so.through(v, c)))
			}
		}
		return total
	}
}

// batchStays is a column: the LSTs of the time that the selected customers spend on their own batch.
func (so *solution) batchStays(class Class, f []series.Series, rows int, of, counted selection, stay extent) series.Matrix {
	column := make([]series.Series, rows)
	ahead := f[0].Constant(so.p.Int(1))
	for n := range column {
		column[n] = ahead.Constant(so.p.Int(0))
	}
	behind := counted.among(class.Types)
	for _, k := range class.Types {
		if counted.has(k) {
			behind--
		}
		after := ahead.Mul(f[so.lawOf[k]])
		if of.has(k) && stay == untilDeparture {
			column[behind] = column[behind].Add(after)
		} else if of.has(k) {
			column[behind] = column[behind].Add(ahead)
		}
		ahead = after
	}
	return series.MatrixOf(rows, 1, func(n, _ int) series.Series { return column[n] })
}

// leaving is the row g(z) of what the selected customers leave behind, weighted with their rate:
// first come first served, it is those who came after them.
func (so *solution) leaving(ctx context.Context, z series.Series, of, counted selection, stay extent) series.Matrix {
	return so.arrivingDuring(ctx, so.stays(of, counted, stay), z, counted, so.workloadDecay)
}

// occupancy is the row h(z) of the counted customers present at an arbitrary time, from
// h(z) D(z) = (z - 1) g(z). Adan and Kulkarni (2003), (19).
func (so *solution) occupancy(ctx context.Context, z series.Series, counted selection, stay extent) series.Matrix {
	g := so.leaving(ctx, z, counted, counted, stay)
	if g.Err() != nil {
		return g
	}
	if !isOne(z.Value()) {
		return so.counting(z, counted).SolveLeft(g.Scale(z.Plus(so.p.Int(-1))))
	}
	// Here z - 1 is a multiple of u, so the product has one more known order than g.
	coefs := []matrix.Matrix{matrix.New(so.p, 1, g.Cols())}
	for r := range g.Order() + 1 {
		coefs = append(coefs, g.Coef(r).Scale(z.Coef(1)))
	}
	return so.counting(z.Extend(1), counted).SolveLeftSingular(series.NewMatrix(coefs...))
}

func (so *solution) countOf(ctx context.Context, counted selection, transform func(series.Series) series.Series) models.Quantity {
	return models.CountOf(pgf.NewVariable(so.p, transform, so.countOptions(ctx, so.countDecay(so.workloadDecay, counted))...))
}

// present is the number of counted customers at an arbitrary time, given phase j unless it is 0.
func (so *solution) present(ctx context.Context, counted selection, j int, stay extent) models.Quantity {
	weight := entry(*so.phases, j).Value()
	quantity := so.countOf(ctx, counted, func(z series.Series) series.Series {
		return entry(so.occupancy(ctx, z, counted, stay), j).Scale(weight.Inv())
	})
	return given(quantity, j > 0, weight)
}

// found is the number that the arrivals find. He (1996), (29) and (30).
func (so *solution) found(ctx context.Context, a arrivals) (models.Quantity, error) {
	rate, probability, err := so.share(a)
	if err != nil {
		return models.Quantity{}, err
	}
	quantity := so.countOf(ctx, 0, func(z series.Series) series.Series {
		one := func(int) series.Series { return z }
		return so.sum(a, so.occupancy(ctx, z, 0, untilDeparture), one, untilService).Scale(rate.Inv())
	})
	return given(quantity, a.conditional(), probability), nil
}

// leftBehind is the number that the selected customers leave behind, given the phase j at that time.
func (so *solution) leftBehind(ctx context.Context, of selection, j int) (models.Quantity, error) {
	rate := so.rate(arrivals{of: of})
	if j > 0 {
		inPhase := entry(so.leaving(ctx, series.Variable(so.p.Int(1), 1), of, 0, untilDeparture), j)
		if err := inPhase.Err(); err != nil {
			return models.Quantity{}, err
		}
		rate = inPhase.Value()
	}
	quantity := so.countOf(ctx, 0, func(z series.Series) series.Series {
		return entry(so.leaving(ctx, z, of, 0, untilDeparture), j).Scale(rate.Inv())
	})
	return given(quantity, of > 0 || j > 0, rate.Quo(so.rate(arrivals{}))), nil
}

// arrivalsPerService counts all arrivals during a service of the selected customers, from the
// phase in which such a service starts.
func (so *solution) arrivalsPerService(ctx context.Context, of selection) (models.Quantity, error) {
	rate := so.rate(arrivals{of: of})
	var types []int
	var starts []num.Vector
	for k := range so.Services {
		if !of.has(k) {
			continue
		}
		start := so.leaving(ctx, series.Variable(so.p.Int(1), 1), selection(k+1), 0, untilService)
		if err := start.Err(); err != nil {
			return models.Quantity{}, err
		}
		types, starts = append(types, k), append(starts, start.Coef(0).Row(0).Scale(rate.Inv()))
	}
	service := func(s series.Series) series.Matrix {
		f, rows := make([]series.Series, len(types)), make([]matrix.Matrix, len(types))
		for i, k := range types {
			f[i], rows[i] = so.Services[k].LST(s), matrix.Row(starts[i])
		}
		return series.Combine(f, rows)
	}
	decay := fixed(so.serviceDecay(of))
	transform := func(z series.Series) series.Series { return so.arrivingDuring(ctx, service, z, 0, decay).Sum() }
	options := so.countOptions(ctx, so.countDecay(decay, 0))
	if so.instant(of) {
		options = []pgf.Option{pgf.WithMax(0)}
	}
	return given(models.CountOf(pgf.NewVariable(so.p, transform, options...)), of > 0, rate.Quo(so.rate(arrivals{}))), nil
}
