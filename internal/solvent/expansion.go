package solvent

import (
	"fmt"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// An expansion holds the Taylor coefficients of the kernel at a point, in the problem's form.
type expansion interface {
	// coef returns the i-th coefficient, in storage of its own.
	coef(i int) matrix.Matrix
	// times returns the products of the coefficients 0..order with v.
	times(v matrix.Matrix, order int) []matrix.Matrix
}

func (k *kernel) expand(at num.Number, order int) (expansion, error) {
	z := series.Variable(at, order)
	switch {
	case k.Terms != nil:
		terms := k.Terms(z)
		return combination{terms, k.matrices(at.Precision())}, checkSeries(z, terms...)
	case k.Factors != nil:
		factors := k.Factors(z)
		return scaledRows{z, factors, k.Mixing(at.Precision())}, checkSeries(z, factors...)
	}
	value := k.Kernel(z)
	return whole{value}, checkSeries(z, value)
}

// checkSeries confirms that the values of functions at z have all the terms of z.
func checkSeries[S interface {
	Err() error
	Order() int
}](z series.Series, values ...S) error {
	for _, value := range values {
		if err := value.Err(); err != nil {
			return err
		}
		if value.Order() < z.Order() {
			return fmt.Errorf("the kernel has no derivative of order %d at %v: %w", z.Order(), z.Value(), num.ErrPrecision)
		}
	}
	return nil
}

// whole is the expansion of Problem.Kernel.
type whole struct{ series.Matrix }

func (e whole) coef(i int) matrix.Matrix { return e.Coef(i).Clone() }

func (e whole) times(v matrix.Matrix, order int) []matrix.Matrix {
	products := make([]matrix.Matrix, order+1)
	for i := range products {
		products[i] = e.Coef(i).Mul(v)
	}
	return products
}

// combination is the expansion of Problem.Terms.
type combination struct {
	terms    []series.Series
	matrices []matrix.Matrix
}

func (e combination) coef(i int) matrix.Matrix {
	return matrix.Combine(coefsOf(e.terms, i), e.matrices)
}

func (e combination) times(v matrix.Matrix, order int) []matrix.Matrix {
	images := make([]matrix.Matrix, len(e.matrices))
	for t, m := range e.matrices {
		images[t] = m.Mul(v)
	}
	products := make([]matrix.Matrix, order+1)
	for i := range products {
		products[i] = matrix.Combine(coefsOf(e.terms, i), images)
	}
	return products
}

// scaledRows is the expansion of Problem.Factors.
type scaledRows struct {
	z       series.Series
	factors []series.Series
	mixing  matrix.Matrix
}

func (e scaledRows) coef(i int) matrix.Matrix {
	m := e.scale(i, e.mixing)
	for j := range m.Rows() {
		m.Set(j, j, m.At(j, j).Add(e.z.Coef(i)))
	}
	return m
}

func (e scaledRows) times(v matrix.Matrix, order int) []matrix.Matrix {
	image, products := e.mixing.Mul(v), make([]matrix.Matrix, order+1)
	for i := range products {
		products[i] = e.scale(i, image)
		products[i].AddScaled(e.z.Coef(i), v)
	}
	return products
}

// scale multiplies each row of m by minus the i-th coefficient of its factor.
func (e scaledRows) scale(i int, m matrix.Matrix) matrix.Matrix {
	factors, n := num.VectorOf(coefsOf(e.factors, i)...).Neg(), m.Cols()
	if n == 1 {
		return matrix.Reshape(m.Flat().Mul(factors), m.Rows(), 1)
	}
	result := matrix.New(m.Precision(), m.Rows(), n)
	for j := range m.Rows() {
		result.Flat().Slice(j*n, (j+1)*n).AddScaled(factors.At(j), m.Flat().Slice(j*n, (j+1)*n))
	}
	return result
}

func coefsOf(list []series.Series, i int) []num.Number {
	coefs := make([]num.Number, len(list))
	for j, s := range list {
		coefs[j] = s.Coef(i)
	}
	return coefs
}
