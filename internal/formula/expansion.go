package formula

import (
	"context"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// An Expansion is the Taylor series of a formula at an exact point. It is safe for concurrent use.
type Expansion struct {
	shifted *Function // of the distance from the point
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
	return &Expansion{shifted}, nil
}

// Bits is as for a [Function].
func (e *Expansion) Bits() int { return e.shifted.Bits() }

// Coefficients returns the Taylor coefficients up to the given order, at precision p. Where there
// is no Taylor series, the error is an [*Error] that names the kind of singularity.
func (e *Expansion) Coefficients(ctx context.Context, p num.Precision, order int) ([]num.Estimate, error) {
	s, err := e.series(ctx, p.Int(0), order)
	if err != nil {
		return nil, err
	}
	coefs := make([]num.Estimate, order+1)
	for k := range coefs {
		coefs[k].Value = s.Coef(k)
	}
	return coefs, nil
}

func (e *Expansion) series(ctx context.Context, origin num.Number, order int) (series.Series, error) {
	f := e.shifted
	c := f.charted(origin)
	if c == nil {
		var err error
		if c, err = f.code.survey(ctx, origin); err != nil {
			return series.Series{}, err
		}
		f.remember(origin, c)
	}
	switch {
	case c.underflow != nil:
		return series.Series{}, c.underflow.overflow()
	case c.rooted != nil:
		return f.code.twoSided(ctx, c.rooted, origin, order)
	}
	return f.code.follow(ctx, c, origin, order)
}
