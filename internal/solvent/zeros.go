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
	for _, b := range s.frame.blocks {
		own := []contour.Zero{{Z: b.center(), Multiplicity: 1}}
		if b.count() > 1 {
			var err error
			if own, err = s.separate(ctx, b); err != nil {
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

// separate returns the zeros of a cluster.
func (s *Solvent) separate(ctx context.Context, b block) ([]contour.Zero, error) {
	const mostDefect = 16
	bits, scale := s.problem.Precision.Bits(), s.problem.Region.scale()
	defect, err := b.index(scale, bits/2)
	if err != nil {
		defect = b.count()
	}
	if defect = min(defect, b.count(), mostDefect); defect > 1 && s.problem.Matrices == nil {
		r := refiner{kernel: s.kernel(), guide: s.guide, target: num.Bits(defect * bits), need: float64(defect * (bits - 8))}
		if err := r.refine(ctx, &b); err != nil {
			return nil, err
		}
	}
	center, offset := b.center(), b.offset()
	resolution := center.Log2() + allowedLoss - float64(bits)
	if s.problem.Precision == num.Float64() {
		// No second run will reveal that zeros scattered around the origin are mere noise.
		resolution = scale + allowedLoss - float64(bits)
	}
	if offset.Log2()+math.Log2(float64(b.count())) <= resolution {
		return []contour.Zero{{Z: center, Multiplicity: b.count()}}, nil
	}
	values, err := offset.Eigenvalues()
	if err != nil {
		return nil, err
	}
	points := make([]eigenvalue, values.Len())
	for i := range points {
		points[i] = eigenvalue{value: values.At(i).Add(center), doubt: resolution - isolation, group: i}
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
