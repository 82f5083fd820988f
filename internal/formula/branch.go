package formula

import (
	"context"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// oneSided expands the program where a fractional power vanishes, as the variable leaves that
// point to the right (direction 1) or to the left (-1). The series ends at the order, or before the
// first term with a fractional exponent.
func (code program) oneSided(ctx context.Context, at num.Number, direction, order int) (series.Series, error) {
	p := at.Precision()
	s := code.surveyor(at, p.Bits())
	s.direction = direction
	if err := s.reach(ctx, order); err != nil {
		return series.Series{}, err
	}
	coefs := p.Vector(min(order, (s.fractional()-1)/s.root) + 1)
	for k := range coefs.Len() {
		if i := k*s.root - s.fine.shift; i >= 0 && agree(s.coarse.terms.Coef(i), s.fine.terms.Coef(i)) {
			coefs.Set(k, s.fine.terms.Coef(i))
		}
	}
	return series.New(coefs).Compose(series.Variable(at, order).Scale(p.Int(direction))), nil
}

// twoSided returns the Taylor series where a fractional power vanishes, if there is one: it has
// no fractional exponents and is the same from both sides, as for cos(sqrt(x)) but not sqrt(x^2).
func (code program) twoSided(ctx context.Context, rooted *node, at num.Number, order int) (series.Series, error) {
	// Terms beyond the order show a branch point that the first few do not.
	const lookAhead = 32
	fine := at.Precision().Raised(128).Round(at)
	var sides []series.Series
	for _, direction := range []int{1, -1} {
		side, err := code.oneSided(ctx, fine, direction, order+lookAhead)
		if err != nil {
			return side, err
		}
		if side.Order() < order+lookAhead {
			return side, rooted.branch()
		}
		sides = append(sides, side)
	}
	for k := range order + lookAhead {
		if x, y := sides[0].Coef(k), sides[1].Coef(k); !agree(x, y) && (!x.IsZero() || !y.IsZero()) {
			return series.Series{}, rooted.branch()
		}
	}
	return sides[0].Truncate(order).Round(at.Precision()), nil
}
