package batchrenewal

import (
	"context"
	"fmt"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// A ladder is the polynomial H with 1 - H(z) = Π (1 - λ_i z). Its coefficient of z^k is the
// probability that the random walk "arrivals less services", seen at arrivals, first rises above
// its start by k. The number that a batch finds is the maximum of that walk.
type ladder struct {
	heights num.Vector // of H, from z^0 to z^m
	// empty is 1 - H(1), the probability that a batch finds nobody, with all its digits.
	empty num.Number
}

// leastExponent is near the end of the range of big numbers.
const leastExponent = -2_140_000_000

// underflows reports whether H is at or near the end of the numbers' range.
func (l *ladder) underflows() bool {
	return l.heights.Log2() < leastExponent
}

// spare is the number of bits by which the zeros exceed the working precision.
const spare = 8

func (s *solution) solveLadder(ctx context.Context) (*ladder, error) {
	if s.ladder != nil {
		return s.ladder, nil
	}
	bits := s.p.Bits()
	d, err := s.dominantZero(ctx, bits+spare)
	if err != nil {
		return nil, err
	}
	// H is about as small as 1/B(1/λ), and its coefficients are sums of products of zeros that
	// cancel down to that size.
	loss := s.sizes(d.zero.Precision()).Polynomial(d.zero.Inv()).Log2()
	if d.vanishing || (d.zero.Log2() < -1 && loss > float64(max(64, bits/4))) {
		s.ladder, err = s.lightLadder(ctx, d)
	} else {
		s.ladder, err = s.ladderOfZeros(ctx, bits+spare+int(loss))
	}
	return s.ladder, err
}

// ladderOfZeros multiplies out Π (1 - λ_i z), for zeros with need right bits.
func (s *solution) ladderOfZeros(ctx context.Context, need int) (*ladder, error) {
	zeros, err := s.stationaryZeros(ctx, need)
	if err != nil {
		return nil, err
	}
	// The partial products may have coefficients up to 2^m.
	p := num.Bits(need + s.largest)
	product, empty := p.Vector(s.largest+1), p.Round(zeros.dominant.shortfall)
	product.Set(0, p.Int(1))
	for i, z := range zeros.values() {
		product.Slice(1, i+2).AddScaled(z.Neg(), product.Slice(0, i+1).Clone())
		if i > 0 {
			empty = empty.Mul(z.Neg().AddInt(1))
		}
	}
	// A zero that is missing or counted twice would show as a complex or a negative probability.
	l, tolerance := &ladder{heights: s.p.Vector(s.largest + 1), empty: s.p.Round(empty.Re())}, float64(24-need)
	for k := 1; k <= s.largest; k++ {
		height := product.At(k).Neg()
		if height.Im().Log2() > tolerance || (height.Sign() < 0 && height.Log2() > tolerance) {
			return nil, errZeros
		}
		l.heights.Set(k, height.Re())
	}
	return l, nil
}

// lightLadder finds H without the zeros, by sums of positive terms, when H is small. The
// Wiener-Hopf factorisation 1 - B(z) F(μ - μ/z) = (1 - H(z))(1 - L(1/z)) gives each factor from
// the other, and the alternation converges quickly (Grassmann and Jain, 1989).
func (s *solution) lightLadder(ctx context.Context, d *dominant) (*ladder, error) {
	p, m := s.p.Raised(32), s.largest
	// The coefficients of 1/(1 - H) fall as the powers of the dominant zero.
	reach := 1 + int(float64(p.Bits())/-d.zero.Log2())
	one := series.Variable(p.Int(0), 2*m+reach).Neg().Plus(p.Int(1))
	services := s.config.Interarrival.LST(one.Scale(s.rate(p)))
	if err := services.Err(); err != nil {
		return nil, err
	}
	// steps[i] is the probability that the walk moves by m - i.
	steps := s.sizes(p).Reversed().Convolve(services.Coefs(), 2*m+reach)
	heights := p.Vector(m + 1)
	for range p.Bits() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		visits := series.New(heights).Extend(reach).Truncate(reach - 1).Neg().Plus(p.Int(1)).Inv().Coefs()
		descents := p.Vector(m)
		for j := range m {
			descents.Set(j, visits.Dot(steps.Slice(m+j, m+j+reach)))
		}
		next := p.Vector(m + 1)
		next.Slice(1, m+1).Copy(series.New(steps.Slice(0, m)).Div(series.New(descents).Neg().Plus(p.Int(1))).Coefs().Reversed())
		if agree(next, heights, s.p.Bits()+spare) {
			return &ladder{heights: next.Round(s.p), empty: s.p.Round(next.Sum().Neg().AddInt(1))}, nil
		}
		heights = next
	}
	return nil, fmt.Errorf("the ladder heights did not converge: %w", num.ErrPrecision)
}

// agree reports whether each entry of a equals that of b to the given number of bits.
func agree(a, b num.Vector, bits int) bool {
	for i := range a.Len() {
		if !(a.At(i).Sub(b.At(i)).Log2() <= a.At(i).Log2()-float64(bits)) {
			return false
		}
	}
	return true
}
