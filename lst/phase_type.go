package lst

import (
	"slices"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/internal/phasetype"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

func init() {
	registerFamily("phase-type", "the time until a Markov chain is absorbed; rescaled to the mean if one is given", []string{"alpha", "S", "mean"}, func(f *law.Fields) (Distribution, error) {
		ph, err := phasetype.New(f.Numbers("alpha"), law.Field(f, "S", spec.Node.Matrix))
		if err != nil {
			return nil, err
		}
		if f.Has("mean") {
			ph = ph.Faster(speedUp(f, fromPhases(ph)))
		}
		return fromPhases(ph), nil
	})
}

// PhaseType returns the time until a Markov chain is absorbed. It starts in phase i with
// probability alpha[i], and s holds the rates among the phases.
func PhaseType(alpha []num.Exact, s [][]num.Exact) (Distribution, error) {
	ph, err := phasetype.New(alpha, s)
	if err != nil {
		return nil, err
	}
	return fromPhases(ph), nil
}

func fromPhases(ph *phasetype.Chain) Distribution {
	transform := law.ByTaylor(ph.Expansion())
	t := law.Describe("phase-type", slices.Concat(ph.Alpha, slices.Concat(ph.S...))...)
	t.Notes, t.Mean, t.Edge, t.Atom = ph.Notes, ph.Mean, law.Cached(ph.Decay), law.Zero
	t.Delays, t.Phases = law.OneDelay(num.Exact{}, transform), len(ph.Alpha)
	t.PhaseType = func() ([]num.Exact, [][]num.Exact) { return slices.Clone(ph.Alpha), chain.Clone(ph.S) }
	t.Sampler = func() (law.Draw, error) { return ph.Draw(), nil }
	return law.NewTime(t, transform)
}
