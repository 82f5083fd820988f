// Package decimal spells big.Float values with a given number of significant digits, in a time
// that does not grow with their exponent.
package decimal

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Text returns x with exactly the given significant digits: in positional notation where that
// needs no padding with zeros on the right and few on the left, else with an exponent.
func Text(x *big.Float, digits int) string {
	if x.IsInf() || x.Sign() == 0 {
		return special(x)
	}
	figures, exponent := split(x, digits)
	return spell(x.Sign() < 0, figures, exponent)
}

// Trim is [Text] without trailing zeros, for numbers in messages and keys.
func Trim(x *big.Float, digits int) string {
	if x.IsInf() || x.Sign() == 0 {
		return special(x)
	}
	const longestInteger = 21
	figures, exponent := split(x, digits)
	keep := len(strings.TrimRight(figures, "0"))
	if exponent < min(digits, longestInteger) {
		keep = max(keep, exponent+1)
	}
	return spell(x.Sign() < 0, figures[:keep], exponent)
}

func special(x *big.Float) string {
	return [...]string{"-inf", "0", "inf"}[x.Sign()+1]
}

// split returns the leading decimal figures of |x| and the power of ten of the first.
func split(x *big.Float, digits int) (figures string, exponent int) {
	const directBits = 2000
	scaled := new(big.Float).Abs(x)
	if binary := x.MantExp(nil); max(binary, -binary) > directBits {
		// The power of ten goes in two halves, as it may itself be out of range.
		exponent = int(float64(binary) * math.Ln2 / math.Ln10)
		scaled.SetPrec(max(x.Prec(), uint(4*digits)) + 128)
		timesPowerOfTen(scaled, -exponent/2)
		timesPowerOfTen(scaled, exponent/2-exponent)
	}
	mantissa, power, _ := strings.Cut(scaled.Text('e', digits-1), "e")
	rest, _ := strconv.Atoi(power)
	return strings.Replace(mantissa, ".", "", 1), exponent + rest
}

func timesPowerOfTen(x *big.Float, n int) {
	power, square := new(big.Float).SetPrec(x.Prec()).SetInt64(1), new(big.Float).SetPrec(x.Prec()).SetInt64(10)
	for rest := max(n, -n); rest > 0; rest /= 2 {
		if rest%2 == 1 {
			power.Mul(power, square)
		}
		square.Mul(square, square)
	}
	if n < 0 {
		x.Quo(x, power)
	} else {
		x.Mul(x, power)
	}
}

func spell(negative bool, figures string, exponent int) string {
	const mostLeadingZeros = 5
	var text string
	switch {
	case exponent >= len(figures) || exponent < -mostLeadingZeros:
		text = withPoint(figures, 1) + "e"
		if exponent > 0 {
			text += "+"
		}
		text += strconv.Itoa(exponent)
	case exponent < 0:
		text = "0." + strings.Repeat("0", -exponent-1) + figures
	default:
		text = withPoint(figures, exponent+1)
	}
	if negative {
		return "-" + text
	}
	return text
}

func withPoint(figures string, after int) string {
	if after == len(figures) {
		return figures
	}
	return figures[:after] + "." + figures[after:]
}
