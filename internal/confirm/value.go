package confirm

import (
	"fmt"
	"math"
	"math/big"

	"github.com/qmoments/qmoments/internal/decimal"
	"github.com/qmoments/qmoments/num"
)

// A Value is a result with the digits that may be printed.
type Value struct {
	// Float is the value at the last working precision, or nil if no digit is known.
	Float *big.Float
	// Text is Float rounded to its digits, or "" if no digit is known.
	Text string
	// Digits is the number of confirmed digits; 0 if the value is unchecked or unknown.
	Digits int
	// Why says why the value is unknown or has fewer digits than were asked for.
	Why string
}

func zero(digits int) Value { return Value{Float: new(big.Float), Text: "0", Digits: digits} }

func confirmed(e num.Estimate, digits int) Value {
	x := e.Value.BigFloat()
	if e.Exact && x.IsInt() && x.Sign() != 0 {
		return Value{Float: x, Text: x.Text('f', 0), Digits: digits}
	}
	return Value{Float: x, Text: decimal.Text(x, digits), Digits: digits}
}

// Shown is the number of digits that an unchecked value of precision p is printed with.
func Shown(p num.Precision) int { return int(float64(p.Bits()) / math.Log2(10)) }

func uncheckedValue(outcome Outcome, p num.Precision) Value {
	if outcome.Err != nil {
		return Value{Why: fmt.Sprintf("at precision %v, %v; leave the precision to the program", p, outcome.Err)}
	}
	value := confirmed(outcome.Estimate, Shown(p))
	value.Digits = 0
	return value
}
