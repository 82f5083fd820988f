// Package models solves queueing models to a requested number of digits.
//
// A [Model] comes from a file, through [Open] or [Read], or from the constructor of a kind, such as
// semimarkov.New. [Solve] computes its measures at rising precisions until two runs agree on every
// digit asked for; [Zeros] and [Inspect] do the same for the parts of the solution.
//
// Kinds of queue are plugins that register on import. To read any model file, import them all:
//
//	import _ "github.com/qmoments/qmoments/models/all"
//
// A kind supplies the transforms of its variables, as a [Solution] at one precision. Packages pgf
// and lst derive every statistic from those.
//
// Bad input is reported as a *spec.Error, and a stationary measure of an overloaded queue as an
// [*UnstableError]. Models are immutable, and all functions are safe for concurrent use.
package models
