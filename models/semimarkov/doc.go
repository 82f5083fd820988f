// Package semimarkov solves the M^X/SM/1 queue of Abhishek, Boon, Boxma and Núñez-Queija (2017),
// and its one-type case M^X/G/1. It registers the kinds "semi-markov" and "mg1".
//
// Batches arrive in a Poisson stream and are served one customer at a time, in order of arrival.
// The types of successive customers form a Markov chain, and a service time may depend on the
// customer's type and on that of the next. The general model of the paper's Section 2.2 gives the
// number of arrivals per service instead; it has no clock, and so only the measures that count
// customers at departures.
//
// Build a model with [New] or [MG1], and pass it to [models.Solve].
package semimarkov

// The comments of this package use the paper's equation numbers and these symbols:
//
//	λ, B(z)  the rate of batches, and the PGF of their size
//	P, π     the transition matrix of the types, and its stationary vector
//	S(s)     P_ij times the LST of a service of type i that is followed by type j
//	A(z)     P_ij times the PGF of the arrivals during such a service
//	ρ        the load
//	G, g     the matrix with G = Σ A_k G^k, and its stationary vector
//	e        a column of ones; all other vectors are rows
