package solvent

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/qmoments/qmoments/contour"
	"github.com/qmoments/qmoments/num"
)

// Zeros returns the N zeros of the kernel, by real and then imaginary part. Those that agree to
// nearly the whole precision are one multiple zero.
//
// A defective zero of index m moves by the m-th root of any error, so clusters are first
// refined to m times the precision. Where the kernel cannot supply that, as when it is given by
// rounded Matrices, such a zero shows as m simple ones, which close in as the precision rises.
func (s *Solvent) Zeros(ctx context.Context) ([]contour.Zero, error) {
	var zeros []contour.Zero
	for i, b := range s.frame.blocks {
		own := []contour.Zero{{Z: b.center(), Multiplicity: 1}}
		if !s.isKnown(i) {
			var err error
			if own, err = s.zerosOf(ctx, b); err != nil {
				return nil, err
			}
		}
		for _, zero := range own {
			zero.Z = s.problem.Precision.Round(zero.Z)
			zeros = append(zeros, zero)
			if b.paired {
				zero.Z = zero.Z.Conj()
				zeros = append(zeros, zero)
			}
		}
	}
	slices.SortFunc(zeros, func(a, b contour.Zero) int {
		return cmp.Or(a.Z.Cmp(b.Z), a.Z.Im().Cmp(b.Z.Im()))
	})
	return zeros, nil
}

// zerosOf returns the zeros of a block.
func (s *Solvent) zerosOf(ctx context.Context, b block) ([]contour.Zero, error) {
	const manyZeros = 8
	p, size := s.problem.Precision, b.action.Log2()-s.problem.Region.scale()
	if b.count() > manyZeros && size < b.error+8 && size > b.error-64 && p != num.Float64() {
		// The eigenvalues of this much noise are not worth their cost.
		return []contour.Zero{{Z: exp2(p, b.error+s.problem.Region.scale()), Multiplicity: b.count()}}, nil
	}
	var err error
	if b.isTiny() && p != num.Float64() {
		err = refiner{kernel: s.kernel(), guide: s.guide, target: p}.resolveTiny(ctx, &b)
	} else {
		err = s.sharpen(ctx, &b)
	}
	if err != nil {
		return nil, err
	}
	return s.separate(&b)
}

// sharpen refines a defective cluster until its zeros, and not only its matrices, are accurate.
func (s *Solvent) sharpen(ctx context.Context, b *block) error {
	const mostDefect = 16
	bits := s.problem.Precision.Bits()
	defect, err := b.index(s.problem.Region.scale(), bits/2)
	if err != nil {
		defect = b.count()
	}
	if defect = min(defect, b.count(), mostDefect); defect == 1 || s.problem.Matrices != nil {
		return nil
	}
	return refiner{kernel: s.kernel(), guide: s.guide, target: num.Bits(defect * bits), need: float64(defect * (bits - 8))}.refine(ctx, b)
}

// separate returns the eigenvalues of a block, with those that agree as one.
func (s *Solvent) separate(b *block) ([]contour.Zero, error) {
	center, offset := b.center(), b.offset()
	resolution := func(z num.Number) float64 {
		size := z.Log2()
		if s.problem.Precision == num.Float64() {
			// No second run will reveal that zeros scattered around the origin are mere noise.
			size = s.problem.Region.scale()
		}
		return size + float64(allowedLoss-s.problem.Precision.Bits())
	}
	if offset.Log2()+math.Log2(float64(b.count())) <= resolution(center) {
		return []contour.Zero{{Z: center, Multiplicity: b.count()}}, nil
	}
	eigenvalues := eigenvalueList
	if b.atOrigin {
		eigenvalues = gradedEigenvalues
	}
	values, err := eigenvalues(offset)
	if err != nil {
		return nil, err
	}
	points := make([]eigenvalue, len(values))
	for i := range points {
		z := values[i].Add(center)
		points[i] = eigenvalue{value: z, doubt: resolution(z) - isolation, group: i}
	}
	linkNeighbours(points)
	var zeros []contour.Zero
	for _, group := range groups(points) {
		mean, spread := extent(group)
		if s.problem.Real && !b.paired && mean.Im().Log2() < spread {
			mean = mean.Re()
		}
		zeros = append(zeros, contour.Zero{Z: mean, Multiplicity: len(group)})
	}
	return zeros, nil
}
