package pgf

import (
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
)

func init() {
	registerFamily("formula", "any PGF, as a formula in z", []string{"pgf"}, func(f *law.Fields) (Distribution, error) {
		return fromFormula(law.ReadFormula(f, "pgf", "z"))
	})
}

// Formula returns the count whose PGF is a formula in z and the given parameters, such as
// "z*exp(a*(z - 1))". It refuses one that cheap tests show to be no PGF.
func Formula(formula string, params map[string]num.Exact) (Distribution, error) {
	return fromFormula(law.NewFormula(formula, "z", params, false))
}

// NormalizedFormula is [Formula] for the formula divided by its value at z = 1.
func NormalizedFormula(formula string, params map[string]num.Exact) (Distribution, error) {
	return fromFormula(law.NewFormula(formula, "z", params, true))
}

func fromFormula(f *law.Formula, err error) (Distribution, error) {
	if err != nil {
		return nil, err
	}
	return law.NewCount(f.Traits, f.Transform), nil
}
