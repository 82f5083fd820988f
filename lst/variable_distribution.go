package lst

import (
	"context"

	"github.com/qmoments/qmoments/num"
)

// CDF returns P(X <= x).
func (v *Variable) CDF(ctx context.Context, x num.Exact) (num.Estimate, error) {
	return v.inverse.CDF(ctx, x)
}

// Tail returns P(X > x), accurate relative to its own size.
func (v *Variable) Tail(ctx context.Context, x num.Exact) (num.Estimate, error) {
	return v.inverse.Tail(ctx, x)
}

// PDF returns the density at x, leaving out atoms. Where it jumps, it is the limit from the right.
func (v *Variable) PDF(ctx context.Context, x num.Exact) (num.Estimate, error) {
	return v.inverse.PDF(ctx, x)
}

// Quantile returns the least x with P(X <= x) >= q, for 0 < q < 1.
func (v *Variable) Quantile(ctx context.Context, q num.Exact) (num.Estimate, error) {
	return v.inverse.Quantile(ctx, q)
}

// Decay returns the limit of -ln P(X > x) / x.
func (v *Variable) Decay(ctx context.Context) (num.Estimate, error) {
	return v.inverse.Decay(ctx)
}

// Transform returns E exp(-xX), which is infinite below minus the decay rate.
func (v *Variable) Transform(ctx context.Context, x num.Exact) (num.Estimate, error) {
	return v.inverse.Transform(ctx, x)
}
