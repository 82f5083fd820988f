package grid

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"
)

// Value is one value of a parameter.
type Value struct {
	Formula string // the value, exactly
	Label   string // as it is shown: a decimal number, unless it depends on other parameters
}

// ApproximateDigits is the accuracy that an irrational [Constant] has beyond the digits of labels.
const ApproximateDigits = 120

// Constant is the value of a formula: exact, or for an irrational one a close approximation.
type Constant struct {
	Value *big.Rat
	Exact bool
}

// ErrNotConstant is what a [Reader]'s Evaluate returns for a well-formed formula with names in it.
var ErrNotConstant = errors.New("it depends on a parameter")

// Reader reads axes.
type Reader struct {
	Evaluate func(formula string) (Constant, error)
	Digits   int // of the label of a value whose decimals do not end
}

// Axis is a parameter with its values.
type Axis struct {
	Parameter  string
	Complement bool // the values are those of 1 - parameter
	runs       []run
}

// run is a single value or a range.
type run struct {
	count int
	at    func(i int) Value
}

// Name is the heading of the axis.
func (a Axis) Name() string {
	if a.Complement {
		return "1-" + a.Parameter
	}
	return a.Parameter
}

// Len is the number of values.
func (a Axis) Len() int {
	total := 0
	for _, run := range a.runs {
		total += run.count
	}
	return total
}

// At is the i-th value, from 0. Its formula is that of the parameter, also on a complementary axis.
func (a Axis) At(i int) Value {
	runs := a.runs
	for i >= runs[0].count {
		i, runs = i-runs[0].count, runs[1:]
	}
	value := runs[0].at(i)
	if a.Complement {
		value.Formula = "1-(" + value.Formula + ")"
	}
	return value
}

var axisForm = regexp.MustCompile(`(?s)^\s*(1\s*[-−]\s*)?([\pL_][^=]*?)\s*=(.*)$`)

// Axis reads NAME=VALUES or 1-NAME=VALUES.
func (r Reader) Axis(text string) (Axis, error) {
	match := axisForm.FindStringSubmatch(text)
	if match == nil {
		return Axis{}, errors.New("write NAME=A..B:COUNT, NAME=A..B:COUNT:log or NAME=v1,v2")
	}
	axis, err := r.Values(match[3])
	axis.Parameter, axis.Complement = match[2], match[1] != ""
	return axis, err
}

// Values reads a list of formulas and of ranges A..B, A..B:COUNT and A..B:COUNT:log.
func (r Reader) Values(text string) (Axis, error) {
	var axis Axis
	total := 0
	for item := range strings.SplitSeq(text, ",") {
		item = strings.TrimSpace(item)
		next, err := r.run(item)
		if err != nil {
			return Axis{}, err
		}
		if total += next.count; total > MaxPoints {
			return Axis{}, fmt.Errorf("the grid is beyond the limit of %d points", MaxPoints)
		}
		axis.runs = append(axis.runs, next)
	}
	return axis, nil
}

func (r Reader) run(item string) (run, error) {
	switch {
	case item == "":
		return run{}, errors.New("a value is missing; write A..B:COUNT or v1,v2")
	case strings.Contains(item, ".."):
		return r.span(item)
	case strings.Contains(item, ":"):
		return run{}, fmt.Errorf("%q is not a range; write A..B:COUNT, as in 0.1..0.9:9", item)
	}
	value := Value{Formula: item, Label: item}
	switch constant, err := r.Evaluate(item); {
	case err == nil:
		value.Label = r.label(constant)
	case !errors.Is(err, ErrNotConstant):
		return run{}, err
	}
	return run{1, func(int) Value { return value }}, nil
}
