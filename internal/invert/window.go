package invert

import "github.com/qmoments/qmoments/num"

// windows makes and keeps the weights that end a sum smoothly.
type windows map[int]num.Vector

// taper returns m weights that fall from 1 to 0: the tail of a symmetric beta-binomial
// distribution whose parameter is the number of bits. A short taper is Euler's binomial one, which
// is best for terms that alternate. A long one stays as wide as it can, and so also damps the
// slowly turning terms that come from a kink near x, which Euler's would not.
func (w *windows) taper(p num.Precision, m int) num.Vector {
	if weights, ok := (*w)[m]; ok {
		return weights
	}
	if *w == nil {
		*w = windows{}
	}
	beta := int(aliasBits(p)) + 8
	mass := p.Vector(m + 1)
	// From the middle outwards, so that float64 underflows and does not overflow.
	for j, term := m/2, p.Int(1); j >= 0; j-- {
		mass.Set(j, term)
		mass.Set(m-j, term)
		term = term.MulInt(j).MulInt(m - j + 1 + beta).Quo(p.Int(j + beta).MulInt(m - j + 1))
	}
	weights, total := p.Vector(m), p.Int(0)
	for j := m; j > 0; j-- {
		total = total.Add(mass.At(j))
		weights.Set(j-1, total)
	}
	weights = weights.Scale(total.Add(mass.At(0)).Inv())
	(*w)[m] = weights
	return weights
}

// cut returns the first n terms, of which the last three quarters are tapered.
func (w *windows) cut(terms num.Vector, n int) num.Vector {
	kept := terms.Slice(0, n).Clone()
	end := kept.Slice(n/4, n)
	end.Copy(end.Mul(w.taper(terms.Precision(), end.Len())))
	return kept
}

// smoothNodes is the number of nodes with which a sum converges if the distribution is smooth.
func smoothNodes(p num.Precision) int { return 16 * (int(1.3*aliasBits(p))/16 + 1) }
