// Package limb is arithmetic on little-endian arrays of 64-bit words: the loops in which big numbers spend their time.
//
// Each assembly routine has a twin in Go, which other processors use, and package kernel chooses between them. The
// exceptions are the AVX-512 routines on 52-bit digits, which are shortcuts to what MulHigh and Accumulate compute.
package limb

//go:generate go run ./unroll
