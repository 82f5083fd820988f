package lst

import (
	"cmp"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
)

func init() {
	registerFamily("sum", "independent times, one after another", []string{"of"}, func(f *law.Fields) (Distribution, error) {
		return Sum(law.Field(f, "of", readDistributions)...)
	})
}

// Sum returns the sum of independent times.
func Sum(parts ...Distribution) (Distribution, error) { return sumNamed("sum", parts) }

// Shift returns the time d + by.
func Shift(d Distribution, by num.Exact) (Distribution, error) {
	if err := cmp.Or(law.Check("", d), law.NotNegative("shift", by)); err != nil {
		return nil, err
	}
	if by.IsZero() {
		return d, nil
	}
	return shiftNamed("shifted "+law.Name(d), d, by)
}

func shiftNamed(name string, d Distribution, by num.Exact) (Distribution, error) {
	delay, err := Deterministic(by)
	if err != nil {
		return nil, err
	}
	return sumNamed(name, []Distribution{d, delay})
}

func sumNamed(name string, parts []Distribution) (Distribution, error) {
	c, err := law.Add(parts)
	if err != nil {
		return nil, err
	}
	c.Name = name
	c.Atom = func(p num.Precision) num.Number {
		if c.Min.Sign() > 0 {
			return p.Int(0)
		}
		atom := p.Int(1)
		for _, part := range c.Of {
			atom = atom.Mul(law.AtomAtZero(part, p))
		}
		return atom
	}
	c.Delays = func() []law.Delayed {
		terms := law.Delays(c.Of[0])
		for _, part := range c.Of[1:] {
			terms = law.MultiplyDelays(terms, law.Delays(part))
		}
		return terms
	}
	c.Phases = totalPhases(c.Of)
	c.PhaseType = func() ([]num.Exact, [][]num.Exact) { return inSeries(sideBySide(c.Of)) }
	return law.NewTime(c.Traits, c.Transform(Distribution.LST)), nil
}

// inSeries leads the exits of each block of s into the next.
func inSeries(alphas, s [][]num.Exact) ([]num.Exact, [][]num.Exact) {
	start := 0
	for k, alpha := range alphas[:len(alphas)-1] {
		next := start + len(alpha)
		for _, row := range s[start:next] {
			exit := chain.Sum(row).Neg()
			for j, chance := range alphas[k+1] {
				row[next+j] = exit.Mul(chance)
			}
		}
		start = next
	}
	alpha := make([]num.Exact, len(s))
	copy(alpha, alphas[0])
	return alpha, s
}
