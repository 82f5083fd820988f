package law

import (
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// Positive refuses a parameter that is not above 0.
func Positive(key string, x num.Exact) error {
	if x.Sign() <= 0 {
		return spec.Invalid(key, "%v is not positive; give a number above 0", x)
	}
	return nil
}

// NotNegative refuses a parameter that is below 0.
func NotNegative(key string, x num.Exact) error {
	if x.Sign() < 0 {
		return spec.Invalid(key, "%v is negative; give 0 or more", x)
	}
	return nil
}

// Integer refuses an integer parameter below least or beyond the limit.
func Integer(key string, n, least int) error {
	switch {
	case n < least && n < 0:
		return spec.Invalid(key, "%d is negative; give %d or more", n, least)
	case n < least:
		return spec.Invalid(key, "%d is too small; give %d or more", n, least)
	case n > MaxInteger:
		return spec.Invalid(key, "%d is beyond the limit of %d", n, MaxInteger)
	}
	return nil
}
