// Package fma has the one loop that float64 and complex128 linear algebra is built on: adding a combination of the rows
// of a matrix to a row. It runs on AVX2 with fused multiply-add where the processor has them.
package fma

import (
	"unsafe"

	"github.com/qmoments/qmoments/internal/kernel"
)

// Number is a type of the hardware.
type Number interface{ float64 | complex128 }

// shortest is the number of products below which a call of the assembly costs more than it saves.
const shortest = 10

// AddRows adds the sum of weights[k] rows[k stride:] to z, or subtracts it.
func AddRows[T Number](z, weights, rows []T, stride int, subtract bool) {
	if len(z)*len(weights) < shortest || kernel.Current() == kernel.Generic {
		addRowsGo(z, weights, rows, stride, subtract)
		return
	}
	_ = rows[(len(weights)-1)*stride+len(z)-1]
	sign := 1.0
	if subtract {
		sign = -1
	}
	to, by, from := unsafe.Pointer(&z[0]), unsafe.Pointer(&weights[0]), unsafe.Pointer(&rows[0])
	if unsafe.Sizeof(z[0]) == 8 {
		addRealRows(to, by, from, len(z), len(weights), 8*stride, sign)
	} else {
		addComplexRows(to, by, from, 2*len(z), len(weights), 16*stride, sign)
	}
}

func addRowsGo[T Number](z, weights, rows []T, stride int, subtract bool) {
	if len(z) == 0 {
		return
	}
	for k, w := range weights {
		if subtract {
			w = -w
		}
		for i, x := range rows[k*stride:][:len(z)] {
			z[i] += w * x
		}
	}
}
