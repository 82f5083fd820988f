package lst

import (
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
)

func init() {
	registerFamily("formula", "any LST, as a formula in s", []string{"lst"}, func(f *law.Fields) (Distribution, error) {
		return fromFormula(law.ReadFormula(f, "lst", "s"))
	})
}

// Formula returns the time whose LST is a formula in s and the given parameters, such as
// "exp(a*(1 - sqrt(1 + s)))". It refuses one that cheap tests show to be no LST.
func Formula(formula string, params map[string]num.Exact) (Distribution, error) {
	return fromFormula(law.NewFormula(formula, "s", params, false))
}

// NormalizedFormula is [Formula] for the formula divided by its value at s = 0.
func NormalizedFormula(formula string, params map[string]num.Exact) (Distribution, error) {
	return fromFormula(law.NewFormula(formula, "s", params, true))
}

func fromFormula(f *law.Formula, err error) (Distribution, error) {
	if err != nil {
		return nil, err
	}
	return law.NewTime(f.Traits, f.Transform), nil
}
