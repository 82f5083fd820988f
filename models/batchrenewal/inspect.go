package batchrenewal

import (
	"context"

	"github.com/qmoments/qmoments/contour"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// Zeros returns the m zeros of z^m - z^m B(1/z) F(μ - μz) inside the unit circle.
func (s *solution) Zeros(ctx context.Context) ([]contour.Zero, contour.Region, error) {
	region := contour.Circle(s.p.Int(0), s.p.Int(1))
	set, err := s.stationaryZeros(ctx, s.p.Bits()+spare)
	if err != nil {
		return nil, region, err
	}
	var zeros []contour.Zero
	for _, z := range set.values() {
		zeros = append(zeros, contour.Zero{Z: s.p.Round(z), Multiplicity: 1})
	}
	return zeros, region, nil
}

// Parts returns the dominant zero, the polynomial of all zeros and a residual.
func (s *solution) Parts(ctx context.Context) ([]models.Part, error) {
	l, err := s.solveLadder(ctx)
	if err != nil {
		return nil, err
	}
	residual, err := s.residual(l)
	if err != nil {
		return nil, err
	}
	if l.underflows() {
		return nil, errTooLight
	}
	scalar := func(x num.Number) matrix.Matrix { return matrix.Row(num.VectorOf(s.p.Round(x))) }
	return []models.Part{
		{Name: "lambda", About: "the zero of largest modulus", Value: scalar(s.zeros.dominant.zero)},
		{Name: "h", About: "ladder heights: 1 - Σ h_k z^k = Π (1 - λ_i z)", Value: matrix.Row(l.heights.Slice(1, s.largest+1))},
		{Name: "pi0", About: "probability that a batch finds the system empty, Π (1 - λ_i)", Value: scalar(l.empty)},
		{Name: "residual", About: "|1 - B(1/λ) F(μ - μλ)| + |1 - H(1/λ)| at the dominant zero", Value: scalar(residual), Residual: true},
	}, nil
}

// residual checks the dominant zero against both the kernel and the ladder.
func (s *solution) residual(l *ladder) (num.Number, error) {
	z := series.Constant(s.zeros.dominant.zero, 0)
	p := z.Precision()
	value := s.kernel(z, z.Constant(p.Int(0)), z.Constant(p.Int(1)))
	kernel := value.Value().Quo(z.Value().PowInt(s.largest)).Abs()
	ladder := l.heights.Round(p).Polynomial(z.Value().Inv()).AddInt(-1).Abs()
	return kernel.Add(ladder), value.Err()
}
