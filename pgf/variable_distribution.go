package pgf

import (
	"context"

	"github.com/qmoments/qmoments/num"
)

// CDF returns P(X <= x).
func (v *Variable) CDF(ctx context.Context, x num.Exact) (num.Estimate, error) {
	return v.count.CDF(ctx, x)
}

// Tail returns P(X > x), accurate relative to its own size.
func (v *Variable) Tail(ctx context.Context, x num.Exact) (num.Estimate, error) {
	return v.count.Tail(ctx, x)
}

// PMF returns P(X = n).
func (v *Variable) PMF(ctx context.Context, n int64) (num.Estimate, error) {
	return v.count.PMF(ctx, n)
}

// Quantile returns the least x with P(X <= x) >= q, for 0 < q < 1.
func (v *Variable) Quantile(ctx context.Context, q num.Exact) (num.Estimate, error) {
	return v.count.Quantile(ctx, q)
}

// Decay returns the limit of -ln P(X > x) / x.
func (v *Variable) Decay(ctx context.Context) (num.Estimate, error) {
	return v.count.Decay(ctx)
}

// Transform returns E x^X, which is infinite beyond the radius of convergence.
func (v *Variable) Transform(ctx context.Context, x num.Exact) (num.Estimate, error) {
	return v.count.Transform(ctx, x)
}
