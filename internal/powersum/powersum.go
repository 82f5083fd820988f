// Package powersum computes the moments of weighted points.
package powersum

import (
	"math"

	"github.com/qmoments/qmoments/num"
)

// Of returns the sums of weights times x^k for k < terms. With x^k as a baby step times a giant
// step, each is a dot product, and only about 2 sqrt(terms) vectors are multiplied.
func Of(x, weights num.Vector, terms int) num.Vector {
	steps := int(math.Ceil(math.Sqrt(float64(terms))))
	if !weights.IsReal() {
		steps *= 2 // the baby steps are real, and so cheaper
	}
	powers, sums := []num.Vector{x}, x.Precision().Vector(terms) // powers[j] is x^(j+1)
	for len(powers) < min(steps, terms-1) {
		powers = append(powers, powers[len(powers)-1].Mul(x))
	}
	sums.Set(0, weights.Sum())
	for k := range terms - 1 {
		if k > 0 && k%steps == 0 {
			weights = weights.Mul(powers[steps-1])
		}
		sums.Set(k+1, weights.Dot(powers[k%steps]))
	}
	return sums
}

// Terms returns weights times x^k.
func Terms(x, weights num.Vector, k int) num.Vector {
	for ; k > 0; k /= 2 {
		if k%2 == 1 {
			weights = weights.Mul(x)
		}
		x = x.Mul(x)
	}
	return weights
}
