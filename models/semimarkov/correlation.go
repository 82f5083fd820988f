package semimarkov

import (
	"context"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

func (s *solution) exactly(n int) models.Quantity {
	return models.EstimateOf(num.Estimate{Value: s.p.Int(n), Exact: true})
}

// serviceMoments returns S(s) up to s², or an error if service times have no correlation.
func (s *solution) serviceMoments() (series.Matrix, error) {
	moments := s.weigh(s.serviceLaws(series.Variable(s.p.Int(0), 2)))
	switch {
	case moments.Err() != nil:
		return moments, moments.Err()
	case moments.Order() < 2:
		return moments, spec.Invalid("", "the service times have an infinite variance, and so no correlation")
	case s.constantService():
		return moments, spec.Invalid("", "all service times are equal, so they have no variance and no correlation")
	}
	return moments, nil
}

// serviceAutocorrelation returns π S'(0) (P - eπ)^(n-1) (I - eπ) S'(0) e over the variance.
func (s *solution) serviceAutocorrelation(n int) (models.Quantity, error) {
	moments, err := s.serviceMoments()
	switch {
	case err != nil:
		return models.Quantity{}, err
	case n == 0:
		return s.exactly(1), nil
	case len(s.services) == 1:
		return s.exactly(0), nil
	}
	before, after := moments.Coef(1).VecMul(s.pi), moments.Coef(1).RowSums()
	mean := before.Sum()
	variance := moments.Coef(2).VecMul(s.pi).Sum().Ldexp(1).Sub(mean.Mul(mean))
	covariance, err := chain.Covariance(s.probabilities(s.p), s.pi, before, after, n-1)
	return models.ScalarOf(covariance.Quo(variance)), err
}

// interarrivalAutocorrelation counts a time of 0 between the customers of a batch. If u_n is the
// probability that the n-th customer after the first of a batch is a first again, the correlation
// is (u_n - 1/E[B])/(2 - 1/E[B]).
func (s *solution) interarrivalAutocorrelation(ctx context.Context, n int) (models.Quantity, error) {
	if n == 0 {
		return s.exactly(1), nil
	}
	if err := ctx.Err(); err != nil {
		return models.Quantity{}, err
	}
	mean := s.meanBatch.At(s.p)
	polynomials := s.sizes.rational()
	if polynomials == nil {
		polynomials = s.sizes.truncated(0, n)
	}
	// Σ (E[B] u_n - 1) z^n = (E[B] - T(z))/((1 - z) T(z)), where T(z) = Σ P(B > n) z^n.
	var excess num.Number
	if polynomials == nil {
		renewals := series.Taylor(func(z series.Series) series.Series { return batchGap(s.batch, z).Inv() }, s.p.Int(0), n)
		if renewals.Err() != nil {
			return models.Quantity{}, renewals.Err()
		}
		excess = renewals.Coef(n).Mul(mean).AddInt(-1)
	} else {
		numerator := overOneMinusZ(polynomialsOf(polynomials.ahead, polynomials.denominator.Scale(mean)).gap)
		terms := series.New(numerator).Extend(n).Truncate(n).Coefs()
		excess = terms.Deconvolve(polynomials.ahead).At(n)
	}
	return models.ScalarOf(excess.Quo(mean.Ldexp(1).AddInt(-1))), nil
}

// crossCorrelation is 0, since the services take no notice of the arrivals.
func (s *solution) crossCorrelation() (models.Quantity, error) {
	_, err := s.serviceMoments()
	return s.exactly(0), err
}
