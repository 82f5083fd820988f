package chart

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// decimal is a printed value taken apart, mantissa x 10^exponent with 1 <= |mantissa| < 10 or both 0.
// Neither its size nor its digits are bound by float64.
type decimal struct {
	mantissa *big.Float
	exponent int64
}

// parseDecimal reads a finite number in plain or scientific notation.
func parseDecimal(text string) (decimal, bool) {
	digits, power, scientific := strings.Cut(strings.ToLower(text), "e")
	var exponent int64
	if scientific {
		var err error
		if exponent, err = strconv.ParseInt(power, 10, 64); err != nil {
			return decimal{}, false
		}
	}
	digits, negative := strings.CutPrefix(digits, "-")
	whole, fraction, _ := strings.Cut(digits, ".")
	digits = whole + fraction
	if digits == "" || strings.Trim(digits, "0123456789") != "" {
		return decimal{}, false
	}
	significant := strings.TrimLeft(digits, "0")
	if significant == "" {
		return decimal{mantissa: new(big.Float)}, true
	}
	exponent += int64(len(significant) - len(fraction) - 1)
	mantissa, ok := new(big.Float).SetPrec(uint(64 + 4*len(significant))).SetString(significant[:1] + "." + significant[1:])
	if ok && negative {
		mantissa.Neg(mantissa)
	}
	return decimal{mantissa, exponent}, ok
}

func (d decimal) log10() float64 {
	mantissa, _ := d.mantissa.Float64()
	return math.Log10(mantissa) + float64(d.exponent)
}

// negligible is the number of decades below which a value is 0 beside another on a linear axis.
const negligible = 20_000

// inUnits is d / 10^exponent, for an exponent that is not below d's own.
func (d decimal) inUnits(exponent int64, bits uint) *big.Float {
	value := new(big.Float).SetPrec(bits)
	if d.mantissa.Sign() == 0 || exponent-d.exponent > negligible {
		return value
	}
	return value.Quo(d.mantissa, powerOfTen(exponent-d.exponent, bits))
}

func powerOfTen(exponent int64, bits uint) *big.Float {
	power, _ := new(big.Float).SetPrec(bits).SetString("1e" + strconv.FormatInt(exponent, 10))
	return power
}

// scaledText writes digits x 10^exponent shortly: plainly near 1, scientifically far from it.
func scaledText(digits string, exponent int64) string {
	if rest, negative := strings.CutPrefix(digits, "-"); negative {
		return "-" + scaledText(rest, exponent)
	}
	trimmed := strings.TrimRight(digits, "0")
	if trimmed == "" {
		return "0"
	}
	point := exponent + int64(len(digits)) // The number of digits before the decimal point.
	switch length := int64(len(trimmed)); {
	case point < -3 || point > 6:
		return strings.TrimSuffix(trimmed[:1]+"."+trimmed[1:], ".") + "e" + strconv.FormatInt(point-1, 10)
	case point <= 0:
		return "0." + strings.Repeat("0", int(-point)) + trimmed
	case point >= length:
		return trimmed + strings.Repeat("0", int(point-length))
	default:
		return trimmed[:point] + "." + trimmed[point:]
	}
}
