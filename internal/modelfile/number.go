package modelfile

import (
	"github.com/qmoments/qmoments/internal/text"
	"github.com/qmoments/qmoments/num"
)

type memo struct{}

// Number returns the value of a scalar.
func (v *Value) Number(_ Scope) (num.Exact, error) {
	x, err := num.Decimal(text.Plain(v.Text))
	if err != nil {
		return x, v.errorf("%v", err)
	}
	return x, nil
}

// Uses returns the first of names that the formula v needs and scope lacks, or "".
func (v *Value) Uses(_ []string, _ Scope) string { _ = v.formula; return "" }
