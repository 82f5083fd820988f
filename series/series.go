package series

import (
	"errors"
	"fmt"
	"strings"

	"github.com/qmoments/qmoments/num"
)

var (
	// ErrPole is the error of a series that would need a negative power.
	ErrPole = errors.New("pole at the expansion point")
	// ErrBranchPoint is the error of a logarithm or a fractional power of a series that vanishes.
	ErrBranchPoint = errors.New("branch point at the expansion point")
	// ErrIndeterminate is the error of a result of which no term is known, such as 0/0.
	// Operands of a higher order may settle it.
	ErrIndeterminate = errors.New("indeterminate at the expansion point: every known term cancels")
)

// Series is a power series in u, known up to the term of degree Order.
// The zero value is a failed series.
type Series struct {
	value num.Number // the constant term
	coefs num.Vector // the first size terms; unset when size is 1
	size  int        // terms that are stored; the other known ones are zero
	terms int        // terms that are known; 0 in a failed series
	err   error
}

// Variable returns at + u, the independent variable around the point at.
func Variable(at num.Number, order int) Series {
	if order < 1 {
		return Constant(at, order)
	}
	return wrap(num.VectorOf(at, at.Precision().Int(1)), order+1)
}

// Constant returns x + 0u + 0u² + ... up to the given order.
func Constant(x num.Number, order int) Series {
	if order < 0 {
		return Series{}
	}
	return Series{value: x, size: 1, terms: order + 1}
}

// New returns the series with a copy of the given coefficients, the constant term first.
func New(coefs num.Vector) Series {
	if coefs.Len() == 0 {
		return Series{}
	}
	return wrap(coefs.Clone(), coefs.Len())
}

// Failed returns a series that carries err through all operations.
func Failed(err error) Series { return Series{err: err} }

// wrap makes a series that owns coefs, followed by zeros or cut off to the given number of terms.
func wrap(coefs num.Vector, terms int) Series {
	if terms < 1 {
		return Series{}
	}
	size := min(coefs.Len(), terms)
	for size > 1 && coefs.At(size-1).IsZero() {
		size--
	}
	if size == 1 {
		return Constant(coefs.At(0), terms-1)
	}
	return Series{value: coefs.At(0), coefs: coefs.Slice(0, size), size: size, terms: terms}
}

// Constant returns the constant x with the order and precision of s.
func (s Series) Constant(x num.Number) Series {
	if s.failed() {
		return s
	}
	return Constant(s.Precision().Round(x), s.Order())
}

// Order returns the degree of the last known term, or -1 for a failed series.
func (s Series) Order() int { return s.terms - 1 }

// Degree returns the degree of the last known term that is not zero; it is 0 for any constant.
func (s Series) Degree() int { return s.size - 1 }

// Err returns the reason for which the series failed, or nil.
func (s Series) Err() error {
	if s.err == nil && s.failed() {
		return ErrIndeterminate
	}
	return s.err
}

func (s Series) failed() bool { return s.terms == 0 }

// Precision returns the precision of the coefficients.
func (s Series) Precision() num.Precision {
	if s.failed() {
		return num.Float64()
	}
	return s.value.Precision()
}

// Value returns the constant term: the value of the function at the expansion point.
func (s Series) Value() num.Number { return s.Coef(0) }

// Coef returns the coefficient of u^k, or NaN if that is not known.
func (s Series) Coef(k int) num.Number {
	switch {
	case k < 0 || k >= s.terms:
		return s.Precision().NaN()
	case k == 0:
		return s.value
	case k < s.size:
		return s.coefs.At(k)
	}
	return s.Precision().Int(0)
}

// Coefs returns a copy of the known coefficients.
func (s Series) Coefs() num.Vector {
	if s.failed() {
		return s.Precision().Vector(0)
	}
	return padded(s.stored(), s.terms)
}

// stored returns the stored terms, which must not be changed.
func (s Series) stored() num.Vector {
	if s.size == 1 {
		return num.VectorOf(s.value)
	}
	return s.coefs
}

// valuation counts the leading terms that are exactly zero.
func (s Series) valuation() int {
	for k := range s.size {
		if !s.Coef(k).IsZero() {
			return k
		}
	}
	return s.terms
}

// withValue replaces the constant term.
func (s Series) withValue(x num.Number) Series {
	if s.size <= 1 {
		return s.Constant(x)
	}
	s.coefs = s.coefs.Clone()
	s.coefs.Set(0, x)
	s.value = s.coefs.At(0)
	return s
}

// Round returns s at the precision p.
func (s Series) Round(p num.Precision) Series {
	switch {
	case s.failed() || s.Precision() == p:
		return s
	case s.size == 1:
		return Constant(p.Round(s.value), s.Order())
	}
	return wrap(s.coefs.Round(p), s.terms)
}

// Truncate forgets the terms beyond the given order. It never lengthens s.
func (s Series) Truncate(order int) Series {
	switch {
	case s.failed() || order >= s.Order():
		return s
	case order < 1:
		return Constant(s.value, order)
	case order >= s.Degree():
		s.terms = order + 1
		return s
	}
	return wrap(s.coefs, order+1)
}

// Extend declares k more terms to be zero, which is right when s is a polynomial.
func (s Series) Extend(k int) Series {
	if k < 0 {
		return s.Truncate(s.Order() + k)
	}
	if !s.failed() {
		s.terms += k
	}
	return s
}

// ShiftDown drops the first k terms, whatever they are, and divides by u^k.
func (s Series) ShiftDown(k int) Series {
	switch {
	case s.failed() || k == 0:
		return s
	case k < 0:
		return s.ShiftUp(-k)
	case k >= s.size:
		return Constant(s.Precision().Int(0), s.Order()-k)
	}
	return wrap(s.coefs.Slice(k, s.size), s.terms-k)
}

// ShiftUp multiplies by u^k, which raises the order by k.
func (s Series) ShiftUp(k int) Series {
	if s.failed() || k <= 0 {
		return s.ShiftDown(-k)
	}
	coefs := s.Precision().Vector(s.size + k)
	coefs.Slice(k, s.size+k).Copy(s.stored())
	return wrap(coefs, s.terms+k)
}

// String writes the series as a sum of its nonzero terms, each to about ten digits.
func (s Series) String() string {
	if s.failed() {
		return "failed series: " + s.Err().Error()
	}
	var terms []string
	for k := range s.size {
		if c := s.Coef(k); !c.IsZero() {
			terms = append(terms, strings.TrimSpace(shortText(c)+" "+powerText(k)))
		}
	}
	terms = append(terms, "O("+powerText(s.terms)+")")
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
}

func shortText(x num.Number) string {
	switch {
	case !x.IsFinite():
		return x.String()
	case x.IsReal():
		return fmt.Sprintf("%.10g", x.BigFloat())
	}
	return fmt.Sprintf("(%.10g%+.10gi)", x.BigFloat(), x.Im().BigFloat())
}

func powerText(k int) string {
	switch k {
	case 0:
		return ""
	case 1:
		return "u"
	}
	return fmt.Sprintf("u^%d", k)
}
