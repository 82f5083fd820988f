package pgf

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

func init() {
	registerFamily("table", "values with their probabilities, as in {1: 0.4, 3: 0.6}", []string{"pmf"}, func(f *law.Fields) (Distribution, error) {
		return Table(law.Field(f, "pmf", readTable))
	})
}

func readTable(n spec.Node) (map[int]num.Exact, error) {
	if n.IsList() {
		return nil, n.Errorf("a list does not say whether it starts at 0 or at 1; give a map of values to probabilities, such as {1: 0.4, 3: 0.6}")
	}
	keys, values, err := n.Entries()
	if err != nil {
		return nil, err
	}
	pmf := make(map[int]num.Exact, len(keys))
	for i, key := range keys {
		value, err := key.Int()
		if err != nil {
			return nil, err
		}
		if _, twice := pmf[value]; twice {
			return nil, key.Errorf("duplicate key: the value %d is given twice; keep one", value)
		}
		if pmf[value], err = values[i].Number(); err != nil {
			return nil, err
		}
	}
	return pmf, nil
}

// Table returns the count that takes the value n with probability pmf[n].
func Table(pmf map[int]num.Exact) (Distribution, error) {
	if len(pmf) > limits.Table {
		return nil, spec.Invalid("pmf", "%d values are beyond the limit of %d", len(pmf), limits.Table)
	}
	var values []int
	var chances, parameters []num.Exact
	for _, n := range slices.Sorted(maps.Keys(pmf)) {
		key := "pmf." + strconv.Itoa(n)
		if err := cmp.Or(law.Integer(key, n, 0), law.NotNegative(key, pmf[n])); err != nil {
			return nil, err
		}
		if !pmf[n].IsZero() {
			values, chances, parameters = append(values, n), append(chances, pmf[n]), append(parameters, num.Int(n), pmf[n])
		}
	}
	chances, notes, err := chain.Probabilities("pmf", chances)
	if err != nil {
		return nil, err
	}
	t := law.Describe("table", parameters...)
	t.Notes = notes
	for i, n := range values {
		t.Mean = t.Mean.Add(chances[i].Mul(num.Int(n)))
	}
	t.Sampler = func() (law.Draw, error) {
		choose := law.Chooser(chances)
		return func(r *rand.Rand) float64 { return float64(values[choose(r)]) }, nil
	}
	return boundedCount(t, values[0], values[len(values)-1], tablePolynomial(values, chances)), nil
}

// tablePolynomial returns the sum of chances[i] z^values[i], term by term if the values are sparse.
func tablePolynomial(values []int, chances []num.Exact) law.Transform {
	if greatest := values[len(values)-1]; greatest <= 32*len(values) {
		dense := make([]num.Exact, greatest+1)
		for i, n := range values {
			dense[n] = chances[i]
		}
		coefs := law.RoundedAll(dense)
		return func(z series.Series) series.Series { return series.Polynomial(coefs(z.Precision()), z) }
	}
	rounded := law.RoundedAll(chances)
	return func(z series.Series) series.Series {
		coefs, sum := rounded(z.Precision()), z.Constant(z.Precision().Int(0))
		for i, n := range values {
			sum = sum.Add(z.PowInt(n).Scale(coefs.At(i)))
		}
		return sum
	}
}
