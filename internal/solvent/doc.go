// Package solvent finds the zeros of a queue's kernel as a group.
//
// The kernel K(z) is an N x N matrix function whose determinant has exactly N zeros in a closed
// region. Its solvent is the matrix X with K(z) = U(z)(zI - X), where U is regular in the region:
// G for zI - A(z) on the unit disc, and -Q for sI + D(s) on the right half plane. X exists and is
// well conditioned even where the zeros coincide, are defective or lie at the origin.
//
// A solve has four stages, of which only the last has to be trusted:
//
//  1. Contour moments of the kernel's inverse give a rough X (Beyn, 2012): filter.go.
//  2. Newton's method on X improves it until its eigenvalues fall into simple ones and tight
//     clusters: search.go, frame.go and cluster.go. From the centre of the region the same
//     iteration converges monotonically (Latouche, 1994), which is the fallback.
//  3. Each zero or cluster is refined on its own as an invariant pair (Kressner, 2009), with
//     residuals at the working precision and factorisations at a low one: jacobian.go, refine.go.
//  4. The pairs must have converged, lie in the region and span the whole space. As there are
//     only N zeros, none can then be missing or counted twice: certify.go.
//
// Stages 1 and 2 run in float64, and again with more bits if the result fails. Sizes called
// errors, gaps, depths or conditions are float64 logarithms to base 2 throughout.
package solvent
