package solvent

import (
	"context"
	"math"

	"github.com/qmoments/qmoments/num"
)

// A faint entry of a block is not zero, but smaller than the block's error. It may be a true value
// that the kernel's structure has kept accurate, or a leftover that is too small to reach the
// residual. A leftover would pass from one precision to the next unchanged, and so look confirmed.
type faint struct {
	inAction bool
	index    int
}

func (b *block) faintEntries(scale float64) []faint {
	var list []faint
	scan := func(entries num.Vector, inAction bool, limit float64) {
		for i := range entries.Len() {
			if x := entries.At(i); !x.IsZero() && x.Log2() < limit {
				list = append(list, faint{inAction, i})
			}
		}
	}
	scan(b.vectors.Flat(), false, b.error)
	scan(b.action.Flat(), true, b.error+scale)
	return list
}

// storage returns the entries of b that f is one of.
func (f faint) storage(b *block) num.Vector {
	if f.inAction {
		return b.action.Flat()
	}
	return b.vectors.Flat()
}

// testFaintEntries shrinks the faint entries by a factor that depends on the precision, and lets
// Newton's method restore the true ones to their own relative accuracy.
func (r refiner) testFaintEntries(ctx context.Context, b *block) error {
	list, bits := b.faintEntries(r.Region.scale()), r.target.Bits()
	if len(list) == 0 || r.target == num.Float64() {
		return nil
	}
	b.vectors, b.action = b.vectors.Clone(), b.action.Clone()
	for _, f := range list {
		f.storage(b).Set(f.index, f.storage(b).At(f.index).Ldexp(-bits/64))
	}
	return r.restore(ctx, b, list)
}

// restore iterates until the listed entries have settled relative to their size, or prove noise.
func (r refiner) restore(ctx context.Context, b *block, list []faint) error {
	for previous := math.Inf(1); ; {
		if err := ctx.Err(); err != nil {
			return err
		}
		l, err := r.localise(b, 0)
		if err != nil {
			return err
		}
		y, err := b.jacobian.step(l.residual())
		if err != nil {
			return err
		}
		before, change := *b, math.Inf(-1)
		b.take(y)
		for _, f := range list {
			if now := f.storage(b).At(f.index); !now.IsZero() {
				change = max(change, now.Sub(f.storage(&before).At(f.index)).Log2()-now.Log2())
			}
		}
		if change < float64(allowedLoss-r.target.Bits()) || change > previous-8 {
			return nil
		}
		previous = min(change, 0)
	}
}
