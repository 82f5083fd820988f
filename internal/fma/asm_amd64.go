package fma

import "unsafe"

// Both routines take the width in float64s and the stride in bytes.

//go:noescape
func addRealRows(z, weights, rows unsafe.Pointer, width, count, stride int, sign float64)

//go:noescape
func addComplexRows(z, weights, rows unsafe.Pointer, width, count, stride int, sign float64)
