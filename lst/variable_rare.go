package lst

import (
	"github.com/qmoments/qmoments/internal/invert"
	"github.com/qmoments/qmoments/num"
)

// WithPositivePart gives P(X > 0), and X given that X > 0. Tails and densities then keep their
// digits where that chance is far below the precision, as it is for a wait in very light traffic.
func WithPositivePart(chance num.Number, positive *Variable) Option {
	return func(v *Variable) {
		v.inverse = invert.Rare{Inverse: v.inverse, Chance: chance, Positive: positive.inverse}
	}
}
