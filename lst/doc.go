// Package lst describes random times by their Laplace-Stieltjes transforms, E exp(-sX).
//
// A [Distribution] is a transform written as a function of a power series. That one function gives
// values, derivatives and compositions, at any precision. The constructors, such as [Exponential]
// and [Mixture], take exact parameters; [Register] adds a family to those that model files know.
//
// A [Variable] is a transform at one precision, with its statistics: moments of any order from the
// series at 0, and probabilities, densities and quantiles by inversion. A queue supplies only the
// transform, through [NewVariable] or [Composed].
//
// Each statistic is a num.Estimate: the result of one run, whose digits are not yet confirmed. Its
// discretisation follows the precision, so a run with more bits is a check on one with fewer.
// Package models makes those runs; models.Time does so for a single Distribution. An error that
// wraps num.ErrPrecision may go away with more bits. A statistic that is undefined, or beyond a
// limit, is a *spec.Error.
package lst
