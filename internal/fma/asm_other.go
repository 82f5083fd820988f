//go:build !amd64

package fma

import "unsafe"

// Package kernel offers only the generic path here, so nothing calls these.
const noAssembly = "fma: no assembly for this processor"

func addRealRows(_, _, _ unsafe.Pointer, _, _, _ int, _ float64)    { panic(noAssembly) }
func addComplexRows(_, _, _ unsafe.Pointer, _, _, _ int, _ float64) { panic(noAssembly) }
