package mmap

import (
	"context"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/internal/solvent"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// An opening is one way for a busy period to start: with these customers, and with the
// probabilities of the phase just after they came.
type opening struct {
	types  []int
	phases num.Vector
}

// arbitraryStart returns the openings of an arbitrary busy period, y D_c normalised.
func (so *solution) arbitraryStart() []opening {
	idle := constantRow(so.idle.Scale(so.idleStarts().Sum().Inv()), 0)
	openings := make([]opening, len(so.Classes))
	for c, class := range so.Classes {
		openings[c] = opening{class.Types, so.through(idle, c).Coef(0).Row(0)}
	}
	return openings
}

// givenStart returns the opening of type k in phase j. Either may be 0 if there is only one.
func (so *solution) givenStart(k, j int) ([]opening, error) {
	if k == 0 && len(so.Services) > 1 || j == 0 && len(so.D0) > 1 {
		return nil, spec.Invalid("", "a fundamental period needs its first type and phase, as in fundamental_period@1/2; busy_period is an arbitrary one")
	}
	return []opening{{[]int{max(k, 1) - 1}, matrix.Identity(so.p, len(so.D0)).Row(max(j, 1) - 1)}}, nil
}

func (so *solution) fundamental(ctx context.Context, what models.Selector) (models.Quantity, error) {
	start, err := so.givenStart(what.Type, what.Phase)
	switch {
	case err != nil:
		return models.Quantity{}, err
	case what.Name == "fundamental_period":
		return so.periodLength(ctx, start), nil
	}
	return so.periodServed(ctx, start, selection(what.Counted)), nil
}

// A period computes E[exp(-s length) Π z_k^(served of type k)] of a busy period.
//
// With the marks w_c = Π z_k of class c, the zeros σ of det(K(σ) - sI) with D_c w_c for D_c are the
// eigenvalues of a matrix X, and the period that class c opens has the transform w_c F_c(X).
// He (1996), Theorem 6.1, summed over the last type.
type period struct {
	*solution
	start []opening
	// latest is the solvent at the last point, from which the next one starts.
	latest *solvent.Solvent
}

// A marking gives z_k for each type, at the solver's expansion variable u.
type marking func(u series.Series) []series.Series

func markOf(types []int, z []series.Series) series.Series {
	mark := z[types[0]]
	for _, k := range types[1:] {
		mark = mark.Mul(z[k])
	}
	return mark
}

// transform expands the joint transform along s(u) and z(u).
func (pe *period) transform(ctx context.Context, s series.Series, z marking) series.Series {
	family := func(sigma, u series.Series) series.Matrix {
		weights, marks := pe.work(pe.services(sigma)), z(u)
		for c, class := range pe.Classes {
			weights[c] = weights[c].Mul(markOf(class.Types, marks))
		}
		return pe.pencil(sigma.Sub(along(s, u)), weights)
	}
	u := series.Variable(pe.p.Int(0), s.Order())
	zeros, err := pe.solve(ctx, family, s.Value(), z(u))
	if err != nil {
		return series.Failed(err)
	}
	rows, err := zeros.Evaluate(ctx, family, s.Order(), pe.openingWork)
	if err != nil {
		return series.Failed(err)
	}
	marks := z(u)
	weights := series.MatrixOf(1, len(pe.start), func(_, i int) series.Series { return markOf(pe.start[i].types, marks) })
	return weights.Mul(rows[0]).Sum()
}

// openingWork has a row for each opening: its phases times the LST of its work.
func (pe *period) openingWork(sigma series.Series) series.Matrix {
	work := make([]series.Series, len(pe.start))
	for i, start := range pe.start {
		work[i] = sigma.Constant(sigma.Precision().Int(1))
		for _, k := range start.types {
			work[i] = work[i].Mul(pe.Services[k].LST(sigma))
		}
	}
	return series.MatrixOf(len(work), len(pe.D0), func(i, j int) series.Series { return work[i].Scale(pe.start[i].phases.At(j)) })
}

// solve finds the zeros of the family at u = 0.
func (pe *period) solve(ctx context.Context, family func(sigma, u series.Series) series.Matrix, s num.Number, z []series.Series) (*solvent.Solvent, error) {
	atOrigin, isReal, sizes := s.IsZero(), s.IsReal(), make([]num.Number, len(z))
	for k := range z {
		sizes[k] = z[k].Value().Abs()
		atOrigin, isReal = atOrigin && isOne(z[k].Value()), isReal && z[k].Value().IsReal()
	}
	if atOrigin {
		return pe.zeros, nil
	}
	region, err := pe.periodRegion(ctx, s, sizes)
	if err != nil {
		return nil, err
	}
	kernel := func(sigma series.Series) series.Matrix {
		return family(sigma, sigma.Constant(sigma.Precision().Int(0)))
	}
	zeros, err := solvent.Solve(ctx, solvent.Problem{Kernel: kernel, Region: region, Real: isReal, Precision: pe.p}, pe.latest)
	if err == nil {
		pe.latest = zeros
	}
	return zeros, err
}

// marking gives z to the counted types and 1 to the others.
func (q *Queue) marking(z series.Series, counted selection) marking {
	return func(u series.Series) []series.Series {
		marks, one, marked := make([]series.Series, len(q.Services)), u.Constant(u.Precision().Int(1)), along(z, u)
		for k := range marks {
			if marks[k] = one; counted.has(k) {
				marks[k] = marked
			}
		}
		return marks
	}
}

func (so *solution) periodServed(ctx context.Context, start []opening, counted selection) models.Quantity {
	return models.CountOf(so.served(ctx, start, counted))
}

func (so *solution) served(ctx context.Context, start []opening, counted selection) *pgf.Variable {
	least := counted.among(start[0].types)
	if so.instantStart(start) {
		// Only a given start can be instant, and it has one opening.
		return pgf.NewVariable(so.p, func(z series.Series) series.Series { return z.PowInt(least) },
			pgf.WithMin(int64(least)), pgf.WithMax(int64(least)))
	}
	for _, opening := range start {
		least = min(least, counted.among(opening.types))
	}
	pe := &period{solution: so, start: start}
	transform := func(z series.Series) series.Series {
		return pe.transform(ctx, z.Constant(so.p.Int(0)), so.marking(z, counted))
	}
	return pgf.NewVariable(so.p, transform, append(so.countOptions(ctx, so.servedDecay(counted)), pgf.WithMin(int64(least)))...)
}

func (so *solution) periodLength(ctx context.Context, start []opening) models.Quantity {
	if so.instantStart(start) {
		return models.TimeOf(lst.Of(so.p, so.Services[start[0].types[0]]))
	}
	if step, ok := so.constantService(); ok {
		return models.TimeOf(lst.Lattice(so.p, step, so.served(ctx, start, 0)))
	}
	pe := &period{solution: so, start: start}
	transform := func(s series.Series) series.Series { return pe.transform(ctx, s, so.marking(point(so.p.Int(1)), 0)) }
	options := append(so.timeOptions(ctx, so.periodDecay), lst.WithAtom(func() (num.Number, error) { return so.emptyPeriod(start), nil }))
	options = append(options, lst.WithInputs(so.laws...))
	if so.hasDelays() {
		options = append(options, lst.WithKinks("constant delays in the service times put atoms or kinks in a busy period"), lst.WithSummands(so.laws...))
	}
	return models.TimeOf(lst.NewVariable(so.p, transform, options...))
}

// emptyPeriod is the probability that a period has length 0, as its first customers need no service.
func (so *solution) emptyPeriod(start []opening) num.Number {
	atom := so.p.Int(0)
	for _, opening := range start {
		term := opening.phases.Sum()
		for _, k := range opening.types {
			term = term.Mul(law.AtomAtZero(so.Services[k], so.p))
		}
		atom = atom.Add(term)
	}
	return atom
}
