package invert

import (
	"context"

	"github.com/qmoments/qmoments/num"
)

// A Counter is the distribution of a count.
type Counter interface {
	CDF(context.Context, num.Exact) (num.Estimate, error)
	Tail(context.Context, num.Exact) (num.Estimate, error)
	Quantile(context.Context, num.Exact) (num.Estimate, error)
	Transform(context.Context, num.Exact) (num.Estimate, error)
	Decay(context.Context) (num.Estimate, error)
}

// A Lattice is the distribution of the time Step × Count.
type Lattice struct {
	Precision num.Precision
	Step      num.Exact
	Count     Counter
}

// CDF returns P(X <= x).
func (l Lattice) CDF(ctx context.Context, x num.Exact) (num.Estimate, error) {
	return l.Count.CDF(ctx, x.Quo(l.Step))
}

// Tail returns P(X > x).
func (l Lattice) Tail(ctx context.Context, x num.Exact) (num.Estimate, error) {
	return l.Count.Tail(ctx, x.Quo(l.Step))
}

// PDF returns 0: there are atoms only.
func (l Lattice) PDF(context.Context, num.Exact) (num.Estimate, error) {
	return num.Estimate{Value: l.Precision.Int(0), Exact: true}, nil
}

// Quantile returns the least x with P(X <= x) >= q.
func (l Lattice) Quantile(ctx context.Context, q num.Exact) (num.Estimate, error) {
	e, err := l.Count.Quantile(ctx, q)
	if err == nil && !e.Value.IsZero() {
		e.Value, e.Exact = e.Value.Mul(l.Step.At(l.Precision)), false
	}
	return e, err
}

// Transform returns E exp(-xX).
func (l Lattice) Transform(ctx context.Context, x num.Exact) (num.Estimate, error) {
	if x.IsZero() {
		return l.Count.Transform(ctx, num.Int(1))
	}
	return l.Count.Transform(ctx, x.Mul(l.Step).Neg().Apply(num.Number.Exp))
}

// Decay returns the limit of -ln P(X > x) / x.
func (l Lattice) Decay(ctx context.Context) (num.Estimate, error) {
	e, err := l.Count.Decay(ctx)
	if err == nil && !e.Exact {
		e.Value = e.Value.Quo(l.Step.At(l.Precision))
	}
	return e, err
}
