package contour

import (
	"errors"
	"fmt"

	"github.com/qmoments/qmoments/num"
)

// cuts are the fractions at which to split a cell, in turn. They avoid the lines of symmetry on
// which zeros like to lie.
var cuts = []float64{0.5318309886, 0.4342944819, 0.5772156649, 0.3678794412}

// locate returns the zeros that have been counted in a cell.
func (s *search) locate(c cell, t tally) ([]Zero, error) {
	if t.count == 0 {
		return nil, nil
	}
	if zeros, err := s.closeIn(c, t); zeros != nil || err != nil {
		return zeros, err
	}
	parts, tallies, err := s.divide(c, t.count)
	if err != nil {
		return nil, err
	}
	var zeros []Zero
	for i, part := range parts {
		found, err := s.locate(part, tallies[i])
		if err != nil {
			return nil, err
		}
		zeros = append(zeros, found...)
	}
	return zeros, nil
}

// divide splits a cell along a line that is free of zeros, and counts in both parts.
func (s *search) divide(c cell, count int) (parts [2]cell, tallies [2]tally, err error) {
	for _, cut := range cuts {
		var ok bool
		if parts[0], parts[1], ok = c.split(cut); !ok {
			break
		}
		tallies[1] = tally{}
		if tallies[0], err = s.count(parts[0]); err == nil && tallies[0].count != count {
			tallies[1], err = s.count(parts[1])
		}
		var blocked *obstacle
		if err != nil && !errors.As(err, &blocked) || err == nil && tallies[0].count+tallies[1].count == count {
			return parts, tallies, err
		}
	}
	return parts, tallies, fmt.Errorf("%w: it has a branch cut or another singularity around %s; choose a region without it",
		ErrNotAnalytic, roughly(c.middle(num.Bits(c.depth())), c.size()))
}

// closeIn returns the zeros of a cell if they are one zero or a tight cluster, and else nil.
func (s *search) closeIn(c cell, t tally) ([]Zero, error) {
	inner := *s // What the function loses near a cluster, it need not lose elsewhere.
	center, radius, err := inner.refine(c, t)
	switch {
	case errors.Is(err, errAstray):
		return nil, nil
	case err != nil:
		return nil, err
	case radius.IsZero():
		return []Zero{{center, t.count}}, nil
	}
	// The disc must lie in the cell, lest it hold a neighbour's zeros: an octagon around it does.
	for k := range 8 {
		if !c.contains(center.Add(radius.Precision().RootOfUnity(k, 8).Mul(radius).Ldexp(1))) {
			return nil, nil
		}
	}
	disc := wholeOf(Circle(center, radius), 16)
	again, err := inner.count(disc)
	var blocked *obstacle
	switch {
	case errors.As(err, &blocked) || err == nil && again.count != t.count:
		return nil, nil
	case err != nil:
		return nil, err
	}
	return inner.locate(disc, again)
}
