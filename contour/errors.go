package contour

import (
	"errors"
	"fmt"

	"github.com/qmoments/qmoments/internal/decimal"
	"github.com/qmoments/qmoments/num"
)

// The errors of a search wrap one of these, num.ErrPrecision, or the error of the function or context.
var (
	// ErrRegion says that a region is empty or not finite.
	ErrRegion = errors.New("invalid region")
	// ErrBoundary says that a zero lies on the edge of a region that is not closed, as far as the
	// precision can tell.
	ErrBoundary = errors.New("a zero lies on the contour, the boundary of the region")
	// ErrNotAnalytic says that the function has a pole, a branch cut or another singularity in the region.
	ErrNotAnalytic = errors.New("the function is not analytic in the region")
	// ErrLimit says that the region holds too many zeros, or takes too many evaluations.
	ErrLimit = errors.New("the search is beyond the limit")
)

// An obstacle is a point that a walk cannot pass: a zero, a singularity or a jump.
type obstacle struct {
	z    num.Number
	size float64 // the binary logarithm of the length against which z is known
}

func (o *obstacle) Error() string {
	return fmt.Sprintf("%v: it has a pole, a branch point or a branch cut on the boundary near %s, or it vanishes everywhere",
		ErrNotAnalytic, roughly(o.z, o.size))
}

func (*obstacle) Unwrap() error { return ErrNotAnalytic }

// roughly writes a point for a message, without any part that is negligible beside 2^size.
func roughly(z num.Number, size float64) string {
	const digits, negligible = 5, 18
	text := func(x num.Number) string { return decimal.Trim(x.BigFloat(), digits) }
	re, im := z.Re(), z.Im()
	if re.Log2() < size-negligible {
		re = re.Sub(re)
	}
	switch {
	case im.IsZero() || im.Log2() < size-negligible:
		return text(re)
	case im.Sign() < 0:
		return text(re) + " - " + text(im.Neg()) + "i"
	}
	return text(re) + " + " + text(im) + "i"
}
