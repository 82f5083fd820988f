package contour

import (
	"fmt"
	"math"

	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// A tally is the number of zeros in a cell, and a rough value of their mean.
type tally struct {
	count int
	mean  num.Number
}

// count applies the argument principle; with the weight z, it gives the sum of the zeros.
func (s *search) count(c cell) (tally, error) {
	const order, accuracy = 12, 9
	p := num.Bits(c.depth() + 32)
	middle, unit := c.middle(p), power2(p, c.size())
	shift, shrink := middle.Neg(), unit.Inv()
	weight := func(z series.Series) series.Series { return z.Plus(shift).Scale(shrink) }
	winding, sum, err := walk{search: s, cell: c, weight: weight, order: order, accuracy: accuracy}.run()
	if err != nil {
		return tally{}, err
	}
	switch n := math.Round(winding.Float64()); {
	case n > limits.Zeros:
		return tally{}, fmt.Errorf("%w of %d zeros: the region holds %.0f; choose a smaller one", ErrLimit, limits.Zeros, n)
	case n < 0:
		return tally{}, fmt.Errorf("%w: it has a pole or another singularity there; "+
			"multiply it by its denominator, or choose a region without the singularity", ErrNotAnalytic)
	case n == 0:
		return tally{}, nil
	default:
		return tally{int(n), middle.Add(sum.Mul(unit).QuoInt(int(n)))}, nil
	}
}
