package batchrenewal

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/qmoments/qmoments/num"
)

var errZeros = fmt.Errorf("the zeros of the kernel did not converge: %w", num.ErrPrecision)

// An aberth is a run of Aberth's (1973) iteration at one precision: Newton's method for all zeros
// at once, each with the others divided out so that no two find the same one.
type aberth struct {
	*zeroSet
	equation equation
	p        num.Precision
	// shadows are the zeros in units of 2^unit, in which most distances take only a float64.
	shadows []complex128
	unit    int
}

// progress is what a run remembers about a zero that has not settled.
type progress struct {
	index   int
	step    float64 // the last one, relative to the zero
	escapes int
}

// run iterates on the zeros with fewer than need right bits, until they are as accurate as the
// precision allows.
func (a *aberth) run(ctx context.Context, need float64) error {
	a.unit = int(a.radius.Log2())
	var active []progress
	for i := range a.list {
		z := &a.list[i]
		if z.error > -need && !z.given {
			z.value = a.p.Round(z.value)
			active = append(active, progress{index: i, step: math.Inf(1)})
		}
		a.shadows = append(a.shadows, a.shadow(z.value))
	}
	for sweep := 0; len(active) > 0; sweep++ {
		if sweep > 100+2*a.equation.largest+a.p.Bits() {
			return errZeros
		}
		moving := active[:0]
		for _, state := range active {
			if err := ctx.Err(); err != nil {
				return err
			}
			settled, err := a.advance(&state)
			if err != nil {
				return err
			}
			if !settled {
				moving = append(moving, state)
			}
		}
		active = moving
	}
	return nil
}

func (a *aberth) shadow(z num.Number) complex128 { return z.Ldexp(-a.unit).Complex128() }

// advance takes a step with one zero, and reports whether it has settled.
func (a *aberth) advance(state *progress) (settled bool, err error) {
	z := &a.list[state.index]
	newton, noise, err := a.equation.newton(z.value)
	if err != nil {
		return false, err
	}
	if !newton.IsFinite() {
		// Beyond the range of this precision: the zero is left to the next.
		z.error = 0
		return true, nil
	}
	size := z.value.Log2()
	repulsion, gap := a.repulsion(state.index)
	step, floor := newton.Log2()-size, noise-size
	z.gap = gap - size
	if step <= floor && floor > z.gap-8 {
		z.error = floor // in a cloud of rounding errors, where a step would go anywhere
		return true, nil
	}
	next := z.value.Sub(newton.Quo(newton.Mul(repulsion).Neg().AddInt(1)))
	if z.symmetry == onAxis {
		next = next.Re()
	}
	if !next.IsFinite() {
		return false, errZeros
	}
	inside := next.Abs().Cmp(a.radius) <= 0
	if !inside {
		next = a.recall(next, state)
	}
	z.value, a.shadows[state.index] = next, a.shadow(next)
	curvature := 8 + max(math.Log2(float64(a.equation.largest))-min(0, z.gap), floor+float64(a.p.Bits()))
	// F may be less accurate than its size suggests; then the steps stop shrinking.
	stalled := step > state.step-1 && step+curvature < -16
	z.error, state.step = step, step
	if !inside || !(step <= floor || 2*step+curvature <= floor || stalled) {
		return false, nil
	}
	if !stalled {
		z.error = floor
	}
	return true, nil
}

// recall brings an iterate back inside the circle. One that keeps leaving is drawn to a zero
// outside, and is sent elsewhere.
func (a *aberth) recall(z num.Number, state *progress) num.Number {
	ratio := a.p.Round(a.radius).Quo(z.Abs())
	if ratio.Float64() > 0.9 {
		z = z.Mul(ratio).Mul(ratio)
	} else {
		z = z.Mul(ratio).Mul(a.p.Float(0.9))
	}
	if state.escapes++; state.escapes%6 == 0 && a.list[state.index].symmetry == free {
		const goldenAngle = 2.399963
		z = z.Mul(a.p.Complex(cmplx.Rect(0.9, goldenAngle)))
	}
	return z
}

// repulsion returns Σ 1/(z - other) over the other zeros, to a few digits, and the logarithm of
// the distance to the nearest.
func (a *aberth) repulsion(i int) (sum num.Number, gap float64) {
	z, w := a.list[i].value, a.shadows[i]
	var far complex128
	sum, gap = a.p.Int(0), z.Log2()
	nearest, tooNear := math.Inf(1), max(1e-16*squared(w), 1e-280)
	add := func(other num.Number, shadow complex128, conjugate bool) {
		if d := w - shadow; squared(d) > tooNear {
			far, nearest = far+cmplx.Conj(d)*complex(1/squared(d), 0), min(nearest, squared(d))
			return
		}
		if conjugate {
			other = other.Conj()
		}
		if d := z.Sub(other); !d.IsZero() {
			sum = sum.Add(d.Inv())
		}
		gap = min(gap, z.Sub(other).Log2())
	}
	for j, other := range a.list {
		if j != i {
			add(other.value, a.shadows[j], false)
		}
		if other.symmetry == paired {
			add(other.value, cmplx.Conj(a.shadows[j]), true)
		}
	}
	if a.stationary {
		// z = 1 is a zero too, and in heavy traffic is next to the circle.
		sum = sum.Add(z.AddInt(-1).Inv())
	}
	return sum.Add(a.p.Complex(far).Ldexp(-a.unit)), min(gap, math.Log2(nearest)/2+float64(a.unit))
}

func squared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
