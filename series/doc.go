// Package series is arithmetic on truncated power series, scalar and matrix, real and complex,
// at any precision of package num.
//
// A [Series] holds the Taylor coefficients c_0..c_n of a function in a small variable u. Evaluate
// a function on Variable(x, n), which is x + u, and the result is its Taylor series at x.
//
// # Conventions
//
//   - Series are immutable and may be shared between goroutines.
//   - A series holds only the coefficients that are known. A result has the least order of its
//     operands, and a division that cancels k leading zeros is k orders shorter. [Taylor] asks a
//     function for as many terms as it takes to make up for that.
//   - Only exact zeros cancel. Where rounding may leave a residue in place of a zero, drop the
//     terms that are known to vanish with [Series.ShiftDown].
//   - Results have the precision of the receiver. Real series stay exactly real. Logarithms and
//     powers take the principal branch at the constant term.
//   - Errors stick: an operation at a pole or a branch point returns a failed series, so does every
//     operation on that one, and [Series.Err] is checked once at the end.
//
// # Cost
//
// Products, quotients and elementary functions of order n take O(n²) operations, or O(nd) when
// the argument is a polynomial of degree d. Composition and reversion take O(n^2.5). A series of
// order 0 costs little more than a number.
package series
