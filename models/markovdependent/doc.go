// Package markovdependent solves the queue of Adan and Kulkarni (2003), in which one Markov chain
// governs both the interarrival and the service times. A customer of type k comes after an
// exponential time of rate λ_k and has a general service time.
//
// It is the marked queue with D0 = -Λ and, for type k, row k of ΛP; its phase is the type of the
// next arrival. Importing the package registers the kind "markov-dependent".
// docs/kinds/markov-dependent.md maps the paper's equations to measures.
package markovdependent
