// Package roots finds the zeros of a formula, with checked digits.
package roots

import (
	"context"
	"fmt"

	"github.com/qmoments/qmoments/contour"
	"github.com/qmoments/qmoments/internal/confirm"
	"github.com/qmoments/qmoments/internal/formula"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// Find returns the zeros of f in a region, which is given at any precision. The options' InputBits
// need only cover the region.
func Find(ctx context.Context, o confirm.Options, f *formula.Function, region func(num.Precision) contour.Region) ([]confirm.Zero, error) {
	o.InputBits = max(o.InputBits, f.Bits())
	zeros, err := confirm.Zeros(ctx, o, func(p num.Precision) ([]contour.Zero, error) {
		return contour.Zeros(ctx, p, f.Eval, region(p.Raised(o.InputBits)))
	})
	if err != nil {
		return nil, err
	}
	if err := faintSingularities(ctx, f, region(num.Bits(probeBits+o.InputBits))); err != nil {
		return nil, err
	}
	return zeros, nil
}

// probeBits is the accuracy to which a suspect point is located.
const probeBits = 2048

// faintSingularities looks at the zeros of each divisor and the like. A pole can be too faint to
// show on the boundary at all, as that of exp(900 z) + 1/(z - 0.9) is.
func faintSingularities(ctx context.Context, f *formula.Function, region contour.Region) error {
	const mostHazards = 64
	hazards := f.Hazards()
	for _, hazard := range hazards[:min(len(hazards), mostHazards)] {
		// A hazard that is itself singular has no zeros to look at; the integrals have to do for it.
		suspects, _ := contour.Zeros(ctx, num.Bits(probeBits), hazard.Eval, region)
		for _, suspect := range suspects {
			if !smooth(f, suspect.Z) {
				return fmt.Errorf("%w: it has a pole or a branch point at %s; multiply it by its denominator, or choose a region without that point",
					contour.ErrNotAnalytic, point(suspect.Z))
			}
		}
	}
	return ctx.Err()
}

// smooth reports whether the changes of f shrink with the distance from z, as they do only where
// it has a derivative.
func smooth(f *formula.Function, z num.Number) bool {
	const far, near = probeBits * 3 / 4, probeBits * 7 / 8
	p := num.Bits(2 * probeBits)
	unit := p.Int(1)
	if z.Log2() > -probeBits/2 {
		unit = p.Round(z)
	}
	change := func(depth int) (size, noise float64) {
		a := f.Eval(series.Constant(unit.Ldexp(-depth).Add(z), 0)).Value()
		b := f.Eval(series.Constant(unit.Ldexp(1-depth).Add(z), 0)).Value()
		return a.Sub(b).Log2(), a.Log2() - float64(p.Bits())*2/3
	}
	before, _ := change(far)
	after, noise := change(near)
	return after <= max(noise, before-0.99*(near-far))
}

func point(z num.Number) string {
	if z.IsReal() {
		return fmt.Sprintf("%.5g", z.Float64())
	}
	return fmt.Sprintf("%.5g", z.Complex128())
}
