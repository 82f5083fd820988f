package grid

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/qmoments/qmoments/internal/decimal"
	"github.com/qmoments/qmoments/num"
)

// end is an end of a range.
type end struct {
	Constant
	formula string
}

// span reads a range, which includes both its ends.
func (r Reader) span(item string) (run, error) {
	parts := strings.Split(item, ":")
	logarithmic := len(parts) == 3 && strings.EqualFold(strings.TrimSpace(parts[2]), "log")
	if len(parts) > 2 && !logarithmic {
		return run{}, fmt.Errorf("%q: only :log may follow the count", item)
	}
	from, to, err := r.ends(parts[0])
	if err != nil {
		return run{}, err
	}
	count, err := pointCount(from, to, parts[1:])
	switch {
	case err != nil:
		return run{}, fmt.Errorf("%q: %w", item, err)
	case logarithmic:
		return r.geometric(from, to, count)
	default:
		return r.linear(from, to, count), nil
	}
}

func (r Reader) ends(text string) (from, to end, err error) {
	formulas := strings.Split(text, "..")
	if len(formulas) != 2 || strings.Contains(text, "...") {
		return from, to, fmt.Errorf("%q is not a range; write A..B:COUNT, as in 0.1..0.9:9", text)
	}
	var ends [2]end
	for i, formula := range formulas {
		ends[i].formula = strings.TrimSpace(formula)
		if ends[i].Constant, err = r.Evaluate(ends[i].formula); err != nil {
			return from, to, fmt.Errorf("the end %q of the range must be a number: %w", formula, err)
		}
	}
	return ends[0], ends[1], nil
}

// pointCount reads the count of a range. Without one, a range between integers takes every integer.
func pointCount(from, to end, rest []string) (int, error) {
	count := new(big.Int)
	if len(rest) > 0 {
		x, err := num.Decimal(strings.TrimSpace(rest[0]))
		typed, _ := x.Rat()
		if err != nil || !typed.IsInt() || typed.Sign() <= 0 {
			return 0, errors.New("the count after the colon is the number of points, a whole number from 1")
		}
		count = typed.Num()
	} else {
		if !from.Exact || !to.Exact || !from.Value.IsInt() || !to.Value.IsInt() {
			return 0, errors.New("the number of points is missing; write A..B:COUNT")
		}
		count.Sub(to.Value.Num(), from.Value.Num()).Abs(count).Add(count, big.NewInt(1))
	}
	if count.Cmp(big.NewInt(MaxPoints)) > 0 {
		return 0, fmt.Errorf("the range is beyond the limit of %d points", MaxPoints)
	}
	return int(count.Int64()), nil
}

func (r Reader) linear(from, to end, count int) run {
	steps := int64(max(count-1, 1))
	width := new(big.Rat).Sub(to.Value, from.Value)
	return run{count, func(i int) Value {
		if from.Exact && to.Exact {
			value := big.NewRat(int64(i), steps)
			value.Add(value.Mul(value, width), from.Value)
			return Value{exactFormula(value), r.label(Constant{value, true})}
		}
		// The ends' approximations would leave their errors where the point is 0.
		formula := fmt.Sprintf("(%s)*%d/%d+(%s)*%d/%d", from.formula, steps-int64(i), steps, to.formula, i, steps)
		if constant, err := r.Evaluate(formula); err == nil {
			return Value{formula, r.label(constant)}
		}
		return Value{formula, formula}
	}}
}

// geometric spaces points evenly in the logarithm. The inner ones are irrational as a rule, so they
// are rounded to a few digits, and that decimal is the value both shown and used.
func (r Reader) geometric(from, to end, count int) (run, error) {
	if from.Value.Sign() <= 0 || to.Value.Sign() <= 0 {
		return run{}, errors.New("both ends of a logarithmic range must be positive")
	}
	const fewestDigits, mostDigits = 6, 10
	start := log10(from.Value)
	step := (log10(to.Value) - start) / float64(max(count-1, 1))
	digits := max(fewestDigits, math.Ceil(2-math.Log10(math.Abs(step))))
	if digits > mostDigits {
		return run{}, errors.New("the points are too close together for a logarithmic range; leave out :log")
	}
	return run{count, func(i int) Value {
		switch i {
		case 0:
			return Value{from.formula, r.label(from.Constant)}
		case count - 1:
			return Value{to.formula, r.label(to.Constant)}
		}
		decade, fraction := math.Modf(start + float64(i)*step)
		mantissa, _ := new(big.Rat).SetString(strconv.FormatFloat(math.Pow(10, fraction), 'e', int(digits)-1, 64))
		power, _ := new(big.Rat).SetString("1e" + strconv.Itoa(int(decade)))
		text := exactFormula(mantissa.Mul(mantissa, power))
		return Value{text, text}
	}}, nil
}

func log10(value *big.Rat) float64 {
	mantissa := new(big.Float)
	exponent := new(big.Float).SetPrec(64).SetRat(value).MantExp(mantissa)
	fraction, _ := mantissa.Float64()
	return math.Log10(fraction) + float64(exponent)*math.Log10(2)
}

// label shows a value in full if its decimals end. Otherwise it rounds it, to more digits if it would
// pass for a round number, as 1 - 1e-30/3 would.
func (r Reader) label(c Constant) string {
	if text, ends := fullDecimal(c.Value); c.Exact && ends {
		return text
	}
	for digits := r.Digits; ; digits *= 2 {
		text := rounded(c.Value, digits)
		if text != rounded(c.Value, digits-r.Digits/2) || !c.Exact && 2*digits > ApproximateDigits {
			return text
		}
	}
}

func exactFormula(value *big.Rat) string {
	if text, ends := fullDecimal(value); ends {
		return text
	}
	return value.RatString()
}

func fullDecimal(value *big.Rat) (text string, ends bool) {
	places, ends := value.FloatPrec()
	if !ends {
		return "", false
	}
	significant := strings.TrimLeft(value.FloatString(places), "-0.")
	return rounded(value, max(len(significant), 1)), true
}

// rounded rounds to that many significant digits, and drops zeros at the end.
func rounded(value *big.Rat, digits int) string {
	return decimal.Trim(new(big.Float).SetPrec(uint(64+4*digits)).SetRat(value), digits)
}
