package law

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"sync"

	"github.com/qmoments/qmoments/internal/formula"
	"github.com/qmoments/qmoments/internal/modelfile"
	"github.com/qmoments/qmoments/internal/suggest"
	"github.com/qmoments/qmoments/internal/text"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// Formula is a transform that a user has typed.
type Formula struct {
	Traits
	Transform Transform
}

// NewFormula reads a transform in the variable "s" or "z", and divides it by its value at the
// origin if asked to. Faults of the text are a *formula.Error.
func NewFormula(source, variable string, params map[string]num.Exact, normalize bool) (*Formula, error) {
	origin, check := 0, checkLST
	if variable == "z" {
		origin, check = 1, checkPGF
	}
	parsed, err := formula.Parse(modelfile.Scope(params).Spell(source))
	if err != nil {
		return nil, err
	}
	function, err := parsed.Bind(variable, params)
	if err != nil {
		return nil, err
	}
	f := &Formula{Traits: describeFormula(parsed, variable, params), Transform: function.Eval}
	f.Bits = function.BitsAt(num.Bits(64).Int(origin))
	if err := series.Taylor(f.Transform, num.Bits(128+2*f.Bits).Int(origin), 1).Err(); err != nil {
		return nil, err
	}
	divisor := func(p num.Precision) num.Number { return p.Int(1) }
	if normalize {
		divisor = Cached(func(p num.Precision) num.Number {
			return function.Eval(series.Constant(p.Int(origin), 0)).Value().Inv()
		})
		if !divisor(num.Bits(128 + 2*f.Bits)).IsFinite() {
			return nil, spec.Invalid("", "the formula is 0 at %s = %d, so it cannot be divided by that value; a transform is 1 there", variable, origin)
		}
		f.Transform, f.Key = scaled(function.Eval, divisor), "normalized"+f.Key
	}
	if err := check(f.Transform, f.Bits); err != nil {
		return nil, err
	}
	f.Mean, f.InfiniteMean = slopeAt(f.Transform, origin)
	f.guessPitch(8 + min(f.Bits, 64)) // a frequency is at most about as large as the numbers that spell it
	f.Steps = function.Lags
	f.Delays = sync.OnceValue(func() (terms []Delayed) {
		split, _ := function.Delays()
		for _, term := range split {
			terms = append(terms, Delayed{term.Delay, scaled(term.Factor, divisor)})
		}
		return terms
	})
	if r, ok := rationalOf(function, origin); ok {
		return f, r.describe(&f.Traits)
	}
	if len(function.Hazards()) == 0 {
		f.Edge = Entire
	}
	direction := 2*origin - 1
	fence := sync.OnceValues(func() (num.Exact, bool) { return parsed.Fence(variable, params, origin, direction) })
	f.Fence = func(p num.Precision) num.Number {
		if at, found := fence(); found {
			return at.At(p).MulInt(direction)
		}
		return p.Inf()
	}
	return f, nil
}

func scaled(f Transform, factor func(num.Precision) num.Number) Transform {
	return func(x series.Series) series.Series { return f(x).Scale(factor(x.Precision())) }
}

// describeFormula tells formulas apart by their text and by the parameters that they may name.
func describeFormula(f *formula.Formula, variable string, params map[string]num.Exact) Traits {
	var values []num.Exact
	label := variable + ":" + strconv.Quote(f.String())
	for _, name := range slices.Sorted(maps.Keys(params)) {
		if slices.ContainsFunc(f.Names(), func(used string) bool { return suggest.Fold(used) == suggest.Fold(name) }) {
			values, label = append(values, params[name]), label+" "+name
		}
	}
	t := Describe(label, values...)
	t.Name, t.LooseMin = "formula", true
	return t
}

// ReadFormula reads the formula under key, in the file's parameters. A sweep checks one without
// parameters only once.
func ReadFormula(f *Fields, key, variable string) (*Formula, error) {
	source := text.Plain(Field(f, key, spec.Node.Text))
	if f.Err != nil {
		return nil, f.Err
	}
	params := f.Node.Params()
	load := func() (*Formula, error) { return NewFormula(source, variable, params, false) }
	read := load
	if parsed, err := formula.Parse(source); err == nil && !slices.ContainsFunc(parsed.Names(), func(name string) bool { return name != variable }) {
		read = func() (*Formula, error) { return spec.Once(f.Node, variable+":"+source, load) }
	}
	transform, err := read()
	var refusal *spec.Error
	if err != nil && !errors.As(err, &refusal) {
		err = spec.Invalid("", "%v", err)
	}
	return transform, spec.Under(key, err)
}
