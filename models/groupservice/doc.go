// Package groupservice is the queue of Chakravarthy (2022), the kind "group-service": customers
// arrive by a Markovian arrival process, and a free server takes up to b of them at once, for a
// phase-type time that depends on the size of the group. Nobody joins a service under way.
//
// The number waiting is matrix-geometric. Of its rate matrix R only the narrow product
// R^(b+1) (S⁰ ⊗ I) is unknown, and Newton's method finds it with the root at 1 shifted away, so
// that the cost does not depend on the load and is small even for large b. Equation numbers in
// the comments are those of the paper.
package groupservice
