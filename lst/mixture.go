package lst

import (
	"slices"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

func init() {
	registerFamily("mixture", "one of several distributions, chosen with the weights", []string{"weights", "of"}, func(f *law.Fields) (Distribution, error) {
		return Mixture(f.Numbers("weights"), law.Field(f, "of", readDistributions))
	})
}

func readDistributions(n spec.Node) ([]Distribution, error) {
	items, err := n.List()
	parts := make([]Distribution, len(items))
	for i := 0; i < len(items) && err == nil; i++ {
		parts[i], err = Read(items[i])
	}
	return parts, err
}

// Mixture returns the time that follows parts[i] with probability weights[i].
func Mixture(weights []num.Exact, parts []Distribution) (Distribution, error) {
	return mixtureNamed("mixture", weights, parts)
}

func mixtureNamed(name string, weights []num.Exact, parts []Distribution) (Distribution, error) {
	c, err := law.Mix(weights, parts)
	if err != nil {
		return nil, err
	}
	c.Name = name
	c.Atom = func(p num.Precision) num.Number {
		atom := p.Int(0)
		for i, part := range c.Of {
			atom = atom.Add(c.Weights[i].At(p).Mul(law.AtomAtZero(part, p)))
		}
		return atom
	}
	c.Delays = func() []law.Delayed {
		var terms []law.Delayed
		for i, part := range c.Of {
			weighted := law.MultiplyDelays(law.Delays(part), []law.Delayed{{Factor: law.Level(c.Weights[i])}})
			if weighted == nil {
				return nil
			}
			terms = append(terms, weighted...)
		}
		return law.MergeDelays(terms)
	}
	c.Phases = totalPhases(c.Of)
	c.PhaseType = func() ([]num.Exact, [][]num.Exact) {
		alphas, s := sideBySide(c.Of)
		for i, alpha := range alphas {
			for j := range alpha {
				alpha[j] = alpha[j].Mul(c.Weights[i])
			}
		}
		return slices.Concat(alphas...), s
	}
	return law.NewTime(c.Traits, c.Transform(Distribution.LST)), nil
}

// totalPhases is 0 unless every part is phase-type.
func totalPhases(parts []Distribution) int {
	total := 0
	for _, part := range parts {
		if law.Phases(part) == 0 {
			return 0
		}
		total = min(total+law.Phases(part), law.MaxInteger)
	}
	return total
}

// sideBySide returns the initial vectors of phase-type parts, and their matrices along one diagonal.
func sideBySide(parts []Distribution) (alphas [][]num.Exact, s [][]num.Exact) {
	s = zeroRates(totalPhases(parts))
	offset := 0
	for _, part := range parts {
		alpha, block, _ := law.PhaseType(part)
		for i, row := range block {
			copy(s[offset+i][offset:], row)
		}
		alphas, offset = append(alphas, alpha), offset+len(alpha)
	}
	return alphas, s
}

func zeroRates(phases int) [][]num.Exact {
	s := make([][]num.Exact, phases)
	for i := range s {
		s[i] = make([]num.Exact, phases)
	}
	return s
}
