package solvent

import (
	"fmt"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// A Problem is a kernel with the region of its N zeros.
type Problem struct {
	// Kernel evaluates K at the precision of z, which may be any: below Precision for guesses,
	// above it where the zeros are ill conditioned. It is never called concurrently.
	Kernel func(z series.Series) series.Matrix
	// Terms and Matrices may stand in place of Kernel, as K(z) = Σ Terms(z)[i] Matrices[i].
	// With few terms this is faster, because K itself is seldom formed.
	Terms    func(z series.Series) []series.Series
	Matrices []matrix.Matrix

	Region Region
	// Known, if not nil, is a simple zero on the edge whose right null vector is all ones.
	Known *num.Number
	// Real promises that K(conj z) = conj K(z), which halves the work.
	Real bool
	// Precision is that of the results.
	Precision num.Precision
}

// A kernel evaluates a Problem for one goroutine.
type kernel struct {
	Problem
	size    int
	linear  bool // the kernel is zI - m, so there is no better guess than m
	rounded map[num.Precision][]matrix.Matrix
}

func newKernel(problem Problem) (*kernel, error) {
	k := &kernel{Problem: problem, rounded: map[num.Precision][]matrix.Matrix{}}
	if k.Terms != nil {
		k.size = k.Matrices[0].Rows()
		return k, nil
	}
	probe := k.Region.center
	if k.Known != nil {
		probe = *k.Known
	}
	value := k.Kernel(series.Constant(num.Float64().Round(probe), 0))
	if value.Err() != nil {
		value = k.Kernel(series.Constant(k.Precision.Round(probe), 0))
	}
	if err := value.Err(); err != nil {
		return nil, err
	}
	k.size = value.Rows()
	return k, nil
}

// matrices returns the constant factors of the terms at precision p.
func (k *kernel) matrices(p num.Precision) []matrix.Matrix {
	if k.rounded[p] == nil {
		for _, m := range k.Matrices {
			if m.Precision() != p {
				m = m.Round(p)
			}
			k.rounded[p] = append(k.rounded[p], m)
		}
	}
	return k.rounded[p]
}

// An expansion holds the Taylor coefficients of the kernel at a point, in either of its forms.
type expansion struct {
	whole     series.Matrix
	terms     []series.Series
	matrices  []matrix.Matrix
	precision num.Precision
}

func (k *kernel) expand(at num.Number, order int) (expansion, error) {
	z := series.Variable(at, order)
	e := expansion{precision: at.Precision()}
	if k.Terms == nil {
		e.whole = k.Kernel(z)
		if err := e.whole.Err(); err != nil {
			return e, err
		}
		return e, checkOrder(e.whole.Order(), order, at)
	}
	e.terms, e.matrices = k.Terms(z), k.matrices(e.precision)
	for _, term := range e.terms {
		if err := term.Err(); err != nil {
			return e, err
		}
		if err := checkOrder(term.Order(), order, at); err != nil {
			return e, err
		}
	}
	return e, nil
}

func checkOrder(got, want int, at num.Number) error {
	if got < want {
		return fmt.Errorf("the kernel has no derivative of order %d at %v: %w", want, at, num.ErrPrecision)
	}
	return nil
}

// coef returns the i-th coefficient, which the caller must not change.
func (e expansion) coef(i int) matrix.Matrix {
	if e.terms == nil {
		return e.whole.Coef(i)
	}
	return matrix.Combine(e.weights(i), e.matrices)
}

func (e expansion) weights(i int) []num.Number {
	weights := make([]num.Number, len(e.terms))
	for t, term := range e.terms {
		weights[t] = e.precision.Round(term.Coef(i))
	}
	return weights
}

// times returns the products of the coefficients 0..order with v.
func (e expansion) times(v matrix.Matrix, order int) []matrix.Matrix {
	images := make([]matrix.Matrix, len(e.matrices))
	for t, m := range e.matrices {
		images[t] = m.Mul(v)
	}
	products := make([]matrix.Matrix, order+1)
	for i := range products {
		if e.terms == nil {
			products[i] = e.whole.Coef(i).Mul(v)
		} else {
			products[i] = matrix.Combine(e.weights(i), images)
		}
	}
	return products
}
