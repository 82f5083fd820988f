package contour

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// Zeros returns the zeros of f in a region, by real and then imaginary part, each to precision p
// relative to its modulus. Zeros that agree to that precision are one multiple zero.
func Zeros(ctx context.Context, p num.Precision, f func(series.Series) series.Series, region Region) ([]Zero, error) {
	if err := region.check(); err != nil {
		return nil, err
	}
	s := search{ctx: ctx, f: f, bits: p.Bits() + region.depth()}
	zeros, err := s.around(region)
	if err != nil {
		return nil, err
	}
	if zeros, err = region.admit(zeros, p); err != nil {
		return nil, err
	}
	for i, zero := range zeros {
		zeros[i].Z = p.Round(withoutDust(zero.Z, p))
	}
	slices.SortFunc(zeros, func(a, b Zero) int { return cmp.Or(a.Z.Cmp(b.Z), a.Z.Im().Cmp(b.Z.Im())) })
	return zeros, nil
}

// Count returns the number of zeros of f in a region, each as often as its multiplicity says.
// It costs as much as [Zeros], because only their places show that no pole is among them.
func Count(ctx context.Context, p num.Precision, f func(series.Series) series.Series, region Region) (int, error) {
	zeros, err := Zeros(ctx, p, f, region)
	count := 0
	for _, zero := range zeros {
		count += zero.Multiplicity
	}
	return count, err
}

// DetZeros is [Zeros] for the determinant of a square matrix.
func DetZeros(ctx context.Context, p num.Precision, f func(series.Series) series.Matrix, region Region) ([]Zero, error) {
	return Zeros(ctx, p, determinant(f), region)
}

// DetCount is [Count] for the determinant of a square matrix.
func DetCount(ctx context.Context, p num.Precision, f func(series.Series) series.Matrix, region Region) (int, error) {
	return Count(ctx, p, determinant(f), region)
}

func determinant(f func(series.Series) series.Matrix) func(series.Series) series.Series {
	return func(z series.Series) series.Series { return f(z).Det() }
}

// A search is the state of one call.
type search struct {
	ctx context.Context
	f   func(series.Series) series.Series
	// bits is the accuracy to which zeros are wanted.
	bits int
	// noise is the number of bits that f has been seen to lose.
	noise int
}

// around returns the zeros in a region. Where something on its edge blocks the way, it returns
// those in a slightly larger one instead: first by a margin that is cheap to walk, then by one that
// leaves out any singularity that is merely close.
func (s *search) around(region Region) ([]Zero, error) {
	const cheapMargin, leastMargin = 16, 300
	zeros, err := s.within(wholeOf(region, cheapMargin+8))
	var blocked *obstacle
	if !errors.As(err, &blocked) {
		return zeros, err
	}
	for _, margin := range []int{cheapMargin, min(s.bits*3/4, leastMargin)} {
		zeros, err = s.within(wholeOf(region.widened(margin), margin+8))
		if !errors.Is(err, ErrNotAnalytic) {
			return zeros, err
		}
	}
	return nil, blocked
}

// within finds and audits the zeros in a cell.
func (s *search) within(c cell) ([]Zero, error) {
	t, err := s.count(c)
	if err != nil {
		return nil, err
	}
	zeros, err := s.locate(c, t)
	if err != nil {
		return nil, err
	}
	return zeros, s.audit(c, zeros)
}

// admit keeps the zeros that belong to the region.
func (r Region) admit(zeros []Zero, p num.Precision) ([]Zero, error) {
	const slack = 12
	var kept []Zero
	for _, zero := range zeros {
		clearance, scale := r.clearance(zero.Z)
		switch onEdge := clearance.Log2() <= scale-float64(p.Bits()-slack); {
		case onEdge && !r.closed:
			return nil, fmt.Errorf("%w, at %s; make the region a little larger or smaller", ErrBoundary, roughly(zero.Z, zero.Z.Log2()))
		case onEdge || clearance.Sign() > 0:
			kept = append(kept, zero)
		}
	}
	return kept, nil
}

// withoutDust drops a part of z that is below the precision of the whole.
func withoutDust(z num.Number, p num.Precision) num.Number {
	switch dust := z.Log2() - float64(p.Bits()); {
	case z.Im().Log2() < dust:
		return z.Re()
	case z.Re().Log2() < dust:
		return z.Sub(z.Re())
	}
	return z
}
