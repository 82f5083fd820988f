package formula

import (
	"context"
	"sync"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// An Expansion is the Taylor series of a formula at an exact point. It is safe for concurrent use.
type Expansion struct {
	shifted *Function // of the distance from the point

	mu        sync.Mutex
	vanishing []bool
}

// Expand prepares the expansion of the formula at a point, which may be irrational or complex.
func (f *Formula) Expand(variable string, at *Formula, params map[string]num.Exact) (*Expansion, error) {
	origin, err := scope{params: params}.resolve(at.root)
	if err == nil {
		origin, err = hoist(origin)
	}
	if err != nil {
		return nil, err
	}
	shifted, err := f.bind(scope{params: params, variable: variable, origin: origin})
	if err != nil {
		return nil, err
	}
	return &Expansion{shifted: shifted}, nil
}

// Bits is as for a [Function].
func (e *Expansion) Bits() int { return e.shifted.Bits() }

// Depth is how many bits a coefficient may lose and yet not be 0, for the sizes of the values that
// go into it.
func (e *Expansion) Depth(ctx context.Context) (int, error) {
	c, err := e.shifted.chart(ctx, num.Bits(64).Int(0))
	if err != nil {
		return 0, err
	}
	return discerning(c.span) - discerning(0), nil
}

// Coefficients returns the Taylor coefficients up to the given order, at precision p; many of those
// that are 0 are marked as exact. Where there is no Taylor series, the error is an [*Error] that
// names the kind of singularity.
func (e *Expansion) Coefficients(ctx context.Context, p num.Precision, order int) ([]num.Estimate, error) {
	f, origin := e.shifted, p.Int(0)
	c, err := f.chart(ctx, origin)
	if err != nil {
		return nil, err
	}
	var s series.Series
	switch {
	case c.underflow != nil:
		err = c.underflow.overflow()
	case c.rooted != nil:
		s, err = f.code.twoSided(ctx, c.rooted, origin, order)
	default:
		s, err = f.code.follow(ctx, c, origin, order, true)
	}
	if err != nil {
		return nil, err
	}
	coefs := make([]num.Estimate, order+1)
	for k, vanishes := range e.vanishingTerms(ctx, c, order) {
		if coefs[k].Value = s.Coef(k); vanishes {
			coefs[k] = num.Estimate{Value: origin, Exact: true}
		}
	}
	return coefs, nil
}

func (e *Expansion) vanishingTerms(ctx context.Context, c *chart, order int) []bool {
	if c.rooted != nil {
		return make([]bool, order+1)
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if len(e.vanishing) <= order {
		e.vanishing = e.shifted.code.vanishingTerms(ctx, c, order)
	}
	return e.vanishing[:order+1]
}
