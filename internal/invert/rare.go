package invert

import (
	"context"

	"github.com/qmoments/qmoments/num"
)

// Rare is the distribution of a time that is above 0 only with a tiny chance. Its own transform
// is 1 to many digits, so its tail and density are read from the time given that it is positive.
type Rare struct {
	Inverse
	Chance   num.Number
	Positive Inverse
}

// Tail returns P(X > x).
func (r Rare) Tail(ctx context.Context, x num.Exact) (num.Estimate, error) {
	if x.Sign() < 0 {
		return r.Inverse.Tail(ctx, x)
	}
	return r.diluted(r.Positive.Tail(ctx, x))
}

// PDF returns the density at x.
func (r Rare) PDF(ctx context.Context, x num.Exact) (num.Estimate, error) {
	return r.diluted(r.Positive.PDF(ctx, x))
}

func (r Rare) diluted(e num.Estimate, err error) (num.Estimate, error) {
	if err == nil && !e.Value.IsZero() && !e.Value.IsInf() {
		e.Value, e.Exact, e.Positive = e.Value.Mul(r.Chance), false, e.Positive || e.Exact
	}
	return e, err
}
