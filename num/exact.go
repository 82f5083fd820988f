package num

import (
	"math"
	"math/big"
)

// An Exact is a real number that belongs to no precision: a fraction, or a rule that computes the
// number at any precision. Models keep their parameters in this form and round them afresh for
// each run. The zero value is 0. An Exact is immutable and safe for concurrent use.
type Exact struct {
	fraction *big.Rat
	rule     *rule
}

var zeroFraction = new(big.Rat)

// Int returns the integer n.
func Int(n int) Exact { return Exact{fraction: new(big.Rat).SetInt64(int64(n))} }

// Ratio returns a/b.
func Ratio(a, b int) Exact { return Int(a).Quo(Int(b)) }

// Rat returns a copy of r.
func Rat(r *big.Rat) Exact { return Exact{fraction: new(big.Rat).Set(r)} }

// Computed returns the number that f approximates ever better as its precision rises.
// f must be safe for concurrent use.
func Computed(f func(Precision) Number) Exact { return Exact{rule: &rule{compute: f}} }

// Accurate is [Computed] for an f whose result is accurate to the precision that it is given.
// The number's [Exact.Bits] are the given ones.
func Accurate(f func(Precision) Number, bits int) Exact {
	return Exact{rule: &rule{compute: f, bits: bits, accurate: true}}
}

// rat is x as a fraction that must not be changed, or nil.
func (x Exact) rat() *big.Rat {
	if x.fraction == nil && x.rule == nil {
		return zeroFraction
	}
	return x.fraction
}

// Rat returns x as a new fraction, if it is known to be one.
func (x Exact) Rat() (*big.Rat, bool) {
	if x.rule != nil {
		return nil, false
	}
	return new(big.Rat).Set(x.rat()), true
}

// Int returns x as an int, if it is one.
func (x Exact) Int() (int, bool) {
	r := x.rat()
	if r == nil || !r.IsInt() || !r.Num().IsInt64() {
		return 0, false
	}
	n := r.Num().Int64()
	return int(n), n >= math.MinInt && n <= math.MaxInt
}

func (x Exact) vanishes() bool { return x.rule == nil && x.rat().Sign() == 0 }

// Add returns x + y.
func (x Exact) Add(y Exact) Exact {
	switch {
	case x.vanishes():
		return y
	case y.vanishes():
		return x
	}
	return x.combine(y, (*big.Rat).Add, Number.Add)
}

// Sub returns x - y.
func (x Exact) Sub(y Exact) Exact {
	if x == y {
		return Exact{}
	}
	return x.combine(y, (*big.Rat).Sub, Number.Sub)
}

// Mul returns x y.
func (x Exact) Mul(y Exact) Exact {
	if x.vanishes() || y.vanishes() {
		return Exact{}
	}
	return x.combine(y, (*big.Rat).Mul, Number.Mul)
}

// Quo returns x/y. If y is 0, the result is not finite at any precision.
func (x Exact) Quo(y Exact) Exact {
	if y.vanishes() {
		return Computed(Precision.NaN)
	}
	return x.combine(y, (*big.Rat).Quo, Number.Quo)
}

// Neg returns -x.
func (x Exact) Neg() Exact { return Exact{}.Sub(x) }

// Apply returns f(x), for a real function such as [Number.Exp].
func (x Exact) Apply(f func(Number) Number) Exact {
	return Exact{rule: &rule{bits: x.Bits(), compute: func(p Precision) Number { return f(x.rough(p)) }}}
}

func (x Exact) combine(y Exact, exactly func(z, a, b *big.Rat) *big.Rat, roughly func(a, b Number) Number) Exact {
	if x.rule == nil && y.rule == nil {
		return Exact{fraction: exactly(new(big.Rat), x.rat(), y.rat())}
	}
	compute := func(p Precision) Number { return roughly(x.rough(p), y.rough(p)) }
	return Exact{rule: &rule{bits: max(x.Bits(), y.Bits()), compute: compute}}
}

// rough is x computed at precision p, with whatever error the rounding of its steps leaves.
func (x Exact) rough(p Precision) Number {
	if x.rule != nil {
		return x.rule.rough(p)
	}
	return p.Rat(x.rat())
}

// At returns x rounded to precision p, accurate relative to its own size even if it is the
// difference of nearly equal numbers.
func (x Exact) At(p Precision) Number {
	if x.rule != nil {
		return p.Round(x.rule.settle(p.Bits()))
	}
	return p.Rat(x.rat())
}

// Float64 returns x rounded to a float64.
func (x Exact) Float64() float64 { return x.At(Float64()).Float64() }

// Sign returns -1, 0 or 1. It is exact for fractions; any other number counts as 0 if it keeps
// shrinking while the precision rises by thousands of bits.
func (x Exact) Sign() int {
	if x.rule != nil {
		return x.rule.settle(16).Sign()
	}
	return x.rat().Sign()
}

// Cmp returns the sign of x - y.
func (x Exact) Cmp(y Exact) int {
	if x.rule == nil && y.rule == nil {
		return x.rat().Cmp(y.rat())
	}
	return x.Sub(y).Sign()
}

// IsZero reports whether the sign of x is 0.
func (x Exact) IsZero() bool { return x.Sign() == 0 }

// Bits is the size of the largest fraction in x: a hint of the precision that it takes to tell x
// from a simpler number nearby, as 1 - 1e-30 from 1.
func (x Exact) Bits() int {
	if x.rule != nil {
		return x.rule.bits
	}
	r := x.rat()
	if r.IsInt() {
		return r.Num().BitLen()
	}
	return max(r.Num().BitLen(), r.Denom().BitLen())
}
