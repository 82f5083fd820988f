package num

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"

	"github.com/qmoments/qmoments/internal/decimal"
	"github.com/qmoments/qmoments/internal/limits"
)

var decimalSyntax = regexp.MustCompile(`^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?$`)

// Decimal returns the number that text spells, such as "0.1" or "-2.5e-30", without rounding.
func Decimal(text string) (Exact, error) {
	match := decimalSyntax.FindStringSubmatch(text)
	if match == nil {
		return Exact{}, fmt.Errorf("%.40q is not a decimal number", text)
	}
	if len(text) > 2*limits.Exponent {
		return Exact{}, fmt.Errorf("a number of %d characters is beyond the limit of %d", len(text), 2*limits.Exponent)
	}
	if match[1] != "" {
		if exponent, err := strconv.Atoi(match[1]); err != nil || max(exponent, -exponent) > limits.Exponent {
			return Exact{}, fmt.Errorf("the exponent of %.40s is beyond the limit of %d", text, limits.Exponent)
		}
	}
	fraction, _ := new(big.Rat).SetString(text)
	return Exact{fraction: fraction}, nil
}

// MustDecimal is [Decimal] for constants in a program: it panics if text is no number.
func MustDecimal(text string) Exact {
	x, err := Decimal(text)
	if err != nil {
		panic(err)
	}
	return x
}

// String returns x as a decimal or a fraction where that is short, and else rounded to 20 digits.
func (x Exact) String() string {
	const shortBits, shortFractionBits, digits = 200, 20, 20
	if r := x.rat(); r != nil && x.Bits() <= shortBits {
		if places, ends := r.FloatPrec(); ends {
			return decimal.Trim(x.At(Bits(4*shortBits)).BigFloat(), shortBits/3+places)
		}
		if x.Bits() <= shortFractionBits {
			return r.String()
		}
	}
	value := x.At(Bits(4 * digits))
	if !value.IsFinite() {
		return "undefined"
	}
	return decimal.Trim(value.BigFloat(), digits)
}
