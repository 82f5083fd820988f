package series

import (
	"errors"

	"github.com/qmoments/qmoments/num"
)

// deepestCancellation is the number of extra terms after which Taylor takes a divisor for zero.
const deepestCancellation = 1024

// Taylor returns the Taylor series of f at a point. It asks f for as many more terms as removable
// singularities cost. The result is shorter than asked only if more terms in give no more terms out.
func Taylor(f func(Series) Series, at num.Number, order int) Series {
	var best Series
	for extra := 0; ; {
		s := f(Variable(at, order+extra))
		switch {
		case errors.Is(s.Err(), ErrIndeterminate) && extra < deepestCancellation:
			extra = 2*extra + 1
		case s.failed() || s.Order() >= order || s.Order() <= best.Order():
			return s.Truncate(order)
		default:
			best = s
			extra += order - s.Order()
		}
	}
}
