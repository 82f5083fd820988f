package num

import "errors"

// ErrPrecision is wrapped by the error of a step that failed for want of bits, such as the
// factorisation of a matrix that looks singular. The same step may succeed at a higher precision.
var ErrPrecision = errors.New("the working precision is too low")

// An Estimate is the result of one run at one precision, with what its method knows about it.
// Its digits are not yet confirmed: that takes a second run.
type Estimate struct {
	Value Number
	// Exact marks a value without rounding error: an integer, an infinite moment, or a
	// probability that is 0 or 1 by the structure of the variable.
	Exact bool
	// Positive marks a quantity known to be above zero, however small it comes out.
	Positive bool
	// MaxBits, if not zero, is the relative accuracy beyond which the method cannot vouch.
	MaxBits int
	// Why is the reason for MaxBits, in words for the user.
	Why string
	// Rising promises that a higher precision, though perhaps not the next, will lift MaxBits.
	Rising bool
	// Tied marks a value that is right only if two numbers that this run cannot tell apart are equal.
	Tied bool
}
