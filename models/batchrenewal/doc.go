// Package batchrenewal is the queue GI^ν/M/1 of Soloviev and Sobolev, "One server queue with bulk
// arrivals": batches of bounded size arrive in a renewal process at one exponential server.
// Importing the package registers the kind batch-renewal.
//
// With batches of at most m, size PGF B, interarrival LST F and service rate μ, the equation
// B(1/z) F(μ - μz) = 1 has m zeros λ_i inside the unit circle. The number that a batch finds has
// the PGF Π (1 - λ_i)/(1 - λ_i z), and the other stationary measures follow from that.
package batchrenewal
