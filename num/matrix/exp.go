package matrix

import (
	"math"

	"github.com/qmoments/qmoments/num"
)

// maxSquarings bounds log2 of the norm in Exp.
const maxSquarings = 1 << 14

// Exp returns the matrix exponential, by scaling and squaring. Where no entry off the diagonal is negative, as in a
// generator, nothing cancels, and small entries keep their relative accuracy. It is NaN for a norm beyond 2^16384.
func (m Matrix) Exp() Matrix {
	p, n := m.Precision(), m.order()
	size := m.Log2() + math.Log2(float64(2*n))
	switch {
	case n == 0 || math.IsInf(size, -1):
		return Identity(p, n)
	case n == 1:
		return m.with(num.VectorOf(m.At(0, 0).Exp()))
	case !(size < maxSquarings):
		return m.Scale(p.NaN())
	}
	squarings := max(0, int(size+2+math.Cbrt(float64(p.Bits()))))
	work := p.Raised(squarings + 8)
	if p == num.Float64() && size < 4 {
		work, squarings = p, max(0, int(size+1))
	}
	a := m.Round(work).Scale(work.Int(1).Ldexp(-squarings))
	shift := work.Int(0)
	for i := range n {
		if d := a.At(i, i).Re(); d.Cmp(shift) < 0 {
			shift = d
		}
	}
	z := a.AddDiagonal(shift.Neg()).taylorExp(size-float64(squarings), squarings).Scale(shift.Exp())
	for range squarings {
		z = z.Mul(z)
	}
	return z.Round(p)
}

// taylorExp sums the exponential series by the scheme of Paterson and Stockmeyer (1973), for a norm below 2^size.
// An entry may be reached only by a path of n - 1 steps, which the squarings to come share out among the factors.
func (m Matrix) taylorExp(size float64, squarings int) Matrix {
	p := m.Precision()
	terms := 1
	for gained := 0.0; gained < float64(p.Bits()); terms++ {
		gained += math.Log2(float64(terms)) - size
	}
	terms += min(m.Rows()-1, 4*m.Rows()>>min(squarings, 30)+p.Bits()/2)
	width := min(int(math.Sqrt(float64(terms)))+1, 16)
	powers := []Matrix{Identity(p, m.Rows()), m}
	for len(powers) <= width {
		powers = append(powers, powers[len(powers)-1].Mul(m))
	}
	weights := []num.Number{p.Int(1)}
	for k := 1; k < terms; k++ {
		weights = append(weights, weights[k-1].QuoInt(k))
	}
	last := (terms - 1) / width * width
	sum := Combine(weights[last:], powers[:terms-last])
	for k := last - width; k >= 0; k -= width {
		sum = sum.Mul(powers[width]).Add(Combine(weights[k:k+width], powers[:width]))
	}
	return sum
}
