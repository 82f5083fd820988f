// Package pgf describes random counts by their probability generating functions, E z^X.
//
// A [Distribution] is a generating function written as a function of a power series. That one
// function gives values, derivatives and compositions, at any precision. The constructors, such as
// [Poisson] and [Compound], take exact parameters; [Register] adds a family to those that model
// files know.
//
// A [Variable] is a generating function at one precision, with its statistics: moments of any order
// from the series at 1, and probabilities and quantiles by inversion. A queue supplies only the
// function, through [NewVariable].
//
// Each statistic is a num.Estimate: the result of one run, whose digits are not yet confirmed. Its
// discretisation follows the precision, so a run with more bits is a check on one with fewer.
// Package models makes those runs; models.Count does so for a single Distribution. An error that
// wraps num.ErrPrecision may go away with more bits. A statistic that is undefined, or beyond a
// limit, is a *spec.Error.
package pgf
