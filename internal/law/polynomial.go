package law

import (
	"slices"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// polynomial has exact coefficients, the constant first, and does not end in a zero.
type polynomial []num.Exact

func (a polynomial) trimmed() polynomial {
	for len(a) > 0 && a[len(a)-1].IsZero() {
		a = a[:len(a)-1]
	}
	return a
}

func (a polynomial) at(x num.Exact) (value num.Exact) {
	for _, c := range slices.Backward(a) {
		value = value.Mul(x).Add(c)
	}
	return value
}

func (a polynomial) over(x num.Exact) polynomial {
	b := make(polynomial, len(a))
	for k, c := range a {
		b[k] = c.Quo(x)
	}
	return b
}

func (a polynomial) derivative() polynomial {
	b := make(polynomial, len(a)-1)
	for k := range b {
		b[k] = a[k+1].Mul(num.Int(k + 1))
	}
	return b
}

func (a polynomial) divide(b polynomial) (quotient, remainder polynomial) {
	if len(a) < len(b) {
		return nil, a
	}
	quotient, remainder = make(polynomial, len(a)-len(b)+1), slices.Clone(a)
	for k := len(quotient) - 1; k >= 0; k-- {
		quotient[k] = remainder[k+len(b)-1].Quo(b[len(b)-1])
		for j, c := range b {
			remainder[k+j] = remainder[k+j].Sub(quotient[k].Mul(c))
		}
	}
	return quotient, remainder[:len(b)-1].trimmed()
}

// gcd is Euclid's algorithm. It gives up where the fractions outgrow its purpose.
func gcd(a, b polynomial) (polynomial, bool) {
	const mostWork = 1 << 24
	for work := 0; len(b) > 0; {
		bits := chain.Bits(a, b) // to reduce a fraction costs their square
		if work += (max(len(a)-len(b), 0) + 1) * len(b) * (256 + bits + bits*bits/1024); work > mostWork {
			return nil, false
		}
		_, remainder := a.divide(b)
		if a, b = b, remainder; len(b) > 0 {
			b = b.over(b[len(b)-1])
		}
	}
	return a, true
}

func (a polynomial) isRational() bool {
	return !slices.ContainsFunc(a, func(c num.Exact) bool { _, ok := c.Rat(); return !ok })
}

// roots returns the eigenvalues of the companion matrix.
func (a polynomial) roots(p num.Precision) (num.Vector, error) {
	n := len(a) - 1
	companion := matrix.New(p, n, n)
	for k, c := range a.over(a[n].Neg())[:n] {
		companion.Set(k, n-1, c.At(p))
		if k > 0 {
			companion.Set(k, k-1, p.Int(1))
		}
	}
	return companion.Eigenvalues()
}
