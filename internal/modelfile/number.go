package modelfile

import (
	"errors"
	"regexp"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"github.com/qmoments/qmoments/internal/formula"
	"github.com/qmoments/qmoments/internal/text"
	"github.com/qmoments/qmoments/num"
)

// memo keeps what a scalar was parsed to, for a file that is bound to parameters many times.
type memo = atomic.Pointer[parsed]

// parsed is a plain number if it has no formula.
type parsed struct {
	number  num.Exact
	formula *formula.Formula
}

// numpyScalar matches the entries of a list that numpy has printed.
var numpyScalar = regexp.MustCompile(`^(?:np|numpy)\.(?:float|int)\d+\((.*)\)$`)

var notFinite = regexp.MustCompile(`(?i)^[-+]?\.?(?:nan|inf|infinity)$`)

// Number returns the value of a scalar: a real number, or a formula in the names of scope.
func (v *Value) Number(scope Scope) (num.Exact, error) {
	p, err := v.parse(scope)
	if err != nil {
		return num.Exact{}, err
	}
	if p.formula == nil {
		return p.number, nil
	}
	x, err := p.formula.Exact(scope)
	if err == nil && len(p.formula.Names()) == 0 { // such as 1/3, the same for every alias and binding
		v.formula.Store(&parsed{number: x})
	}
	return x, v.explain(err)
}

// Names returns the names in v, if it is a formula.
func (v *Value) Names(scope Scope) []string {
	if p, err := v.parse(scope); err == nil && p.formula != nil {
		return p.formula.Names()
	}
	return nil
}

func (v *Value) parse(scope Scope) (*parsed, error) {
	if p := v.formula.Load(); p != nil {
		return p, nil
	}
	source := text.Plain(v.Text)
	p := &parsed{}
	var err error
	if p.number, err = num.Decimal(source); err != nil {
		if notFinite.MatchString(source) && !scope.has(source) {
			return nil, v.errorf("%s is not a finite number; write the value", text.Quote(source))
		}
		if whole, fraction, found := strings.Cut(source, ","); found && whole != "" && fraction != "" && isDigit(whole[len(whole)-1]) && isDigit(fraction[0]) {
			return nil, v.errorf("%s has a comma; write a decimal point in place of a decimal comma, and no separator of thousands", text.Quote(source))
		}
		if p.formula, err = formula.Parse(scope.Spell(numpyScalar.ReplaceAllString(source, "$1"))); err != nil {
			return nil, v.explain(err)
		}
	}
	v.formula.Store(p)
	return p, nil
}

// explain places the error of a formula in the file.
func (v *Value) explain(err error) error {
	if err == nil {
		return nil
	}
	column := v.Column
	var e *formula.Error
	if errors.As(err, &e) && e.Text == v.Text && !v.quoted && v.Line > 0 {
		column += utf8.RuneCountInString(e.Text[:e.Offset])
	}
	return errorAt(v.Line, column, "%v", err)
}
