package models

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/qmoments/qmoments/internal/confirm"
	"github.com/qmoments/qmoments/internal/decimal"
	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/num"
)

// Options say how accurately to solve. The zero value asks for 15 checked digits.
type Options struct {
	// Digits is the number of significant digits to confirm.
	Digits int
	// Precision, if not nil, asks instead for one run at that precision, with nothing checked.
	Precision *num.Precision
	// Progress, if not nil, is called before each run with the number of values still open.
	Progress func(p num.Precision, open int)
}

// A Value is one result.
type Value struct {
	// Key is the measure as it was typed, with a range spelled out.
	Key string
	// Float has more bits than are confirmed. It is nil if no digit is known.
	Float *big.Float
	// Text is Float rounded to its digits, "inf" for an infinite moment, or "" if Float is nil.
	Text string
	// Digits is the number of confirmed digits: 0 if the value is unchecked or unknown.
	Digits int
	// Why is empty unless the value is unknown or has fewer digits than were asked for.
	Why string
}

func valueOf(key string, v confirm.Value) Value {
	return Value{Key: key, Float: v.Float, Text: v.Text, Digits: v.Digits, Why: v.Why}
}

// A Result holds the values in the order of their measures.
type Result struct {
	Values []Value
	// Warnings tell of repairs to the input, and of each value that falls short.
	Warnings []string
}

// Complete reports whether every value has the digits that were asked for.
func (r *Result) Complete() bool {
	return !slices.ContainsFunc(r.Values, func(v Value) bool { return v.Why != "" })
}

// An UnstableError refuses a stationary result of a model whose load is 1 or more.
type UnstableError struct {
	// Load is the load in decimal, or "inf".
	Load string
}

func (e *UnstableError) Error() string {
	return fmt.Sprintf("the queue is unstable: its load is %s, and stationary results need a load below 1; "+
		"lower the arrival rate or shorten the service", e.Load)
}

// Solve computes measures such as "wait.mean" or "customers.moment:1..10"; with none, the model's
// summary. A value whose digits cannot all be confirmed is no error: see [Result.Complete].
func Solve(ctx context.Context, model Model, measures []string, options Options) (*Result, error) {
	parsed, err := Measures(model, measures)
	if err != nil {
		return nil, err
	}
	order, argumentBits, stationary := 0, 0, false
	for _, measure := range parsed {
		order, argumentBits = max(order, measure.order()), max(argumentBits, measure.Arg.Bits())
		stationary = stationary || !measure.Offer.Unstable
	}
	l := ladder{model: model, info: model.Info()}
	plan, err := l.info.plan(options, order, stationary)
	if err != nil {
		return nil, err
	}
	plan.InputBits = max(plan.InputBits, argumentBits)
	plan.Order = func(i int) int { return parsed[i].order() }
	plan.Depth = func(i int) int { return min(parsed[i].order(), 1) * l.info.FaintBits }
	if options.Precision == nil {
		l.tieBits = 128 + 2*(l.info.Bits+l.info.FaintBits)
	}
	values, err := confirm.Values(ctx, plan, len(parsed), func(p num.Precision, open []int) ([]confirm.Outcome, error) {
		return l.run(ctx, p, parsed, open)
	})
	if err != nil {
		return nil, err
	}
	result := &Result{Values: make([]Value, len(values)), Warnings: slices.Clone(l.info.Notes)}
	for i, value := range values {
		result.Values[i] = valueOf(parsed[i].Key, value)
		if value.Why != "" {
			result.Warnings = append(result.Warnings, shortfall(result.Values[i]))
		}
	}
	return result, nil
}

func shortfall(v Value) string {
	if v.Float == nil {
		return fmt.Sprintf("%s: no digit is known: %s", v.Key, v.Why)
	}
	if v.Digits == 1 {
		return fmt.Sprintf("%s: only 1 digit is confirmed: %s", v.Key, v.Why)
	}
	return fmt.Sprintf("%s: only %d digits are confirmed: %s", v.Key, v.Digits, v.Why)
}

// plan checks stability and size, and tells the checking loop what to expect.
func (info Info) plan(options Options, order int, stationary bool) (confirm.Options, error) {
	// A solution holds a few matrix series at a time.
	const matrixSeries = 4
	size := max(info.Phases, 1)
	plan := confirm.Options{
		Digits: options.Digits, Precision: options.Precision, Progress: options.Progress,
		InputBits: info.Bits,
		MostBits:  max(1, int(min(8*limits.Memory/(matrixSeries*int64(size)*int64(size)*int64(order+2)), limits.Bits))),
	}
	if stationary {
		if info.InfiniteLoad {
			return plan, &UnstableError{Load: "inf"}
		}
		slack := num.Int(1).Sub(info.Load)
		if slack.Sign() <= 0 {
			return plan, &UnstableError{Load: decimalLoad(info.Load)}
		}
		plan.LostBits = max(0, -int(slack.At(num.Bits(64)).Log2())-8)
	}
	return plan, plan.Check()
}

// decimalLoad spells a load of 1 or more with enough digits to tell it from 1.
func decimalLoad(load num.Exact) string {
	const digits, mostDigits = 15, 100
	excess := load.Sub(num.Int(1)).At(num.Bits(64))
	shown := digits
	if !excess.IsZero() {
		shown = min(mostDigits, max(digits, 3-int(excess.Log2()/3)))
	}
	return decimal.Trim(load.At(num.Bits(4*mostDigits)).BigFloat(), shown)
}
