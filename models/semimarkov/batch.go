package semimarkov

import (
	"context"
	"math"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
)

// batchMatrices are functions of the batch size's PGF at a matrix S, each times a common
// denominator D, which spares the division.
type batchMatrices struct {
	denominator series.Matrix // D
	gap         series.Matrix // D (I - B(S))
	ahead       series.Matrix // D (I - B(S))(I - S)^-1
}

// batchPolynomials are the coefficients of the same three functions, and of D B.
type batchPolynomials struct{ numerator, denominator, gap, ahead num.Vector }

// polynomialsOf takes B as a fraction.
func polynomialsOf(numerator, denominator num.Vector) batchPolynomials {
	gap := numerator.Precision().Vector(max(numerator.Len(), denominator.Len()))
	gap.Slice(0, numerator.Len()).Copy(numerator.Neg())
	gap.Slice(0, denominator.Len()).AddScaled(gap.Precision().Int(1), denominator)
	return batchPolynomials{numerator, denominator, gap, overOneMinusZ(gap)}
}

// overOneMinusZ divides a polynomial that vanishes at 1 by 1 - z. Summing from the top keeps the
// relative accuracy of a tail.
func overOneMinusZ(coefs num.Vector) num.Vector {
	p := coefs.Precision()
	quotient, sum := p.Vector(max(coefs.Len()-1, 1)), p.Int(0)
	for k := coefs.Len() - 1; k > 0; k-- {
		sum = sum.Sub(coefs.At(k))
		quotient.Set(k-1, sum)
	}
	return quotient
}

// batchSizes evaluates the PGF of the batch size at matrices.
type batchSizes struct {
	batch pgf.Distribution
	p     num.Precision

	asked    bool
	fraction *batchPolynomials // if B is rational
	pmf      num.Vector        // as far as it was needed, if it is not
}

// rational returns the polynomials of B, or nil.
func (b *batchSizes) rational() *batchPolynomials {
	if !b.asked {
		b.asked = true
		if numerator, denominator, ok := law.Fraction(b.batch, b.p); ok {
			b.fraction = new(polynomialsOf(numerator, denominator))
		}
	}
	return b.fraction
}

// polynomialsAt returns polynomials that stand for B at m, or nil if B itself serves better.
func (b *batchSizes) polynomialsAt(m series.Matrix) *batchPolynomials {
	if polynomials := b.rational(); polynomials != nil || m.Rows() == 1 {
		return polynomials
	}
	return b.truncated(spectralBound(m.Coef(0)), m.Order())
}

// weigh returns v B(m) e.
func (b *batchSizes) weigh(ctx context.Context, v num.Vector, m matrix.Matrix) series.Series {
	if m.Rows() == 1 {
		return b.batch.PGF(point(m.At(0, 0))).Scale(v.At(0))
	}
	constant, row := series.ConstantMatrix(m, 0), series.ConstantMatrix(matrix.Row(v), 0)
	if polynomials := b.polynomialsAt(constant); polynomials != nil {
		powers := powersOf(ctx, constant, polynomials.gap.Len())
		return powers.polynomial(polynomials.denominator).SolveLeft(row).Mul(powers.polynomial(polynomials.numerator)).Sum()
	}
	values, err := atMatrix(ctx, constant, false, b.p.Int(1), func(w series.Series) series.Matrix { return scaledRow(v, b.batch.PGF(w)) })
	if err != nil {
		return series.Failed(err)
	}
	return values[0].Sum()
}

// at returns the functions at m. If stochastic is set, m starts with P.
func (b *batchSizes) at(ctx context.Context, m series.Matrix, stochastic bool) batchMatrices {
	if m.Err() != nil {
		return batchMatrices{m, m, m}
	}
	if polynomials := b.polynomialsAt(m); polynomials != nil {
		powers := powersOf(ctx, m, polynomials.gap.Len())
		return batchMatrices{powers.polynomial(polynomials.denominator), powers.polynomial(polynomials.gap), powers.polynomial(polynomials.ahead)}
	}
	identity := series.ConstantMatrix(matrix.Identity(m.Precision(), m.Rows()), m.Order())
	gap := func(w series.Series) series.Matrix { return scalar(batchGap(b.batch, w)) }
	ahead := func(w series.Series) series.Matrix { return scalar(batchTails(b.batch, w)) }
	if m.Rows() == 1 {
		w := m.At(0, 0)
		if stochastic {
			w = plus(w.Plus(w.Value().Neg()), 1)
		}
		return batchMatrices{identity, gap(w), ahead(w)}
	}
	values, err := atMatrix(ctx, m, stochastic, m.Precision().Int(1), gap, ahead)
	if err != nil {
		failed := series.FailedMatrix(err)
		return batchMatrices{failed, failed, failed}
	}
	return batchMatrices{identity, values[0], values[1]}
}

func scalar(f series.Series) series.Matrix {
	return series.MatrixOf(1, 1, func(int, int) series.Series { return f })
}

// mostTerms is the length of a pmf, beyond the order of the series, from which contour integrals
// are cheaper than matrix powers.
const mostTerms = 1 << 13

// truncated cuts the pmf off where the rest is below rounding in B(m), for a series m of the given
// order whose value has the given spectral radius, at least 1. Size n adds at most
// P(B = n) C(n, order + 1) radius^n to a term. It returns nil if that takes too many sizes.
func (b *batchSizes) truncated(log2Radius float64, order int) *batchPolynomials {
	for length := max(b.pmf.Len(), 32); length <= mostTerms+8*order; length *= 2 {
		if length > b.pmf.Len() {
			// A formula may lose bits in its Taylor coefficients.
			pmf := series.Taylor(b.batch.PGF, b.p.Raised(b.p.Bits()).Int(0), length-1)
			if pmf.Order() < length-1 {
				return nil
			}
			b.pmf = pmf.Coefs()
		}
		last := b.lastWeighty(log2Radius, order)
		if complete := b.pmf.Sum().AddInt(-1).Log2() < -float64(b.p.Bits()); complete && last < length*3/4 {
			return new(polynomialsOf(b.pmf.Slice(0, last+1).Round(b.p), num.VectorOf(b.p.Int(1))))
		}
	}
	return nil
}

// lastWeighty returns the largest size that counts in truncated.
func (b *batchSizes) lastWeighty(log2Radius float64, order int) int {
	const guardBits = 16
	last, choices, largest := 1, 0.0, math.Inf(-1)
	for n := 1; n < b.pmf.Len(); n++ {
		if n > order+1 {
			choices += math.Log2(float64(n) / float64(n-order-1))
		}
		weight := b.pmf.At(n).Log2() + choices + float64(n)*log2Radius
		if n > order {
			largest = max(largest, weight)
		}
		if weight > largest-float64(b.p.Bits()+guardBits) {
			last = n
		}
	}
	return last
}

// spectralBound returns log2 of a bound, at least 1, on the spectral radius of m.
func spectralBound(m matrix.Matrix) float64 {
	sizes := moduli(m.Round(num.Bits(64)))
	if norm := sizes.RowSums().Log2(); norm < 0x1p-10 {
		return max(norm, 0)
	}
	root, err := chain.Perron(sizes)
	if err != nil {
		return math.Inf(1)
	}
	return max(root.Log2(), 0)
}
