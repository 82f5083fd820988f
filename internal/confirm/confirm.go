// Package confirm raises the working precision of a computation until two runs agree on the
// digits that were asked for.
package confirm

import (
	"context"
	"errors"
	"math"

	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// DefaultDigits is the number of digits when none is asked for.
const DefaultDigits = 15

const (
	// guardBits is what the first run has beyond the digits, and the least step between runs.
	guardBits = 40
	// vanishingBits puts a value below the range of float64 before it can count as zero.
	vanishingBits = 1100
	// bitsPerOrder is the cancellation to allow for in each order of a series.
	bitsPerOrder = 16
	// deepestBits caps that allowance for a value that shows no sign of settling or shrinking.
	deepestBits = 20_000
)

// Options say what to confirm and what is known of the difficulty.
type Options struct {
	// Digits is the number of significant digits; 0 means DefaultDigits.
	Digits int
	// Precision, if not nil, asks for one unchecked run.
	Precision *num.Precision
	// InputBits is the size of the largest input fraction. Runs too coarse to see an input
	// would agree on the answer to another question.
	InputBits int
	// LostBits is the loss that is expected, as from a load near 1.
	LostBits int
	// Order, if not nil, gives the order of the series behind value i, which tells how deep its
	// cancellation can go.
	Order func(i int) int
	// Depth, if not nil, gives further bits that value i may lose before it counts as zero.
	Depth func(i int) int
	// MostBits caps the precision, to bound memory; 0 means limits.Bits.
	MostBits int
	// Progress, if not nil, is called before each run with the number of values still open.
	Progress func(p num.Precision, open int)
}

// Check refuses options beyond the limits.
func (o Options) Check() error {
	switch {
	case o.Digits < 0:
		return spec.Invalid("digits", "%d is not a number of digits; ask for 1 or more", o.Digits)
	case o.Digits > limits.Digits:
		return spec.Invalid("digits", "%d is beyond the limit of %d", o.Digits, limits.Digits)
	case o.Precision != nil && o.Precision.Bits() > o.Ceiling(), o.Precision == nil && o.First().Bits()+guardBits > o.Ceiling():
		return spec.Invalid("", "the model's size, the order and the digits together are beyond the memory limit of %d GiB; "+
			"ask for a lower order or fewer digits", limits.Memory>>30)
	}
	return nil
}

// Wanted is the number of digits asked for.
func (o Options) Wanted() int {
	if o.Digits == 0 {
		return DefaultDigits
	}
	return o.Digits
}

// Target is the number of bits on which two runs must agree.
func (o Options) Target() int { return int(math.Ceil(float64(o.Wanted())*math.Log2(10))) + 4 }

// First is the precision of the first checked run.
func (o Options) First() num.Precision {
	const ordinaryInputBits = 56
	return num.Bits(o.Target() + guardBits + max(0, o.LostBits, o.InputBits-ordinaryInputBits))
}

// Ceiling is the highest precision that a run may have.
func (o Options) Ceiling() int {
	if o.MostBits > 0 {
		return min(o.MostBits, limits.Bits)
	}
	return limits.Bits
}

// Vanishing is the precision up to which a value must keep shrinking to count as zero, if it does
// not come from a series.
func (o Options) Vanishing() int { return min(o.First().Bits()*3/2+vanishingBits, o.Ceiling()) }

// depth is the further precision that value i takes to vanish.
func (o Options) depth(i int) (bits int) {
	if o.Order != nil {
		bits = o.Order(i) * (bitsPerOrder + max(o.InputBits, o.LostBits))
	}
	if o.Depth != nil {
		bits += o.Depth(i)
	}
	return bits
}

// An Outcome is what one run made of one value. Err wraps num.ErrPrecision; any other error
// ends the computation.
type Outcome struct {
	num.Estimate
	Err error
}

// A Run computes, at precision p, the values whose indices are open, and returns them in that
// order. An error that wraps num.ErrPrecision counts against each of them.
type Run func(p num.Precision, open []int) ([]Outcome, error)

// Values returns n values with their confirmed digits. One that stays unconfirmed has fewer
// digits than were asked for, or none, and the reason.
func Values(ctx context.Context, o Options, n int, run Run) ([]Value, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	open := make([]int, n)
	for i := range open {
		open[i] = i
	}
	if o.Precision != nil {
		return unchecked(ctx, o, open, run)
	}
	values, trails := make([]Value, n), make([]trail, n)
	for i := range trails {
		trails[i].depth = o.depth(i)
	}
	for p := o.First(); len(open) > 0; {
		outcomes, err := attempt(ctx, o, p, open, run)
		if err != nil {
			return nil, err
		}
		next, still := o.Ceiling(), open[:0]
		for k, i := range open {
			if want := trails[i].follow(o, p.Bits(), outcomes[k], &values[i]); want > 0 {
				next, still = min(next, want), append(still, i)
			}
		}
		open, p = still, num.Bits(next)
	}
	return values, nil
}

func unchecked(ctx context.Context, o Options, all []int, run Run) ([]Value, error) {
	outcomes, err := attempt(ctx, o, *o.Precision, all, run)
	if err != nil {
		return nil, err
	}
	values := make([]Value, len(all))
	for i, outcome := range outcomes {
		values[i] = uncheckedValue(outcome, *o.Precision)
	}
	return values, nil
}

// attempt makes one run, and spreads a failure for want of bits over all its values.
func attempt(ctx context.Context, o Options, p num.Precision, open []int, run Run) ([]Outcome, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if o.Progress != nil {
		o.Progress(p, len(open))
	}
	outcomes, err := run(p, open)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		outcomes = make([]Outcome, len(open))
		for k := range outcomes {
			outcomes[k].Err = err
		}
	}
	for k, outcome := range outcomes {
		if outcome.Err == nil {
			outcomes[k].Err = implausible(outcome.Estimate)
		} else if !errors.Is(outcome.Err, num.ErrPrecision) {
			return nil, outcome.Err
		}
	}
	return outcomes, nil
}

var (
	errNotFinite   = errors.New("the computation overflows or divides by zero")
	errNotPositive = errors.New("the value is positive, but it is lost in rounding or too small to represent")
)

func implausible(e num.Estimate) error {
	switch {
	case !e.Value.IsFinite() && (!e.Exact || !e.Value.IsInf()):
		return errNotFinite
	case e.Positive && e.Value.Sign() <= 0:
		return errNotPositive
	}
	return nil
}
