package semimarkov

import (
	"context"

	"github.com/qmoments/qmoments/contour"
	"github.com/qmoments/qmoments/internal/solvent"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
)

// batchGap returns 1 - B(z). At z = 1 its value is exactly 0, so that a service time knows it is
// asked for moments.
func batchGap(batch pgf.Distribution, z series.Series) series.Series {
	gap := plus(batch.PGF(z).Neg(), 1)
	if isOne(z.Value()) {
		return gap.Plus(gap.Value().Neg())
	}
	return gap
}

// batchTails returns (1 - B(z))/(1 - z) = Σ P(B > n) z^n.
func batchTails(batch pgf.Distribution, z series.Series) series.Series {
	return nearOne(z, func(z series.Series) series.Series { return batchGap(batch, z).Div(plus(z.Neg(), 1)) })
}

// serviceLaws returns the LSTs of the distinct service times.
func (m *Model) serviceLaws(s series.Series) []series.Series {
	f := make([]series.Series, len(m.services))
	for d, service := range m.services {
		f[d] = service.LST(s)
	}
	return f
}

// arrivalLaws returns the PGFs of the arrivals during a service of each distinct law: (2.7), (2.8).
func (m *Model) arrivalLaws(z series.Series) []series.Series {
	if m.timed() {
		return m.serviceLaws(batchGap(m.batch, z).Scale(m.rate.At(z.Precision())))
	}
	f := make([]series.Series, len(m.counts))
	for d, count := range m.counts {
		f[d] = count.PGF(z)
	}
	return f
}

// weigh returns the matrix of P_ij times the transform of the law of (i, j): S(s) from serviceLaws,
// and A(z) from arrivalLaws.
func (s *solution) weigh(f []series.Series) series.Matrix {
	return s.links.weigh(s.probabilities(f[0].Precision()), f)
}

// arrivals returns A(z).
func (s *solution) arrivals(z series.Series) series.Matrix { return s.weigh(s.arrivalLaws(z)) }

// kernel returns zI less the weighed laws f: with the arrivalLaws at z, the M(z) of (3.9).
func (s *solution) kernel(z series.Series, f []series.Series) series.Matrix {
	negated := make([]series.Series, len(f))
	for d := range f {
		negated[d] = f[d].Neg()
	}
	return s.weigh(negated).AddDiagonal(z)
}

// problem asks for the N zeros of the kernel with the given laws in a disc around 0.
func (s *solution) problem(laws func(z series.Series) []series.Series, radius num.Number) solvent.Problem {
	problem := solvent.Problem{Region: solvent.Disc(s.p.Int(0), radius), Real: true, Precision: s.p}
	rowLaws := make([]int, s.types())
	for i := range rowLaws {
		var sole bool
		if rowLaws[i], sole = s.links.sole(i); !sole {
			problem.Kernel = func(z series.Series) series.Matrix { return s.kernel(z, laws(z)) }
			return problem
		}
	}
	// No service time depends on the type that follows, so A(z) is P with its rows scaled.
	problem.Mixing = s.probabilities
	problem.Factors = func(z series.Series) []series.Series {
		f, rows := laws(z), make([]series.Series, len(rowLaws))
		for i, d := range rowLaws {
			rows[i] = f[d]
		}
		return rows
	}
	return problem
}

// firstPassage returns G, whose eigenvalues are the N zeros of the kernel in the unit disc.
func (s *solution) firstPassage(ctx context.Context) (*solvent.Solvent, error) {
	if s.passage != nil {
		return s.passage, nil
	}
	problem := s.problem(s.arrivalLaws, s.p.Int(1))
	problem.Known = new(s.p.Int(1))
	passage, err := solvent.Solve(ctx, problem, s.warm)
	if err != nil {
		return nil, err
	}
	s.passage, s.warm = passage, nil
	return passage, nil
}

// boundary returns g, the distribution of the next type in an empty system, so that by (3.11)
// f(0) = (1 - ρ) g/E[B]. Taking it from G, and not from one equation for each zero, holds for
// multiple zeros and zeros at the origin too.
func (s *solution) boundary(ctx context.Context) (num.Vector, error) {
	switch {
	case s.g != nil:
		return *s.g, nil
	case s.types() == 1:
		return s.pi, nil
	}
	passage, err := s.firstPassage(ctx)
	if err != nil {
		return num.Vector{}, err
	}
	g, err := passage.Boundary()
	if err == nil {
		s.g = &g
	}
	return g, err
}

// Zeros returns the zeros of det M(z) in the closed unit disc.
func (s *solution) Zeros(ctx context.Context) ([]contour.Zero, contour.Region, error) {
	disc := contour.Circle(s.p.Int(0), s.p.Int(1))
	passage, err := s.firstPassage(ctx)
	if err != nil {
		return nil, disc, err
	}
	zeros, err := passage.Zeros(ctx)
	return zeros, disc, err
}
