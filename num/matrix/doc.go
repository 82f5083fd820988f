// Package matrix is dense linear algebra, real and complex, at any precision of package num, whose conventions it
// follows.
//
// Indices count from 0. Shapes that do not fit are a mistake of the program and cause a panic. Values never do: a
// singular matrix, or an iteration that does not converge, gives an error that wraps num.ErrPrecision.
package matrix
