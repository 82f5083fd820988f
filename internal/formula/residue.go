package formula

import (
	"math/big"
	"math/bits"
)

// prime has no special form, so that no number in a formula is a multiple of it by design.
const prime = 8123557937065977257

// A residue is an integer modulo the prime.
type residue uint64

func (x residue) add(y residue) residue { return (x + y) % prime }

func (x residue) neg() residue { return (prime - x) % prime }

func (x residue) mul(y residue) residue {
	hi, lo := bits.Mul64(uint64(x), uint64(y))
	return residue(bits.Rem64(hi, lo, prime))
}

func (x residue) pow(n uint64) residue {
	power := residue(1)
	for ; n > 0; x, n = x.mul(x), n/2 {
		if n%2 == 1 {
			power = power.mul(x)
		}
	}
	return power
}

func (x residue) inv() residue { return x.pow(prime - 2) }

func reduce(n *big.Int, modulus int64) residue {
	return residue(new(big.Int).Mod(n, big.NewInt(modulus)).Uint64())
}

func residueOf(r *big.Rat) residue { return reduce(r.Num(), prime).mul(reduce(r.Denom(), prime).inv()) }

// residues are the terms of a series.
type residues []residue

// trimmed leaves out the zeros at the end, so that polynomials are cheap.
func (a residues) trimmed() residues {
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}

// productTerm returns term k of a b, for polynomials a and b.
func productTerm(a, b residues, k int) residue {
	var top, middle, low, carry uint64
	for j := max(0, k-len(b)+1); j <= min(k, len(a)-1); j++ {
		hi, lo := bits.Mul64(uint64(a[j]), uint64(b[k-j]))
		low, carry = bits.Add64(low, lo, 0)
		middle, carry = bits.Add64(middle, hi, carry)
		top += carry
	}
	return residue(bits.Rem64(bits.Rem64(top, middle, prime), low, prime))
}

func (a residues) mul(b residues) residues {
	product := make(residues, min(len(a), len(b)))
	a, b = a.trimmed(), b.trimmed()
	for k := range product {
		product[k] = productTerm(a, b, k)
	}
	return product
}

func (a residues) div(b residues) residues {
	quotient, inverse := make(residues, min(len(a), len(b))), b[0].inv()
	b = b.trimmed()
	for k := range quotient {
		quotient[k] = a[k].add(productTerm(b, quotient[:k], k).neg()).mul(inverse)
	}
	return quotient
}

func (a residues) scale(x residue) residues {
	scaled := make(residues, len(a))
	for k := range a {
		scaled[k] = a[k].mul(x)
	}
	return scaled
}

// timesDegree returns u a'(u).
func (a residues) timesDegree() residues {
	slope := make(residues, len(a))
	for k := range a {
		slope[k] = a[k].mul(residue(k))
	}
	return slope
}

// logRatio returns log(a/a(0)).
func (a residues) logRatio() residues {
	log := a.timesDegree().div(a)
	for k := 1; k < len(log); k++ {
		log[k] = log[k].mul(residue(k).inv())
	}
	return log
}

// oscillate returns the f and g that start at f0 and g0, with f' = g a' and g' = sign f a'.
func (a residues) oscillate(f0, g0, sign residue) (f, g residues) {
	slope := a.timesDegree().trimmed()
	f, g = residues{f0}, residues{g0}
	for k := 1; k < len(a); k++ {
		inverse := residue(k).inv()
		f, g = append(f, productTerm(slope, g, k).mul(inverse)), append(g, productTerm(slope, f, k).mul(inverse).mul(sign))
	}
	return f, g
}

// exp returns first times exp(a - a(0)).
func (a residues) exp(first residue) residues {
	f, _ := a.oscillate(first, first, 1)
	return f
}
