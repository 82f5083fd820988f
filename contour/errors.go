package contour

import "errors"

// The errors of a search wrap one of these, num.ErrPrecision, or the error of the function or context.
var (
	// ErrRegion says that a region is empty or not finite.
	ErrRegion = errors.New("invalid region")
	// ErrBoundary says that a zero lies on the edge of a region that is not closed, as far as the
	// precision can tell.
	ErrBoundary = errors.New("a zero lies on the boundary")
	// ErrNotAnalytic says that the function has a pole, a branch cut or another singularity in the region.
	ErrNotAnalytic = errors.New("the function is not analytic in the region")
	// ErrLimit says that the region holds too many zeros, or takes too many evaluations.
	ErrLimit = errors.New("the search is beyond the limit")
)
