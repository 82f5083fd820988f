// Package sample is the distribution of measured values: a million of them stay exact in a few
// bytes each, and their transform is summed by groups.
package sample

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/qmoments/qmoments/num"
)

const (
	// Digits is the most significant digits of a Decimal.
	Digits = 19
	// Exponent bounds the decimal exponent of a measured value.
	Exponent = 290

	leastMantissa = 1e18
)

// Decimal is the number Mantissa 10^Exponent.
type Decimal struct {
	Mantissa uint64
	Exponent int16
}

// normal returns d with Digits digits, so that equal numbers look alike and the exponent orders them.
func (d Decimal) normal() Decimal {
	if d.Mantissa == 0 {
		return Decimal{0, math.MinInt16}
	}
	for d.Mantissa < leastMantissa {
		d.Mantissa, d.Exponent = 10*d.Mantissa, d.Exponent-1
	}
	return d
}

func compareNormal(a, b Decimal) int {
	if a.Exponent != b.Exponent {
		return cmp.Compare(a.Exponent, b.Exponent)
	}
	return cmp.Compare(a.Mantissa, b.Mantissa)
}

// Exact returns the value of d.
func (d Decimal) Exact() num.Exact {
	return timesPowerOfTen(new(big.Int).SetUint64(d.Mantissa), d.Exponent)
}

func timesPowerOfTen(n *big.Int, exponent int16) num.Exact {
	if n.Sign() == 0 {
		return num.Exact{}
	}
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil)
	if exponent < 0 {
		return num.Rat(new(big.Rat).SetFrac(n, power))
	}
	return num.Rat(new(big.Rat).SetInt(power.Mul(power, n)))
}

// OfDecimals returns the sample of the values, of which there must be some. It takes over the slice.
func OfDecimals(values []Decimal) *Sample {
	for i, d := range values {
		values[i] = d.normal()
	}
	slices.SortFunc(values, compareNormal)
	s := &Sample{Mean: sumOfDecimals(values).Quo(num.Int(len(values)))}
	values, s.below = tally(values, func(a, b Decimal) bool { return a == b })
	s.rough = make([]float64, len(values))
	for i, d := range values {
		s.rough[i] = float64(d.Mantissa) / leastMantissa * math.Pow10(int(d.Exponent)+Digits-1)
	}
	s.Value = func(i int) num.Exact { return values[i].Exact() }
	s.round = func(p num.Precision, from, to int) num.Vector { return roundDecimals(p, values[from:to]) }
	return s
}

// sumOfDecimals adds sorted values, those of one exponent as integers.
func sumOfDecimals(values []Decimal) (sum num.Exact) {
	part, term := new(big.Int), new(big.Int)
	for i, d := range values {
		part.Add(part, term.SetUint64(d.Mantissa))
		if i+1 == len(values) || values[i+1].Exponent != d.Exponent {
			sum = sum.Add(timesPowerOfTen(part, d.Exponent))
			part.SetInt64(0)
		}
	}
	return sum
}

func roundDecimals(p num.Precision, values []Decimal) num.Vector {
	v, mantissa := p.Vector(len(values)), new(big.Float).SetPrec(64)
	start := 0
	for i, d := range values {
		if d.Mantissa <= math.MaxInt {
			v.Set(i, p.Int(int(d.Mantissa)))
		} else {
			v.Set(i, p.BigFloat(mantissa.SetUint64(d.Mantissa)))
		}
		if i+1 == len(values) || values[i+1].Exponent != d.Exponent {
			run := v.Slice(start, i+1)
			run.Copy(run.Scale(p.Int(10).PowInt(int(d.Exponent))))
			start = i + 1
		}
	}
	return v
}
