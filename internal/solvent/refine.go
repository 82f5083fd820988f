package solvent

import (
	"context"
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

const (
	// allowedLoss is how many bits of the precision asked for the solvent may lose to its
	// conditioning. Beyond that it is computed with more.
	allowedLoss = 22
	// directBits is the most that a precision may lie above twice the bits that are already right.
	directBits = 160
	// keptTypes is the largest kernel whose factorisations are kept for a warm start.
	keptTypes = 100
)

// A refiner takes blocks from the guide precision, at which they were found, to full accuracy.
type refiner struct {
	*kernel
	guide num.Precision
	// target is the least precision of the result, and need the least number of right bits.
	target num.Precision
	need   float64
}

// refine improves b by Newton's method, at precisions that double.
func (r refiner) refine(ctx context.Context, b *block) error {
	reached := 0
	if b.error > floor(b, r.guide)+8 {
		if err := r.polish(ctx, b, r.guide); err != nil {
			return err
		}
		reached = r.guide.Bits()
	}
	for reached < r.target.Bits() || b.error > -r.need {
		if reached > 4*max(r.target.Bits(), r.guide.Bits())+256 {
			return errDiverged
		}
		p := r.nextPrecision(b, reached)
		if err := r.polish(ctx, b, p); err != nil {
			return err
		}
		reached = p.Bits()
	}
	err := r.testFaintEntries(ctx, b)
	if r.size > keptTypes {
		b.jacobian = nil
	}
	return err
}

// floor is the error that rounding at precision p leaves in b.
func floor(b *block, p num.Precision) float64 {
	return b.sensitivity + 3 - float64(p.Bits())
}

// nextPrecision chooses the stage that follows one of the given number of bits.
func (r refiner) nextPrecision(b *block, reached int) num.Precision {
	final := r.target
	if shortfall := floor(b, final) + r.need; shortfall > 0 {
		final = final.Raised(int(shortfall) + 1)
	}
	if final.Bits() <= reached {
		return num.Bits(reached + 32)
	}
	bits := final.Bits()
	for float64(bits) > directBits-2*b.error && bits/2+32 > reached {
		bits = bits/2 + 32
	}
	if bits == final.Bits() {
		return final
	}
	return num.Bits(bits)
}

// polish iterates at precision p until b is as accurate as p allows.
func (r refiner) polish(ctx context.Context, b *block, p num.Precision) error {
	b.round(p)
	previous, stalled := math.Inf(1), false
	for range 2 * p.Bits() {
		if err := ctx.Err(); err != nil {
			return err
		}
		l, err := r.prepare(b, p, stalled)
		if err != nil {
			return err
		}
		y, err := b.jacobian.step(l.residual())
		if err != nil {
			return err
		}
		size, goal := y.Log2(), floor(b, p)
		if size > goal && size > previous-0.25 {
			if stalled {
				return b.stopAt(size)
			}
			stalled = true
			continue
		}
		b.take(y)
		b.drift = max(b.drift, size)
		if size <= goal || (!math.IsInf(previous, 1) && 2*size-previous <= goal) {
			b.error = goal
			return nil
		}
		b.error = size + min(0, b.contraction())
		previous, stalled = size, false
	}
	return errDiverged
}

// take applies a step of b's Jacobian.
func (b *block) take(y matrix.Matrix) {
	vectors, action := b.jacobian.split(b, y)
	b.vectors, b.action = b.vectors.Add(vectors), b.action.Add(action)
}

// stopAt ends an iteration whose steps no longer shrink: at rounding noise, or in failure.
func (b *block) stopAt(size float64) error {
	if size > -12 {
		return errDiverged
	}
	b.error = size
	return nil
}

// contraction predicts the factor by which a step with b's factorisation cuts the error.
func (b *block) contraction() float64 {
	return b.sensitivity + max(b.drift, -float64(b.jacobian.precision().Bits()))
}

// prepare evaluates the kernel at b, and renews b's factorisation if that will save time.
func (r refiner) prepare(b *block, p num.Precision, stalled bool) (local, error) {
	at, renew := p, stalled
	if !stalled {
		at, renew = r.plan(b, p)
	}
	if !renew {
		return r.localise(b, 0)
	}
	if at != p {
		rough := *b
		rough.round(at)
		if _, err := r.factorise(&rough); err == nil {
			b.jacobian, b.drift, b.sensitivity = rough.jacobian, rough.drift, rough.sensitivity
			return r.localise(b, 0)
		}
	}
	return r.factorise(b)
}

// plan weighs a new factorisation against the steps that the present one would still need.
// One at the guide precision costs about a residual; one at p costs a residual for each few types.
func (r refiner) plan(b *block, p num.Precision) (at num.Precision, renew bool) {
	remaining := b.error - floor(b, p)
	suffices := func(contraction float64, steps int) bool {
		return contraction < -4 && remaining <= -contraction*float64(steps)
	}
	patience := 3 + r.size/6
	if b.jacobian != nil {
		stale := b.drift > 12-float64(b.jacobian.precision().Bits())
		if suffices(b.contraction(), 2) || (!stale && suffices(b.contraction(), patience)) {
			return p, false
		}
	}
	if r.guide.Bits() < p.Bits() && suffices(floor(b, r.guide), patience) {
		return r.guide, true
	}
	return p, true
}

// factorise renews the factorisation of b at b's precision.
func (k *kernel) factorise(b *block) (local, error) {
	l, err := k.localise(b, 1)
	if err != nil {
		return l, err
	}
	j, err := k.linearise(b, l, nil)
	if err != nil {
		return l, err
	}
	b.jacobian, b.drift, b.sensitivity = j, math.Inf(-1), j.sensitivity
	return l, nil
}

// reassess finds out how well a block of an earlier solve fits this kernel.
func (r refiner) reassess(b *block) error {
	rough := *b
	rough.round(r.guide)
	var l local
	var err error
	if b.jacobian == nil {
		l, err = r.factorise(&rough)
		b.jacobian, b.drift = rough.jacobian, rough.drift
	} else {
		l, err = r.localise(&rough, 0)
	}
	if err != nil {
		return err
	}
	y, err := b.jacobian.step(l.residual())
	if err != nil {
		return err
	}
	size := y.Log2()
	if size > -3 {
		return errDiverged
	}
	if size > floor(b, r.guide)+8 {
		b.error, b.drift = size, max(b.drift, size)
	}
	return nil
}
