package batchrenewal

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/qmoments/qmoments/num"
)

// A symmetry tells what is known about the conjugate of a zero.
type symmetry int

const (
	free   symmetry = iota // nothing
	onAxis                 // the zero is real
	paired                 // the conjugate is a zero too, and is not listed
)

// A zero is an approximation, with the logarithms of its error and of its distance from the
// nearest other one, both relative to its modulus.
type zero struct {
	value      num.Number
	error, gap float64
	symmetry   symmetry
	given      bool // found by other means
}

// A zeroSet is the m zeros of an equation within a circle that holds no others.
type zeroSet struct {
	list   []zero
	radius num.Number
	// stationary marks the equation with θ = 0 and w = 1, whose dominant zero comes first.
	stationary bool
	dominant   *dominant
	bits       int // of the last run
}

func (s *zeroSet) clone() *zeroSet {
	if s == nil {
		return nil
	}
	c := *s
	c.list = slices.Clone(s.list)
	return &c
}

// values lists all m zeros.
func (s *zeroSet) values() []num.Number {
	var all []num.Number
	for _, z := range s.list {
		if all = append(all, z.value); z.symmetry == paired {
			all = append(all, z.value.Conj())
		}
	}
	return all
}

// guessZeros returns a first guess of the stationary equation's zeros. Those of the queue with
// exponential interarrival times and the same dominant zero solve z^m = c Σ P(size >= k) z^(m-k);
// the guess lies on the circles of that polynomial's Newton polygon.
func (m *Model) guessZeros(d *dominant) []zero {
	p := num.Bits(64)
	beyond, dominant := m.beyond(p), p.Round(d.zero)
	unit := dominant.Log2()
	heights := make([]float64, m.largest+1) // of the terms at the dominant zero
	total := beyond.Polynomial(dominant.Inv()).Log2()
	for k := 1; k <= m.largest; k++ {
		heights[k] = beyond.At(k-1).Log2() - float64(k-1)*unit - total
	}
	var list []zero
	for from := 0; from < m.largest; {
		to, slope := from, math.Inf(-1)
		for k := from + 1; k <= m.largest; k++ {
			if s := (heights[k] - heights[from]) / float64(k-from); s >= slope-1e-3 {
				to, slope = k, max(s, slope)
			}
		}
		whole, fraction := math.Modf(slope)
		for j := range to - from {
			// The offset breaks the symmetry, which would keep a real guess real.
			angle := 2*math.Pi*(float64(j)+0.13)/float64(to-from) + 2.4*float64(from)
			point := p.Complex(cmplx.Rect(0.999*math.Exp2(fraction), angle)).Ldexp(int(whole))
			list = append(list, zero{value: dominant.Mul(point)})
		}
		from = to
	}
	return list
}

// refine gives every zero need right bits, at precisions that rise from float64.
func (s *zeroSet) refine(ctx context.Context, m *Model, theta, w num.Number, need float64) error {
	for {
		worst := math.Inf(-1)
		for _, z := range s.list {
			worst = max(worst, z.error)
		}
		if worst <= -need {
			return nil
		}
		if float64(s.bits) > 4*(need+float64(m.largest))+512 {
			return errZeros
		}
		// What the last run lost, to cancellation or to a multiple zero, the next will lose too.
		p := num.Bits(max(s.bits+12, min(2*s.bits+64, int(need+worst)+s.bits+8)))
		if s.bits == 0 && num.VectorOf(s.values()...).Log2() > -100 {
			p = num.Float64()
		}
		run := aberth{zeroSet: s, equation: m.equation(p, theta, w), p: p}
		if err := run.run(ctx, need); err != nil && (p != num.Float64() || ctx.Err() != nil) {
			return err
		} else if err != nil {
			s.forget()
		}
		if s.bits = p.Bits(); s.stationary {
			s.pairUp(m.largest)
		}
	}
}

// forget keeps the places of the zeros, and no claim about their accuracy.
func (s *zeroSet) forget() {
	for i := range s.list {
		if !s.list[i].given {
			s.list[i].error = 0
		}
	}
}

// pairUp sorts the zeros of a real equation into real ones and conjugate pairs, once each is
// known far better than its distance from the others.
func (s *zeroSet) pairUp(m int) {
	var list []zero
	count := 0
	for _, z := range s.list {
		switch {
		case z.given:
		case z.symmetry != free || z.error > z.gap-10:
			return
		case z.value.Im().Log2()-z.value.Log2() < z.gap-4:
			z.value, z.symmetry = z.value.Re(), onAxis
		case z.value.Im().Sign() > 0:
			z.symmetry = paired
			count++
		default:
			continue
		}
		list, count = append(list, z), count+1
	}
	if count == m {
		s.list = list
	}
}

// stationaryZeros returns the zeros of the stationary equation with at least need right bits.
func (s *solution) stationaryZeros(ctx context.Context, need int) (*zeroSet, error) {
	d, err := s.dominantZero(ctx, need)
	if err != nil {
		return nil, err
	}
	if d.zero.IsZero() {
		return nil, errTooLight
	}
	p := d.zero.Precision()
	set := s.zeros
	if d.vanishing {
		set.list = nil
		for k := range s.largest {
			set.list = append(set.list, zero{value: d.zero.Mul(p.RootOfUnity(k, s.largest)), error: -float64(need)})
		}
	} else if set.list == nil {
		set.list = s.guessZeros(d)
	}
	set.list[0] = zero{value: d.zero, error: math.Inf(-1), symmetry: onAxis, given: true}
	// The circle passes between the dominant zero and 1. In light traffic the other zeros are
	// nearly as large as the dominant one.
	set.radius = d.zero.Mul(d.shortfall.Ldexp(-1).AddInt(1))
	return set, set.refine(ctx, s.Model, p.Int(0), p.Int(1), float64(need))
}

// dominantZero returns the dominant zero with at least need right bits.
func (s *solution) dominantZero(ctx context.Context, need int) (*dominant, error) {
	if s.zeros == nil {
		s.zeros = &zeroSet{stationary: true}
	}
	if s.dominantBits < need {
		d, err := s.findDominant(ctx, need, s.zeros.dominant)
		if err != nil {
			return nil, err
		}
		s.zeros.dominant, s.dominantBits = d, need
	}
	return s.zeros.dominant, nil
}
