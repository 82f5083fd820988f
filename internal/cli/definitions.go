package cli

import (
	"github.com/qmoments/qmoments/internal/confirm"
	"github.com/qmoments/qmoments/internal/formula"
	"github.com/qmoments/qmoments/internal/modelfile"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

const definesName = "define a name for the formula"

// definitions evaluates the --set flags of a formula in the given variable. Each may use those before it.
func (f *flags) definitions(variable string) (map[string]num.Exact, error) {
	names := map[string]num.Exact{}
	for _, s := range f.settings {
		flag := "set " + s.name
		if s.name == variable {
			return nil, spec.Invalid("--"+flag, "%s is the formula's variable; choose another name", variable)
		}
		if problem := modelfile.CheckName(s.name); problem != "" {
			return nil, spec.Invalid("--"+flag, "%s", problem)
		}
		value, err := realConstant(s.formula, names)
		if err != nil {
			return nil, badFlag(flag, err)
		}
		names[s.name] = value
	}
	return names, nil
}

func realConstant(text string, names map[string]num.Exact) (num.Exact, error) {
	f, err := formula.Parse(text)
	if err != nil {
		return num.Exact{}, err
	}
	return f.Exact(names)
}

// checking gives the options of the checking loop for a formula with numbers of that many bits.
func (a *app) checking(inputBits int) confirm.Options {
	return confirm.Options{Digits: a.digits, Precision: a.precision, InputBits: inputBits, Progress: a.progress.run}
}
