package law

import (
	"math/rand/v2"
	"slices"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// Combination is a mixture or a sum of times or of counts, with the traits that both have.
type Combination[D any] struct {
	Traits
	Of      []D
	Weights []num.Exact // of a mixture; all are positive
}

// Mix returns the mixture of the parts, without those of weight 0.
func Mix[D any](weights []num.Exact, parts []D) (*Combination[D], error) {
	if len(parts) == 0 {
		return nil, spec.Invalid("of", "the list is empty; give at least one distribution")
	}
	if len(weights) != len(parts) {
		return nil, spec.Invalid("weights", "there are %d weights for %d distributions; give one for each", len(weights), len(parts))
	}
	weights, notes, err := chain.Probabilities("weights", weights)
	if err != nil {
		return nil, err
	}
	c := &Combination[D]{Traits: Describe("mixture", weights...)}
	for i, weight := range weights {
		if !weight.IsZero() {
			c.Of, c.Weights = append(c.Of, parts[i]), append(c.Weights, weight)
		}
	}
	c.Notes = notes
	traits, err := c.include()
	if err != nil {
		return nil, err
	}
	c.Min = traits[0].Min
	for i, part := range traits {
		c.Mean = c.Mean.Add(c.Weights[i].Mul(part.Mean))
		c.Min = slices.MinFunc([]num.Exact{c.Min, part.Min}, num.Exact.Cmp)
		c.Max = slices.MaxFunc([]num.Exact{c.Max, part.Max}, num.Exact.Cmp)
	}
	c.sampleBy(func(draws []Draw) Draw {
		choose := Chooser(c.Weights)
		return func(r *rand.Rand) float64 { return draws[choose(r)](r) }
	})
	return c, nil
}

// Add returns the sum of the independent parts.
func Add[D any](parts []D) (*Combination[D], error) {
	if len(parts) == 0 {
		return nil, spec.Invalid("of", "the list is empty; give at least one distribution")
	}
	c := &Combination[D]{Traits: Describe("sum"), Of: slices.Clone(parts)}
	traits, err := c.include()
	if err != nil {
		return nil, err
	}
	for _, part := range traits {
		c.Mean, c.Min, c.Max = c.Mean.Add(part.Mean), c.Min.Add(part.Min), c.Max.Add(part.Max)
	}
	c.sampleBy(func(draws []Draw) Draw {
		return func(r *rand.Rand) (sum float64) {
			for _, draw := range draws {
				sum += draw(r)
			}
			return sum
		}
	})
	return c, nil
}

// include sets the traits that mixtures and sums inherit in the same way.
func (c *Combination[D]) include() ([]Traits, error) {
	traits, err := Include(&c.Traits, "of", c.Of...)
	c.Bounded = !slices.ContainsFunc(traits, func(t Traits) bool { return !t.Bounded })
	c.InfiniteMean = slices.ContainsFunc(traits, func(t Traits) bool { return t.InfiniteMean })
	if !slices.ContainsFunc(traits, func(t Traits) bool { return t.Edge == nil }) {
		c.Edge = func(p num.Precision) num.Number {
			nearest := p.Inf()
			for _, part := range traits {
				if edge := part.Edge(p); !edge.IsInf() && (!edge.IsFinite() || edge.Cmp(nearest) < 0) {
					nearest = edge
				}
			}
			return nearest
		}
	}
	c.Fence = func(p num.Precision) num.Number {
		nearest := p.Inf()
		for _, part := range c.Of {
			if fence := Fence(part, p); fence.Cmp(nearest) < 0 {
				nearest = fence
			}
		}
		return nearest
	}
	return traits, err
}

func (c *Combination[D]) sampleBy(combine func([]Draw) Draw) {
	c.Sampler = func() (Draw, error) {
		draws := make([]Draw, len(c.Of))
		for i, part := range c.Of {
			var err error
			if draws[i], err = Sampler(part); err != nil {
				return nil, err
			}
		}
		return combine(draws), nil
	}
}

// Transform returns the weighted sum or the product of the parts' transforms, which of evaluates.
func (c *Combination[D]) Transform(of func(D, series.Series) series.Series) Transform {
	if c.Weights == nil {
		return func(x series.Series) series.Series {
			product := of(c.Of[0], x)
			for _, part := range c.Of[1:] {
				product = product.Mul(of(part, x))
			}
			return product
		}
	}
	rounded := RoundedAll(c.Weights)
	return func(x series.Series) series.Series {
		weights := rounded(x.Precision())
		sum := of(c.Of[0], x).Scale(weights.At(0))
		for i, part := range c.Of[1:] {
			sum = sum.Add(of(part, x).Scale(weights.At(i + 1)))
		}
		return sum
	}
}

// Chooser returns a function that draws an index with a chance in proportion to its weight.
func Chooser(weights []num.Exact) func(*rand.Rand) int {
	var indices []int
	var cumulative []float64
	total := 0.0
	for i, weight := range weights {
		if !weight.IsZero() {
			total += weight.Float64()
			indices, cumulative = append(indices, i), append(cumulative, total)
		}
	}
	if len(indices) == 1 {
		return func(*rand.Rand) int { return indices[0] }
	}
	return func(r *rand.Rand) int {
		i, _ := slices.BinarySearch(cumulative[:len(cumulative)-1], r.Float64()*total)
		return indices[i]
	}
}
