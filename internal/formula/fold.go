package formula

import (
	"math"
	"math/big"

	"github.com/qmoments/qmoments/internal/limits"
)

const (
	// widestRange is the limit on the binary exponent of a number, with room for its mantissa.
	widestRange = (limits.Exponent + 1) * math.Ln10 / math.Ln2
	// largestFraction is the size in bits beyond which a fraction is left to be computed.
	largestFraction = 1 << 16
)

// fold replaces an operation on fractions by its result, if that is a fraction.
func fold(n *node) (*node, error) {
	if n.op == opDiv && n.b.is(0) {
		return nil, n.errorf("division by zero")
	}
	if n.a.op != opFraction || n.b != nil && n.b.op != opFraction {
		return n, nil
	}
	r, err := rationalValue(n)
	switch {
	case err != nil:
		return nil, err
	case r != nil && r.Sign() != 0 && math.Abs(log2(r)) > widestRange:
		return nil, n.beyondRange()
	case r == nil || height(r) > 2*largestFraction:
		return n, nil
	}
	return n.rational(r), nil
}

// is reports whether n is the given integer.
func (n *node) is(k int64) bool {
	return n.op == opFraction && n.fraction.IsInt() && n.fraction.Num().IsInt64() && n.fraction.Num().Int64() == k
}

// rationalValue returns the result of an operation on fractions, or nil if it is no fraction.
func rationalValue(n *node) (*big.Rat, error) {
	r, a := new(big.Rat), n.a.fraction
	switch {
	case n.op == opAdd:
		return r.Add(a, n.b.fraction), nil
	case n.op == opSub:
		return r.Sub(a, n.b.fraction), nil
	case n.op == opMul:
		return r.Mul(a, n.b.fraction), nil
	case n.op == opDiv:
		return r.Quo(a, n.b.fraction), nil
	case n.op == opNeg:
		return r.Neg(a), nil
	case n.op == opPow:
		return rationalPower(n.place, a, n.b.fraction)
	case n.op == opLog && n.a.is(0):
		return nil, n.errorf("the logarithm of 0 is not defined")
	case n.op == opLog && n.a.is(1), n.a.is(0) && (n.op == opSin || n.op == opSinh):
		return r, nil
	case n.a.is(0):
		return r.SetInt64(1), nil
	}
	return nil, nil
}

func rationalPower(at place, base, exponent *big.Rat) (*big.Rat, error) {
	switch {
	case exponent.Sign() == 0:
		return big.NewRat(1, 1), nil
	case base.Sign() == 0 && exponent.Sign() < 0:
		return nil, at.errorf("division by zero: 0 has no negative powers")
	case base.Sign() == 0, base.Cmp(big.NewRat(1, 1)) == 0:
		return base, nil
	}
	size, _ := new(big.Rat).Abs(exponent).Float64()
	if math.Abs(log2(base))*size > 2*widestRange {
		return nil, at.beyondRange()
	}
	if float64(height(base)-1)*size > largestFraction || base.Sign() < 0 && !exponent.IsInt() {
		return nil, nil
	}
	top, bottom := root(base.Num(), exponent.Denom()), root(base.Denom(), exponent.Denom())
	if top == nil || bottom == nil {
		return nil, nil
	}
	if exponent.Sign() < 0 {
		top, bottom = bottom, top
	}
	n := new(big.Int).Abs(exponent.Num())
	return new(big.Rat).SetFrac(new(big.Int).Exp(top, n, nil), new(big.Int).Exp(bottom, n, nil)), nil
}

// root returns the n-th root of x if that is an integer, and else nil. Unless n is 1, x is positive.
func root(x, n *big.Int) *big.Int {
	const highestRoot = 256
	one := big.NewInt(1)
	if n.Cmp(one) == 0 || x.Cmp(one) == 0 {
		return x
	}
	if n.Cmp(big.NewInt(int64(min(x.BitLen(), highestRoot)))) > 0 {
		return nil
	}
	// Newton's method falls from above to the floor of the root.
	less := new(big.Int).Sub(n, one)
	r := new(big.Int).Lsh(one, uint(x.BitLen()/int(n.Int64())+1))
	for {
		next := new(big.Int).Quo(x, new(big.Int).Exp(r, less, nil))
		if next.Quo(next.Add(next, new(big.Int).Mul(less, r)), n).Cmp(r) >= 0 {
			break
		}
		r = next
	}
	if new(big.Int).Exp(r, n, nil).Cmp(x) != 0 {
		return nil
	}
	return r
}

// height is the size of a fraction in bits.
func height(r *big.Rat) int { return max(r.Num().BitLen(), r.Denom().BitLen()) }

func log2(r *big.Rat) float64 {
	mantissa := new(big.Float)
	exponent := new(big.Float).SetPrec(53).SetRat(r).MantExp(mantissa)
	m, _ := mantissa.Float64()
	return float64(exponent) + math.Log2(math.Abs(m))
}
