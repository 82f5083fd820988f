// Package invert finds the distribution of a time or a count from its transform.
//
// Both are seen as a function E exp(-sX) on the s-plane. A probability is an integral of that
// function along a vertical line, taken by the midpoint rule:
//
//   - The line passes just right of the saddle point, where the integrand is no larger than the
//     answer. So far tails keep their relative accuracy, at a cost that does not depend on x.
//   - The sum is cut off by a smooth window, which generalises Euler summation.
//   - A cut-off sum is blind to singularities higher up the plane, and would converge to a wrong
//     value. So the line is scanned above the cut, and the sum is extended over what is found.
//   - Delays put kinks in a distribution, at which no such sum converges quickly. There the
//     transform is expanded in powers of its delays, and each smooth term is inverted by itself.
//
// Sizes and errors are carried as base-2 logarithms in float64, whatever the precision.
package invert
