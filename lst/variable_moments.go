package lst

import (
	"context"

	"github.com/qmoments/qmoments/num"
)

// Mean returns E X.
func (v *Variable) Mean(ctx context.Context) (num.Estimate, error) {
	return v.moments.Moment(ctx, 1)
}

// Variance returns the variance. It is infinite if the second moment is.
func (v *Variable) Variance(ctx context.Context) (num.Estimate, error) {
	return v.moments.Variance(ctx)
}

// Std returns the standard deviation.
func (v *Variable) Std(ctx context.Context) (num.Estimate, error) {
	return v.moments.Std(ctx)
}

// Skewness returns the skewness. It is an error if the variance is 0 or infinite.
func (v *Variable) Skewness(ctx context.Context) (num.Estimate, error) {
	return v.moments.Skewness(ctx)
}

// Kurtosis returns the excess kurtosis. It is an error if the variance is 0 or infinite.
func (v *Variable) Kurtosis(ctx context.Context) (num.Estimate, error) {
	return v.moments.Kurtosis(ctx)
}

// Moment returns E X^r. Lower orders then come from the same series, so ask for the highest first.
func (v *Variable) Moment(ctx context.Context, r int) (num.Estimate, error) {
	return v.moments.Moment(ctx, r)
}

// Central returns E (X - mean)^r.
func (v *Variable) Central(ctx context.Context, r int) (num.Estimate, error) {
	return v.moments.Central(ctx, r)
}

// Cumulant returns the cumulant of order r.
func (v *Variable) Cumulant(ctx context.Context, r int) (num.Estimate, error) {
	return v.moments.Cumulant(ctx, r)
}
