package moments

import (
	"context"
	"fmt"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

const (
	// noiseBits is the rounding error allowed for in a variance, relative to the second moment.
	noiseBits = 12
	// certainBits is the precision from which a variance lost in rounding is taken to be zero.
	certainBits = 1200
)

func (t *Table) exact(n int) num.Estimate {
	return num.Estimate{Value: t.Precision.Int(n), Exact: true}
}

func (t *Table) infinite() num.Estimate {
	return num.Estimate{Value: t.Precision.Inf(), Exact: true}
}

// nonNegative labels a value that is positive whenever the variable is not constant.
func (t *Table) nonNegative(x num.Number) num.Estimate {
	return num.Estimate{Value: x, Positive: t.Varies && t.taylor.Len() > 1 && !t.taylor.At(1).IsZero()}
}

// Moment returns E X^r.
func (t *Table) Moment(ctx context.Context, r int) (num.Estimate, error) {
	if r == 0 {
		return t.exact(1), nil
	}
	if finite, err := t.finite(ctx, r); !finite {
		return t.infinite(), err
	}
	return t.nonNegative(t.generating(r).At(r).Re().Mul(t.factorial(r))), nil
}

// Factorial returns E X(X - 1)...(X - r + 1) of a count.
func (t *Table) Factorial(ctx context.Context, r int) (num.Estimate, error) {
	if r == 0 {
		return t.exact(1), nil
	}
	if finite, err := t.finite(ctx, r); !finite {
		return t.infinite(), err
	}
	return t.nonNegative(t.taylor.At(r).Re().Mul(t.factorial(r))), nil
}

// Central returns E (X - mean)^r. With an infinite mean the even ones are infinite, as they are
// about any other point, and the odd ones are undefined.
func (t *Table) Central(ctx context.Context, r int) (num.Estimate, error) {
	if r == 0 {
		return t.exact(1), nil
	}
	finite, err := t.finite(ctx, r)
	switch {
	case err != nil:
		return num.Estimate{}, err
	case t.taylor.Len() < 2 && r%2 == 1:
		return num.Estimate{}, t.undefined(fmt.Sprintf("central moment %d", r))
	case !finite:
		return t.infinite(), nil
	case r == 1:
		return t.exact(0), nil
	case r%2 == 1:
		return num.Estimate{Value: t.centred(r)}, nil
	}
	return t.nonNegative(t.centred(r)), nil
}

// Cumulant returns cumulant r: central moment r less products of those up to r - 2.
func (t *Table) Cumulant(ctx context.Context, r int) (num.Estimate, error) {
	switch r {
	case 0:
		return t.exact(0), nil
	case 1:
		return t.Moment(ctx, 1)
	case 2:
		return t.Variance(ctx)
	}
	finite, err := t.finite(ctx, r)
	switch {
	case err != nil:
		return num.Estimate{}, err
	case finite:
		return num.Estimate{Value: t.cumulated(r)}, nil
	case r-2 < t.taylor.Len():
		return t.infinite(), nil
	}
	return num.Estimate{}, t.undefined(fmt.Sprintf("cumulant %d", r))
}

// Variance returns the variance, or 0 if it is lost in rounding.
func (t *Table) Variance(ctx context.Context) (num.Estimate, error) {
	v, err := t.Central(ctx, 2)
	if err != nil || v.Exact {
		return v, err
	}
	if v.Value.Log2() < t.generating(2).At(2).Log2()+float64(noiseBits-t.Precision.Bits()) {
		v.Value = t.Precision.Int(0)
	}
	return v, nil
}

// Std returns the standard deviation.
func (t *Table) Std(ctx context.Context) (num.Estimate, error) {
	v, err := t.Variance(ctx)
	if err != nil || v.Exact {
		return v, err
	}
	if v.Value.Sign() < 0 {
		return v, fmt.Errorf("the variance comes out negative: %w", num.ErrPrecision)
	}
	v.Value = v.Value.Sqrt()
	return v, nil
}

// Skewness returns the third cumulant in units of the standard deviation.
func (t *Table) Skewness(ctx context.Context) (num.Estimate, error) {
	return t.standardised(ctx, 3, "the skewness")
}

// Kurtosis returns the fourth cumulant in units of the standard deviation: the excess.
func (t *Table) Kurtosis(ctx context.Context) (num.Estimate, error) {
	return t.standardised(ctx, 4, "the kurtosis")
}

func (t *Table) standardised(ctx context.Context, r int, name string) (num.Estimate, error) {
	finite, err := t.finite(ctx, r)
	if err != nil {
		return num.Estimate{}, err
	}
	std, err := t.Std(ctx)
	switch {
	case err != nil:
		return num.Estimate{}, err
	case std.Value.IsInf():
		return num.Estimate{}, t.undefined(name)
	case !finite:
		return t.infinite(), nil
	case !std.Value.IsZero():
		return num.Estimate{Value: t.cumulated(r).Quo(std.Value.PowInt(r))}, nil
	case std.Positive || t.Precision.Bits() < certainBits:
		return num.Estimate{}, fmt.Errorf("%s divides by a variance that is 0 or lost in rounding: %w", name, num.ErrPrecision)
	}
	return num.Estimate{}, spec.Invalid("", "%s is undefined, because the variable is constant: its variance is 0", name)
}

func (t *Table) undefined(name string) error {
	first := t.taylor.Len()
	return spec.Invalid("", "%s is undefined, because the moments are infinite from order %d on and it would "+
		"set one infinity against another; ask for moment:%d, or for a tail or a quantile", name, first, first)
}
