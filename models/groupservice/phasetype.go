package groupservice

import (
	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// A phaseType is a representation (β, S), with S⁰ = -S e, in which every phase can occur. Other
// phases would add eigenvalues to R that say nothing of the queue.
type phaseType struct {
	start, exit []num.Exact
	rates       [][]num.Exact
}

func phaseTypeOf(key string, time lst.Distribution) (t phaseType, err error) {
	if err := law.Check(key, time); err != nil {
		return t, err
	}
	if n := law.Phases(time); n > limits.Types {
		return t, spec.Invalid(key, "%d phases are beyond the limit of %d", n, limits.Types)
	}
	var ok bool
	if t.start, t.rates, ok = law.PhaseType(time); !ok {
		return t, spec.Invalid(key, "this %s distribution is not phase-type, as group-service needs; use exponential, erlang, "+
			"hyperexponential, phase-type, or sums and mixtures of them, with no shift and no atom at 0", law.Name(time))
	}
	for _, row := range t.rates {
		t.exit = append(t.exit, chain.Sum(row).Neg())
	}
	return t, nil
}
