package solvent

import (
	"context"
	"fmt"
	"math"

	"github.com/qmoments/qmoments/num"
)

var (
	errOutside   = fmt.Errorf("a zero of the kernel cannot be told from one outside its region: %w", num.ErrPrecision)
	errDependent = fmt.Errorf("the zeros of the kernel cannot be told apart: %w", num.ErrPrecision)
)

// finish refines blocks whose vectors have the given condition, and certifies the result. Warm
// blocks come from another solve.
func (k *kernel) finish(ctx context.Context, blocks []block, guide num.Precision, condition float64, warm bool) (*Solvent, error) {
	r := refiner{kernel: k, guide: guide, target: k.Precision}
	r.need = float64(k.Precision.Bits()-allowedLoss) + condition
	first, p := 0, k.Precision
	if k.Known != nil {
		first = 1
	}
	for i := first; i < len(blocks); i++ {
		b := &blocks[i]
		if warm {
			if err := r.reassess(b); err != nil {
				return nil, err
			}
		}
		if err := r.refine(ctx, b); err != nil {
			return nil, err
		}
		r.preferInside(ctx, b)
		if err := k.checkInside(b); err != nil {
			return nil, err
		}
		if own := b.vectors.Precision(); own.Bits() > p.Bits() {
			p = own
		}
	}
	if k.Known != nil {
		blocks[0] = knownBlock(p, *k.Known, k.size)
	}
	for i := range blocks {
		blocks[i].round(p)
	}
	measureGaps(blocks, k.Region.scale())
	f, err := newFrame(p, blocks)
	if err != nil {
		return nil, err
	}
	// Two blocks that have run into the same zero show as a collapse of the vectors.
	if f.condition() > condition+8 {
		return nil, errDependent
	}
	for i := first; i < len(blocks); i++ {
		if err := checkIsolated(&blocks[i], k.Region, guide); err != nil {
			return nil, err
		}
	}
	return &Solvent{problem: k.Problem, frame: f, guide: guide}, nil
}

// preferInside exchanges a zero that has turned out to lie just outside for its twin inside, if
// it has one. In heavy traffic, every zero on the edge has such a twin.
func (r refiner) preferInside(ctx context.Context, b *block) {
	center, scale := b.center(), r.Region.scale()
	depth := r.Region.depth(center)
	if b.count() > 1 || depth.Sign() >= 0 || depth.Log2() < scale+b.error+2 || depth.Log2() > b.gap-8 {
		return
	}
	twin := *b
	twin.action, twin.error, twin.jacobian = scalar(r.Region.mirror(center)), depth.Log2()-scale, nil
	r.guide = center.Precision()
	if r.refine(ctx, &twin) == nil && r.Region.depth(twin.center()).Cmp(depth) > 0 {
		*b = twin
	}
}

// checkInside accepts a block in the region, or so little outside that a zero on the edge would
// look the same. Near the known zero there is none on the edge, but there may be one just beyond.
func (k *kernel) checkInside(b *block) error {
	center := b.center()
	resolution := k.Region.scale() + 4 - float64(k.Precision.Bits())
	apart := math.Inf(1)
	if k.Known != nil {
		apart = center.Sub(*k.Known).Log2()
	}
	if apart <= resolution {
		return errOutside
	}
	depth := k.Region.depth(center)
	if depth.Sign() >= 0 {
		return nil
	}
	// The kernel's own numbers may have been rounded to the precision of the problem.
	tolerance := max(resolution+b.sensitivity, k.Region.scale()+b.error+2)
	if outside := depth.Log2(); outside > tolerance || outside > apart-8 {
		return errOutside
	}
	return nil
}

// checkIsolated confirms that a cluster is still tight, so that all its zeros are in the region.
func checkIsolated(b *block, region Region, guide num.Precision) error {
	if b.count() == 1 {
		return nil
	}
	room := b.room(region)
	spread, err := b.spread(guide, room-isolation)
	if err == nil && spread > room-isolation+1 {
		return errDependent
	}
	return err
}

// room is the radius around b that is free of other zeros and inside the region.
func (b *block) room(region Region) float64 {
	return min(b.gap, region.clearance(b.center()))
}

// spread bounds the distance of b's zeros from their centre: by a norm if that gives less than
// enough, else by eigenvalues at precision p.
func (b *block) spread(p num.Precision, enough float64) (float64, error) {
	offset := b.offset()
	if bound := offset.Log2() + math.Log2(float64(b.count())); bound <= enough {
		return bound, nil
	}
	values, err := offset.Round(p).Eigenvalues()
	if err != nil {
		return 0, err
	}
	return values.Log2(), nil
}
