package confirm

import (
	"context"
	"errors"
	"fmt"

	"github.com/qmoments/qmoments/contour"
	"github.com/qmoments/qmoments/num"
)

// A Zero is a zero with the digits that may be printed.
type Zero struct {
	// Re and Im are the parts. One that is small beside the other may show fewer digits.
	Re, Im       Value
	Multiplicity int
	// Digits is the number of confirmed digits, relative to the modulus; 0 if the zero is unchecked.
	Digits int
	// Why says why there are fewer digits than were asked for.
	Why string
}

// A search is the outcome of one run.
type search struct {
	bits  int
	zeros []contour.Zero
}

// Zeros raises the precision until two runs find the same zeros, and returns those by real and
// then imaginary part. Zeros that agree to all digits are one zero, so a run may give a multiple
// zero as several points that close in as the precision rises.
func Zeros(ctx context.Context, o Options, run func(num.Precision) ([]contour.Zero, error)) ([]Zero, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	if o.Precision != nil {
		found, err := find(ctx, o, *o.Precision, run)
		if err != nil {
			return nil, err
		}
		return uncheckedZeros(found.zeros, Shown(*o.Precision)), nil
	}
	var before search
	for p := o.First(); ; {
		now, err := find(ctx, o, p, run)
		last := p.Bits() >= o.patience(now)
		next := 2 * p.Bits()
		switch {
		case errors.Is(err, contour.ErrBoundary) && p.Bits() < o.Vanishing()/2 && !last:
			// The zero may only be very near the boundary.
			next = max(next, o.Vanishing()/2)
		case err != nil && (last || !errors.Is(err, num.ErrPrecision)):
			return nil, err
		case err != nil:
		case before.bits == 0 && !last:
			before, next = now, p.Bits()+guardBits
		default:
			zeros, vanishing, ok := compareSearches(before, now, o.Wanted())
			switch {
			case ok && (!vanishing || before.bits >= o.Vanishing() || last):
				return zeros, nil
			case last:
				return fewerDigits(before, now, o.Wanted())
			case ok:
				next = max(o.Vanishing(), p.Bits()+guardBits)
			}
			before = now
		}
		p = num.Bits(min(next, o.Ceiling()))
	}
}

func find(ctx context.Context, o Options, p num.Precision, run func(num.Precision) ([]contour.Zero, error)) (search, error) {
	if err := ctx.Err(); err != nil {
		return search{}, err
	}
	if o.Progress != nil {
		o.Progress(p, 1)
	}
	zeros, err := run(p)
	if ctx.Err() != nil {
		return search{}, ctx.Err()
	}
	for _, zero := range zeros {
		if !zero.Z.IsFinite() {
			return search{}, fmt.Errorf("%w: %w", errNotFinite, num.ErrPrecision)
		}
	}
	return search{p.Bits(), zeros}, err
}

// patience is the precision of the last run. An m-fold zero may take m times the bits of its digits.
func (o Options) patience(s search) int {
	return min(2*o.Vanishing()+2*total(s.zeros)*o.Target(), o.Ceiling())
}

// fewerDigits returns the zeros to as many digits as the last two runs share.
func fewerDigits(before, now search, wanted int) ([]Zero, error) {
	why := fmt.Sprintf("runs at up to %d bits do not agree on more", now.bits)
	for digits := wanted - 1; digits > 0 && before.bits > 0; digits -= 1 + digits/16 {
		if zeros, _, ok := compareSearches(before, now, digits); ok {
			for i := range zeros {
				zeros[i].Why = why
			}
			return zeros, nil
		}
	}
	return nil, fmt.Errorf("runs at up to %d bits do not agree on the zeros: %w", now.bits, num.ErrPrecision)
}

func total(zeros []contour.Zero) int {
	n := 0
	for _, zero := range zeros {
		n += zero.Multiplicity
	}
	return n
}
