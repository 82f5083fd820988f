package contour

import "github.com/qmoments/qmoments/num"

// Zero is a zero of a function, or a cluster of zeros that the precision cannot tell apart.
type Zero struct {
	Z            num.Number
	Multiplicity int
}
