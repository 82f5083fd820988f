package invert

import (
	"context"

	"github.com/qmoments/qmoments/num"
)

// noise returns log2 of the rounding error in f = F(s), which in heavy traffic is far more than a
// unit in the last place. It shows in a sixth difference, over so small a part of the length on
// which F varies that nothing else does.
func (pl *plane) noise(ctx context.Context, s, f, length num.Number) (float64, error) {
	bits, size := float64(pl.p.Bits()), s.Log2()
	if pl.lattice {
		size = max(size, 0)
	}
	noise, err := pl.difference(ctx, s, f, max(length.Log2()-bits/6-4, size+6-bits))
	return max(noise, f.Log2()-bits), err
}

// grossNoise is noise for a point far from any singularity. It also takes wider steps, since a
// value that has few good bits may be rounded the same way at all the narrow ones.
func (pl *plane) grossNoise(ctx context.Context, s, f, length num.Number) (float64, error) {
	const stepBits, smoothBits = -8, -30
	if wide, err := pl.difference(ctx, s, f, length.Log2()+stepBits); err != nil || wide > f.Log2()+smoothBits {
		return wide, err
	}
	return pl.noise(ctx, s, f, length)
}

// difference returns log2 of the error in each value that would explain their sixth difference.
func (pl *plane) difference(ctx context.Context, s, f num.Number, log2Step float64) (float64, error) {
	const spreadBits = 4 // of the weights, which add up the errors
	h := pl.p.Complex(0.61 + 0.37i).Ldexp(int(log2Step))
	for k, weight := range []int{-6, 15, -20, 15, -6, 1} {
		next, err := pl.at(ctx, s.Add(h.MulInt(k+1)))
		if err != nil {
			return 0, err
		}
		f = f.Add(next.MulInt(weight))
	}
	return f.Log2() - spreadBits, nil
}
