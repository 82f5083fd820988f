package pgf

import (
	"cmp"
	"context"
	"math/rand/v2"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// Mixture returns the count that follows parts[i] with probability weights[i].
func Mixture(weights []num.Exact, parts []Distribution) (Distribution, error) {
	c, err := law.Mix(weights, parts)
	if err != nil {
		return nil, err
	}
	return combinedCount(c.Traits, c.Transform(Distribution.PGF)), nil
}

// Sum returns the sum of independent counts.
func Sum(parts ...Distribution) (Distribution, error) { return sumNamed("sum", parts) }

// Shift returns the count d + by.
func Shift(d Distribution, by int) (Distribution, error) {
	if err := cmp.Or(law.Check("", d), law.Integer("shift", by, 0)); err != nil {
		return nil, err
	}
	if by == 0 {
		return d, nil
	}
	extra, err := Fixed(by)
	if err != nil {
		return nil, err
	}
	return sumNamed("shifted "+law.Name(d), []Distribution{d, extra})
}

func sumNamed(name string, parts []Distribution) (Distribution, error) {
	c, err := law.Add(parts)
	if err != nil {
		return nil, err
	}
	c.Name = name
	c.Fraction = func(p num.Precision) (numerator, denominator num.Vector) {
		numerator, denominator = num.VectorOf(p.Int(1)), num.VectorOf(p.Int(1))
		for _, part := range c.Of {
			above, below, _ := law.Fraction(part, p)
			numerator = numerator.Convolve(above, numerator.Len()+above.Len()-1)
			denominator = denominator.Convolve(below, denominator.Len()+below.Len()-1)
		}
		return numerator, denominator
	}
	for _, part := range c.Of {
		t := law.Of(part)
		if c.Degree = min(c.Degree+t.Degree, law.MaxInteger); t.Fraction == nil {
			c.Fraction = nil
		}
	}
	return law.NewCount(c.Traits, c.Transform(Distribution.PGF)), nil
}

// combinedCount returns a count whose PGF is known as a fraction only if it is a polynomial.
func combinedCount(t law.Traits, transform law.Transform) Distribution {
	least, _ := t.Min.Int()
	if greatest, fits := t.Max.Int(); t.Bounded && fits {
		return boundedCount(t, least, greatest, transform)
	}
	return law.NewCount(t, transform)
}

// Compound returns the sum of a random number of independent terms.
func Compound(number, term Distribution) (Distribution, error) {
	t := law.Describe("compound")
	parts, err := law.Include(&t, "", number, term)
	if err != nil {
		return nil, err
	}
	n, x := parts[0], parts[1]
	if n.Bounded && n.Max.IsZero() || x.Bounded && x.Max.IsZero() {
		return Fixed(0)
	}
	t.Mean, t.InfiniteMean = n.Mean.Mul(x.Mean), n.InfiniteMean || x.InfiniteMean
	t.Min, t.Max, t.Bounded = n.Min.Mul(x.Min), n.Max.Mul(x.Max), n.Bounded && x.Bounded
	t.Edge = compoundRadius(n.Edge, term)
	t.Sampler = compoundSampler(number, term)
	return combinedCount(t, func(z series.Series) series.Series { return number.PGF(term.PGF(z)) }), nil
}

// Arrivals returns the number of customers who arrive during a time, such as an lst.Distribution,
// when batches come as a Poisson process of the given rate. With a nil batch they come singly.
func Arrivals(time interface {
	LST(s series.Series) series.Series
}, rate num.Exact, batch Distribution) (Distribution, error) {
	t := law.Describe("arrivals", rate)
	parts, err := law.Include(&t, "time", time)
	if err = cmp.Or(err, law.NotNegative("rate", rate)); err != nil {
		return nil, err
	}
	span := parts[0]
	if rate.IsZero() || span.Bounded && span.Max.IsZero() {
		return Fixed(0)
	}
	t.Mean, t.InfiniteMean, t.LooseMin = span.Mean.Mul(rate), span.InfiniteMean, false
	if span.Edge != nil {
		t.Edge = func(p num.Precision) num.Number { return span.Edge(p).Quo(rate.At(p)).AddInt(1) }
	}
	t.Sampler = func() (law.Draw, error) {
		draw, err := law.Sampler(time)
		intensity := rate.Float64()
		return func(r *rand.Rand) float64 { return poissonDraw(r, intensity*draw(r)) }, err
	}
	slope := law.Rounded(rate.Neg())
	batches := law.NewCount(t, func(z series.Series) series.Series {
		p := z.Precision()
		return time.LST(z.Plus(p.Int(-1)).Scale(slope(p)))
	})
	if batch == nil {
		return batches, nil
	}
	return Compound(batches, batch)
}

// compoundRadius returns the z at which the PGF of a term reaches the outer radius or its own.
func compoundRadius(outer func(num.Precision) num.Number, term Distribution) func(num.Precision) num.Number {
	inner := law.Of(term).Edge
	if outer == nil || inner == nil {
		return nil
	}
	return law.Cached(func(p num.Precision) num.Number {
		level, limit := outer(p), inner(p)
		if level.IsInf() || limit.AddInt(-1).IsZero() {
			return limit
		}
		if level.AddInt(-1).IsZero() {
			return level
		}
		excess, err := chain.Crossing(context.Background(), func(t num.Number) (num.Number, error) {
			return term.PGF(series.Constant(t.AddInt(1), 0)).Value().Sub(level), nil
		}, level.AddInt(-1), limit.AddInt(-1))
		if err != nil {
			return p.NaN()
		}
		return excess.AddInt(1)
	})
}

func compoundSampler(number, term Distribution) func() (law.Draw, error) {
	return func() (law.Draw, error) {
		count, err := law.Sampler(number)
		draw, termErr := law.Sampler(term)
		return func(r *rand.Rand) (sum float64) {
			for range int(count(r)) {
				sum += draw(r)
			}
			return sum
		}, cmp.Or(err, termErr)
	}
}
