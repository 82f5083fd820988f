package batchrenewal

import (
	"context"
	"fmt"
	"math"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// A dominant is the zero of largest modulus, which is real and positive: λ = exp(-decay). Its
// precision is raised so that λ and 1 - λ both have all their digits.
type dominant struct {
	decay, zero, shortfall num.Number
	// vanishing means that the zeros are so small that z^m = P(size = m) F(μ) is exact.
	vanishing bool
}

func dominantAt(decay num.Number, vanishing bool) *dominant {
	return &dominant{decay, decay.Neg().Exp(), decay.Neg().Expm1().Neg(), vanishing}
}

// findDominant solves ln B(e^t) + ln F(μ - μe^-t) = 0, which is convex in t, to the given
// number of bits. The guess may be nil.
func (m *Model) findDominant(ctx context.Context, bits int, guess *dominant) (*dominant, error) {
	p := num.Bits(bits + 64)
	bound, err := m.decayBound(p)
	if err != nil {
		return nil, err
	}
	// The terms that z^m = P(size = m) F(μ) leaves out are z/P(size = m) and z μF'/F.
	if reach := max(-m.sizes(p).At(m.largest).Log2(), bound.Log2()+64); bound.Float64() > float64(bits)+reach {
		return dominantAt(bound, true), nil
	}
	// In heavy traffic the equation is a difference of size t (1 - load) between terms of size 1.
	slack := num.Int(1).Sub(m.load).At(p)
	decay := bound.Mul(slack)
	if guess != nil {
		decay = guess.decay
	}
	for extra := 0; ; {
		loss := int(max(0, -decay.Log2()) - slack.Log2() + math.Log2(float64(m.largest)) + max(0, bound.Log2()))
		if extra > loss {
			return dominantAt(decay, false), nil
		}
		if extra = loss + 16; extra > 16*bits+4*m.bits {
			return nil, fmt.Errorf("the largest zero is too near 1: %w", num.ErrPrecision)
		}
		p = num.Bits(bits + extra)
		if decay, err = chain.ConvexRoot(ctx, m.cumulant, p.Round(decay), p.Inf()); err != nil {
			return nil, err
		}
	}
}

// cumulant is ln E exp(t (size - services during an interarrival time)).
func (m *Model) cumulant(t num.Number) (num.Number, error) {
	p := t.Precision()
	f, err := m.gapAt(t.Neg().Expm1().Mul(m.rate(p)).Neg())
	return m.sizes(p).Polynomial(t.Exp()).Mul(f).Log(), err
}

// decayBound returns -ln(P(size = m) F(μ))/m: an upper bound of the decay rate, and its limit
// in light traffic.
func (m *Model) decayBound(p num.Precision) (num.Number, error) {
	rate := m.rate(p)
	f, err := m.gapAt(rate)
	if err != nil {
		return f, err
	}
	logarithm := f.Log()
	if delays := law.Delays(m.config.Interarrival); f.Log2() < -1e9 && delays != nil {
		// F(μ) may underflow where its m-th root does not, so the least delay is taken out.
		least, sum := delays[0].Delay, p.Int(0)
		for _, term := range delays {
			sum = sum.Add(term.Factor(series.Constant(rate, 0)).Value().Mul(least.Sub(term.Delay).At(p).Mul(rate).Exp()))
		}
		logarithm = sum.Log().Sub(least.At(p).Mul(rate))
	}
	if !logarithm.IsFinite() {
		return f, errTooLight
	}
	return logarithm.Add(m.sizes(p).At(m.largest).Log()).QuoInt(-m.largest), nil
}

var errTooLight = spec.Invalid("", "the load is so light that this answer is below the limit of about 1e-644000000 on the size of a number; raise the load")
