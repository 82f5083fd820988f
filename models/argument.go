package models

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/qmoments/qmoments/internal/formula"
	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/num"
)

// An argument is one value of an ARG, with its spelling in the measure's key.
type argument struct {
	text  string
	value num.Exact
}

// An argumentCheck refuses a value that a statistic cannot take.
type argumentCheck func(num.Exact) error

func anyArgument(num.Exact) error { return nil }

func wholeArgument(what string, least, most int) argumentCheck {
	return func(x num.Exact) error {
		if x.Cmp(num.Int(most)) > 0 {
			return fmt.Errorf("%s %v is beyond the limit of %d", what, x, most)
		}
		if n, whole := x.Int(); !whole || n < least {
			return fmt.Errorf("%s must be a whole number from %d, not %v", what, least, x)
		}
		return nil
	}
}

func levelArgument(q num.Exact) error {
	if q.Sign() <= 0 || q.Cmp(num.Int(1)) >= 0 {
		return fmt.Errorf("a quantile lies strictly between 0 and 1, and %v does not; the 99th percentile is quantile:0.99", q)
	}
	return nil
}

// parseArguments reads a formula, a range A..B of whole numbers, or COUNT even steps A..B:COUNT.
func parseArguments(text string, check argumentCheck) ([]argument, error) {
	first, last, isRange := strings.Cut(text, "..")
	from, err := checkedNumber(first, check)
	if err != nil || !isRange {
		return []argument{{text, from}}, err
	}
	last, count, counted := strings.Cut(last, ":")
	to, err := checkedNumber(last, check)
	if err != nil {
		return nil, err
	}
	n, err := rangeLength(from, to, count, counted)
	if err != nil {
		return nil, err
	}
	arguments, step := make([]argument, n), to.Sub(from).Quo(num.Int(max(n-1, 1)))
	for i := range arguments {
		value := from.Add(step.Mul(num.Int(i)))
		if err := check(value); err != nil {
			return nil, err
		}
		arguments[i] = argument{value.String(), value}
	}
	return arguments, nil
}

func rangeLength(from, to num.Exact, count string, counted bool) (int, error) {
	span := to.Sub(from)
	if span.Sign() < 0 {
		return 0, fmt.Errorf("the range runs backwards; write %v..%v", to, from)
	}
	if counted {
		n, err := strconv.Atoi(count)
		switch {
		case n > limits.Measures:
			return 0, errTooMany
		case err != nil || n < 2:
			return 0, fmt.Errorf("the count of a range is a whole number from 2, not %.40q", count)
		}
		return n, nil
	}
	if span.Cmp(num.Int(limits.Measures)) >= 0 {
		return 0, errTooMany
	}
	_, wholeStart := from.Int()
	n, whole := span.Int()
	if !whole || !wholeStart {
		return 0, errors.New("a range A..B runs over whole numbers; for others add a count, as in 0..2.5:11")
	}
	return n + 1, nil
}

func checkedNumber(text string, check argumentCheck) (num.Exact, error) {
	if n, err := strconv.Atoi(text); err == nil {
		return num.Int(n), check(num.Int(n))
	}
	parsed, err := formula.Parse(text)
	if err != nil {
		return num.Exact{}, err
	}
	x, err := parsed.Exact(nil)
	if err != nil {
		return x, err
	}
	return x, check(x)
}
