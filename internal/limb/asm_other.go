//go:build !amd64

package limb

// Package kernel offers only the generic path here, so nothing calls these.
const noAssembly = "limb: no assembly for this processor"

func addMulADX(_, _ []uint64, _ uint64) uint64                   { panic(noAssembly) }
func mulHighADX(_, _, _ *uint64, _ int)                          { panic(noAssembly) }
func accumulateADX(_, _, _ *uint64, _, _, _, _, _ int, _ uint64) { panic(noAssembly) }
func diagonalsIFMA(_, _, _, _ *uint64, _ int)                    { panic(noAssembly) }
func dotIFMA(_, _, _, _ *uint64, _, _, _, _ int) int             { panic(noAssembly) }
