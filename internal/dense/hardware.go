package dense

import (
	"math"
	"unsafe"

	"github.com/qmoments/qmoments/internal/fma"
)

type machine = fma.Number

// hardware is the plugin for float64 and complex128.
type hardware[T machine] struct{}

// recast views the memory of x as elements of another type.
func recast[To, From machine | uint64](x []From) []To {
	var to To
	var from From
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(x))), uintptr(len(x))*unsafe.Sizeof(from)/unsafe.Sizeof(to))
}

func values[T machine](a Array) []T { return recast[T](a.Words()) }

// Floats returns the storage of a real float64 array.
func (a Array) Floats() []float64 { return values[float64](a) }

// Complexes returns the storage of a complex float64 array.
func (a Array) Complexes() []complex128 { return values[complex128](a) }

func isComplex[T machine]() bool {
	var x T
	return unsafe.Sizeof(x) == 16
}

// narrow returns z, or its real part, which comes first in memory.
func narrow[T machine](z complex128) T { return *(*T)(unsafe.Pointer(&z)) }

func widen[T machine](x T) (z complex128) {
	*(*T)(unsafe.Pointer(&z)) = x
	return z
}

func size[T machine](x T) float64 {
	z := widen(x)
	return math.Abs(real(z)) + math.Abs(imag(z))
}

// quotient returns x / y, which is exactly 1 for equal operands, also complex ones.
func quotient[T machine](x, y T) T {
	if isComplex[T]() && x == y && x != 0 && x-y == 0 {
		return 1
	}
	return x / y
}

func axpy[T machine](z []T, a T, x []T) {
	if len(z) >= 12 {
		fma.AddRows(z, []T{a}, x, 0, false)
		return
	}
	for i, v := range x[:len(z)] {
		z[i] += a * v
	}
}

func (hardware[T]) Add(z, x, y Array, subtract bool) {
	c := z.Floats()
	a, b := x.Floats()[:len(c)], y.Floats()[:len(c)]
	sign := 1.0
	if subtract {
		sign = -1
	}
	for i := range c {
		c[i] = a[i] + sign*b[i]
	}
}

func (hardware[T]) Mul(z, x, y Array) {
	c, a, b := values[T](z), values[T](x), values[T](y)
	for i := range c {
		c[i] = a[i] * b[i]
	}
}

func (hardware[T]) Scale(z Array, a Scalar, x Array) {
	axpy(values[T](z), narrow[T](a.Z), values[T](x))
}

func (h hardware[T]) AddScaled(z Array, a Scalar, x Array) { h.Scale(z, a, x) }

func (hardware[T]) Dot(x, y Array) Scalar { return Scalar{Z: widen(dot(values[T](x), values[T](y)))} }

func dot[T machine](x, y []T) (sum T) {
	for i, v := range y[:len(x)] {
		sum += x[i] * v
	}
	return sum
}

func (hardware[T]) Sum(x Array) Scalar {
	var sum T
	for _, v := range values[T](x) {
		sum += v
	}
	return Scalar{Z: widen(sum)}
}

func (hardware[T]) Polynomial(x Array, a Scalar) Scalar {
	c, at := values[T](x), narrow[T](a.Z)
	sum := c[len(c)-1]
	for i := len(c) - 2; i >= 0; i-- {
		sum = sum*at + c[i]
	}
	return Scalar{Z: widen(sum)}
}

func (hardware[T]) Log2(x Array) float64 {
	var largest uint64 // the order of the bit patterns is that of the sizes, with NaN above infinity
	for _, w := range x.Words() {
		largest = max(largest, w<<1)
	}
	return math.Log2(math.Float64frombits(largest >> 1))
}

// support drops the trailing zeros of x.
func support[T machine](x []T) []T {
	for len(x) > 0 && x[len(x)-1] == 0 {
		x = x[:len(x)-1]
	}
	return x
}

func (hardware[T]) Convolve(z, x, y Array) {
	c, a, b := values[T](z), values[T](x), values[T](y)
	if len(support(a)) > len(support(b)) {
		a, b = b, a
	}
	for i, v := range a[:min(len(a), len(c))] {
		if v != 0 || i == 0 {
			axpy(c[i:min(len(c), i+len(b))], v, b)
		}
	}
}

func (hardware[T]) Deconvolve(z, x, y Array) {
	c, b := values[T](z), values[T](y)
	copy(c, values[T](x))
	rest := support(b[1:])
	for i := range c {
		c[i] = quotient(c[i], b[0])
		axpy(c[i+1:min(len(c), i+1+len(rest))], -c[i], rest)
	}
}

func (hardware[T]) Exp(z, x Array) {
	c := values[T](z)
	slope := append([]T(nil), support(values[T](x)[1:])...)
	for k := range slope {
		slope[k] *= narrow[T](complex(float64(k+1), 0))
	}
	for i := range c {
		if i > 0 {
			c[i] /= narrow[T](complex(float64(i), 0))
		}
		axpy(c[i+1:min(len(c), i+1+len(slope))], c[i], slope)
	}
}
