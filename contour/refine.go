package contour

import (
	"errors"
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// errAstray says that Newton's method does not converge in a cell, which should be divided.
var errAstray = errors.New("no convergence in the cell")

// originBits is how far a zero is followed towards the origin, beyond the bits asked for.
const originBits = 2200

// refine finds the center of the m zeros of a cell, and the radius of a much smaller disc that holds
// them. The radius is 0 if they are one zero, to the precision.
//
// Newton's method on the derivative of order m - 1 converges quadratically to the center. An error
// of 2^-e there changes f by 2^-me only, so the precision grows with m times the accuracy.
func (s *search) refine(c cell, t tally) (center, radius num.Number, err error) {
	const mostSteps = 100
	m, z := t.count, t.mean
	if origin := num.Bits(s.bits + originBits/2).Int(0); c.contains(origin) {
		if f, err := s.taylor(origin, m); err == nil && math.IsInf(spread(f), -1) {
			return origin, origin, nil
		}
	}
	previous, lastBits, settled := c.size()+8, math.MaxInt, false
	for range mostSteps {
		// Depths count in bits below the size of the cell.
		goal := float64(s.bits+8) + min(c.size()-z.Log2(), float64(s.bits+originBits))
		depth := max(0, min(2*(c.size()-previous)+8, goal))
		p := num.Bits(c.depth() + s.noise + 32 + m*int(depth))
		f, err := s.taylor(p.Round(z), m)
		if err != nil {
			return z, z, astray(err)
		}
		reach, step := spread(f), f.Coef(m-1).Quo(f.Coef(m)).QuoInt(m)
		next := p.Round(z).Sub(step)
		// A step that was too small for the last precision has to be made again.
		progress := reach < previous-0.5 || depth > 32 && p.Bits() > lastBits
		lastBits = p.Bits()
		switch {
		case !c.contains(next) && depth > 0 || !next.IsFinite():
			return z, z, errAstray
		case reach <= z.Log2()-float64(s.bits+4):
			// Rounding can fake a zero, so a second look at a higher precision must find it too.
			if settled {
				return next, p.Int(0), nil
			}
			if settled = depth >= goal; settled {
				s.noise += 64
			}
			previous = c.size() - goal
		case progress && step.Log2() > reach-math.Log2(float64(8*m)):
			previous, settled = reach, false
		default:
			noisy, err := s.noisy(p.Round(z), m, reach)
			switch {
			case err != nil:
				return z, z, astray(err)
			case noisy && max(reach, z.Log2()) < c.size()-float64(s.bits+originBits):
				return z, p.Int(0), nil
			case noisy && s.noise < m*(s.bits+worstNoise):
				s.noise += p.Bits()
				continue
			case m == 1 || reach > c.size()-7:
				return z, z, errAstray
			}
			return next, power2(p, reach+2), nil
		}
		z = next
	}
	return z, z, errAstray
}

func astray(err error) error {
	if errors.Is(err, ErrNotAnalytic) || errors.Is(err, ErrLimit) {
		return errAstray
	}
	return err
}

// spread is the binary logarithm of the distance to the farthest zero of a Taylor polynomial: at
// least half of it (Fujiwara, 1916), and at most the degree times as much.
func spread(f series.Series) float64 {
	m := f.Order()
	top, reach := f.Coef(m).Log2(), math.Inf(-1)
	if math.IsInf(top, -1) {
		return math.Inf(1)
	}
	for k := range m {
		reach = max(reach, (f.Coef(k).Log2()-top)/float64(m-k))
	}
	return reach
}

// noisy reports whether the spread of the zeros around z is an effect of rounding.
func (s *search) noisy(z num.Number, m int, reach float64) (bool, error) {
	f, err := s.taylor(z.Precision().Raised(64+2*m).Round(z), m)
	return err == nil && !(math.Abs(spread(f)-reach) < 0.01), err
}
