package sample

import (
	"math"
	"slices"

	"github.com/qmoments/qmoments/internal/powersum"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

const (
	// reach is the largest |s| times the width of a group that one Taylor polynomial covers.
	reach = 8
	// guardBits cover the cancellation within a group, e^(2 reach), and that among many groups.
	guardBits = 40
	// fewValues are summed one by one, and manyValues are the most whose powers are taken at once.
	fewValues, manyValues = 4, 1024
	// cacheBytes bounds the memory of the groups.
	cacheBytes = 32 << 20
)

// span is the values from..to-1.
type span struct{ from, to int }

type groupKey struct {
	span
	p     num.Precision
	terms int
}

// group describes the values of a span by the sums of (x - origin)^k over its measurements.
// The origin is the least of them, so no sum cancels.
type group struct {
	origin num.Number
	sums   num.Vector
}

// Expand returns the Taylor series of the LST at a point. The range of the values is halved until
// exp(-sx) is a short polynomial on each part, which then enters by its power sums alone. Those are
// kept, so the cost of a point follows |s| times the range, and not the number of values.
func (s *Sample) Expand(at num.Number, order int) series.Series {
	if !at.IsFinite() {
		return series.Constant(at.Precision().NaN(), order)
	}
	p := at.Precision().Raised(guardBits)
	e := expansion{Sample: s, at: p.Round(at), modulus: math.Exp2(at.Log2() + 0.5), order: order, sum: p.Vector(order + 1)}
	e.add(span{0, s.Len()})
	return series.New(e.sum.Mul(exponential(p.Int(-1), order+1)).Scale(p.Ratio(1, s.total())).Round(at.Precision()))
}

// expansion collects the sums of x^k exp(-at x).
type expansion struct {
	*Sample
	at      num.Number
	modulus float64 // a bound of |at|
	order   int
	sum     num.Vector
	powers  num.Vector // (-at)^j/j!, once a group needs them
}

func (e *expansion) add(values span) {
	low, high := e.rough[values.from], e.rough[values.to-1]
	middle := e.middle(values)
	switch {
	case e.negligible(low, high):
	case values.to-values.from > fewValues && e.modulus*(high-low+high*0x1p-48) <= reach:
		e.addGroup(values)
	case values.to-values.from > fewValues:
		e.add(span{values.from, middle})
		e.add(span{middle, values.to})
	default:
		p := e.at.Precision()
		x, weights := e.round(p, values.from, values.to), e.frequencies(p, values.from, values.to)
		for i := range x.Len() {
			weights.Set(i, weights.At(i).Mul(x.At(i).Mul(e.at).Neg().Exp()))
		}
		e.sum = e.sum.Add(powersum.Of(x, weights, e.order+1))
	}
}

// negligible reports whether values from low to high add less to every sum than a rounding error of
// the term of the second value, which is positive.
func (e *expansion) negligible(low, high float64) bool {
	if e.Len() < 3 || low <= e.rough[1]*(1+0x1p-40) {
		return false
	}
	growth := math.Log(float64(e.total())) + float64(e.order)*(math.Log(high)-math.Log(e.rough[1]))
	return e.at.Re().Float64()*(low-e.rough[1])*0.99 > growth+float64(e.at.Precision().Bits())*math.Ln2
}

// middle splits at half the range, or at half the count where float64 cannot tell the ends apart.
func (s *Sample) middle(values span) int {
	rough := s.rough[values.from:values.to]
	i, _ := slices.BinarySearch(rough, (rough[0]+rough[len(rough)-1])/2)
	if i == 0 || i == len(rough) {
		i = len(rough) / 2
	}
	return values.from + i
}

func (e *expansion) addGroup(values span) {
	p := e.at.Precision()
	if e.powers.Len() == 0 {
		terms := 1
		for size := 0.0; !e.at.IsZero() && size > float64(guardBits/2-p.Bits()); terms++ {
			size += math.Log2(reach / float64(terms))
		}
		e.powers = exponential(e.at.Neg(), terms)
	}
	n := e.powers.Len()
	g := e.group(groupKey{values, p, (n + e.order + 15) / 16 * 16})
	local := p.Vector(e.order + 1)
	for k := range local.Len() {
		local.Set(k, g.sums.Slice(k, k+n).Dot(e.powers))
	}
	e.sum.AddScaled(g.origin.Mul(e.at).Neg().Exp(), translate(local, g.origin))
}

// group returns the power sums of a span; those of a long one come from its halves.
func (s *Sample) group(key groupKey) group {
	s.mu.Lock()
	g, known := s.groups[key]
	s.mu.Unlock()
	if known {
		return g
	}
	if key.to-key.from <= manyValues {
		x := s.round(key.p, key.from, key.to)
		g.origin = x.At(0)
		x.AddScaled(g.origin.Neg(), matrix.Ones(key.p, 1, x.Len()).Flat())
		g.sums = powersum.Of(x, s.frequencies(key.p, key.from, key.to), key.terms)
	} else {
		middle := s.middle(key.span)
		left, right := s.group(groupKey{span{key.from, middle}, key.p, key.terms}), s.group(groupKey{span{middle, key.to}, key.p, key.terms})
		g = group{left.origin, left.sums.Add(translate(right.sums, right.origin.Sub(left.origin)))}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	bytes := 256 + key.terms*(key.p.Bits()/8+8)
	if s.groupBytes += bytes; s.groups == nil || s.groupBytes > cacheBytes {
		s.groups, s.groupBytes = map[groupKey]group{}, bytes
	}
	s.groups[key] = g
	return g
}

// translate turns the sums of y^k into those of (y + by)^k, by the binomial theorem.
func translate(sums num.Vector, by num.Number) num.Vector {
	n, p := sums.Len(), sums.Precision()
	if n == 1 {
		return sums
	}
	inverses := exponential(p.Int(1), n)
	moved := sums.Mul(inverses).Convolve(exponential(by, n), n)
	for k := range n {
		moved.Set(k, moved.At(k).Quo(inverses.At(k)))
	}
	return moved
}

// exponential returns x^k/k! for k < terms.
func exponential(x num.Number, terms int) num.Vector {
	return series.Variable(x.Precision().Int(0), terms-1).Scale(x).Exp().Coefs()
}
