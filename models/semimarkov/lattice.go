package semimarkov

import (
	"math/big"
	"slices"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// serviceValues lists the values that service times take, if those are all atoms.
func (m *Model) serviceValues() (values []num.Exact, atomic bool) {
	probe := series.Variable(num.Bits(64).Int(1), 1)
	for _, service := range m.services {
		terms := law.Delays(service)
		if terms == nil {
			return nil, false
		}
		for _, term := range terms {
			if term.Factor(probe).Degree() != 0 {
				return nil, false
			}
			values = append(values, term.Delay)
		}
	}
	return values, true
}

// constantService reports whether all service times are one number.
func (m *Model) constantService() bool {
	values, atomic := m.serviceValues()
	return atomic && !slices.ContainsFunc(values, func(v num.Exact) bool { return v.Cmp(values[0]) != 0 })
}

// latticeStep returns the largest step of which all service times are multiples, unless that is too
// fine to count in. Some service time must be positive.
func (m *Model) latticeStep() (num.Exact, bool) {
	const mostSteps = 1 << 10
	values, atomic := m.serviceValues()
	if !atomic {
		return num.Exact{}, false
	}
	longest, steps := slices.MaxFunc(values, num.Exact.Cmp), big.NewInt(1)
	for _, value := range values {
		if value.Cmp(longest) == 0 {
			continue
		}
		share, ok := value.Quo(longest).Rat()
		if !ok {
			return num.Exact{}, false
		}
		common := new(big.Int).GCD(nil, nil, steps, share.Denom())
		if steps.Mul(steps, common.Quo(share.Denom(), common)); steps.Cmp(big.NewInt(mostSteps)) > 0 {
			return num.Exact{}, false
		}
	}
	return longest.Quo(num.Int(int(steps.Int64()))), true
}

// shortestService is a lower bound on the service times of type k.
func (m *Model) shortestService(k int) num.Exact {
	var bounds []num.Exact
	for _, d := range m.links.laws(k) {
		least, _, _ := law.Bounds(m.services[d])
		bounds = append(bounds, least)
	}
	return slices.MinFunc(bounds, num.Exact.Cmp)
}

// kinks tells the inversion of a period's transform the service times, and warns of those with delays.
func (m *Model) kinks() []lst.Option {
	options := []lst.Option{lst.WithInputs(m.services...)}
	for _, service := range m.services {
		if _, _, bounded := law.Bounds(service); law.HasDelays(service) && (bounded || law.Delays(service) != nil) {
			return append(options, lst.WithKinks("the "+law.Name(service)+" service time puts kinks or atoms in the distribution of a busy period"))
		}
	}
	return options
}
