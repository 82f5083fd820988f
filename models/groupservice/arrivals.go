package groupservice

import (
	"slices"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// arrivals is a Markovian arrival process, with D = D0 + D1 and D1 = trigger restart.
type arrivals struct {
	d0, d1, generator [][]num.Exact
	trigger, restart  [][]num.Exact
	// rates is D1 e.
	rates []num.Exact
}

func newArrivals(c Config) (a arrivals, notes []string, err error) {
	d0, d1 := c.D0, c.D1
	if c.Interarrival != nil {
		if d0 != nil || d1 != nil {
			return a, nil, spec.Invalid("arrivals", "there are both matrices and a distribution; give one or the other")
		}
		time, err := phaseTypeOf("arrivals", c.Interarrival)
		if err != nil {
			return a, nil, err
		}
		d0, d1, notes = time.rates, outer(time.exit, time.start), law.Notes(c.Interarrival)
	}
	var repairs []string
	a.d0, a.generator, repairs, err = chain.Generator("arrivals.D0", d0, []chain.Rates{{Key: "arrivals.D1", Matrix: d1}})
	if err != nil {
		return a, nil, err
	}
	a.d1 = chain.Clone(d1)
	a.factor()
	return a, slices.Concat(notes, repairs), nil
}

func outer(column, row []num.Exact) [][]num.Exact {
	product := make([][]num.Exact, len(column))
	for i, x := range column {
		product[i] = scaled(row, x)
	}
	return product
}

func scaled(row []num.Exact, factor num.Exact) []num.Exact {
	product := make([]num.Exact, len(row))
	for j, x := range row {
		product[j] = x.Mul(factor)
	}
	return product
}

// factor finds the distinct distributions of the phase after an arrival.
func (a *arrivals) factor() {
	same := func(x, y num.Exact) bool { return x.Cmp(y) == 0 }
	class := make([]int, len(a.d1))
	for i, row := range a.d1 {
		rate := chain.Sum(row)
		if a.rates = append(a.rates, rate); rate.IsZero() {
			continue
		}
		restart := scaled(row, num.Int(1).Quo(rate))
		class[i] = slices.IndexFunc(a.restart, func(known []num.Exact) bool { return slices.EqualFunc(known, restart, same) })
		if class[i] < 0 {
			class[i], a.restart = len(a.restart), append(a.restart, restart)
		}
	}
	for i, rate := range a.rates {
		row := make([]num.Exact, len(a.restart))
		row[class[i]] = rate
		a.trigger = append(a.trigger, row)
	}
}

// rate is λ = δ D1 e.
func (a arrivals) rate() num.Exact { return chain.Mean(a.generator, a.rates) }
