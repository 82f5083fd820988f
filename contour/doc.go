// Package contour counts and locates the zeros of an analytic function, or of the determinant of
// an analytic matrix, in a disc or a rectangle, with their multiplicities and to any precision.
//
// The function takes and returns a series, and must compute at the precision of its argument:
// that is low while zeros are counted, and up to m times the one asked for at an m-fold zero.
//
// # Method
//
//  1. Count. The integral of f'/f around a region counts its zeros. It is taken in steps, each
//     from a Taylor series that sets the length of the step and must predict the next value.
//  2. Divide. A cell with several zeros is halved, or shrunk around them if they are a cluster.
//  3. Refine. Newton's method finds a simple zero of f, or the center of m zeros as a zero of the
//     derivative of order m - 1.
//  4. Audit. A second integral around the region, accurate to most of the precision, must equal a
//     sum over the zeros found. It exposes a pole that cancels a zero in the count.
//
// This is a check and not a proof: a pole that is nearer to a zero than the audit resolves, about
// 1e-50 of the region at most, goes unseen together with that zero.
package contour
