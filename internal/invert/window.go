package invert

import (
	"math"

	"github.com/qmoments/qmoments/num"
)

// A shape is the length of a taper and its order of smoothness at the ends.
type shape struct{ length, order int }

// windows makes and keeps the weights that end a sum smoothly.
type windows struct {
	tapers map[shape]num.Vector
	kept   int
}

// orderFor returns the order of the tapers for a sum of about n nodes. A high order approaches
// Euler's binomial weights, which are best for a few terms that alternate. A long sum can afford
// a low order, whose wider fall also damps the slowly turning terms that come from a kink near x.
func orderFor(p num.Precision, n int) int {
	bits := float64(p.Bits())
	return int(min(aliasBits(p)+8, 1.25*bits/math.Log2(max(2, 2*float64(n)/bits))))
}

// taper returns weights that fall from 1 to 0: the tail of a symmetric beta-binomial distribution.
func (w *windows) taper(p num.Precision, s shape) num.Vector {
	if weights, ok := w.tapers[s]; ok {
		return weights
	}
	if w.tapers == nil || w.kept > 2*mostKeptNodes {
		w.tapers, w.kept = map[shape]num.Vector{}, 0
	}
	m := s.length
	mass := p.Vector(m + 1)
	// From the middle outwards, so that float64 underflows and does not overflow.
	for j, term := m/2, p.Int(1); j >= 0; j-- {
		mass.Set(j, term)
		mass.Set(m-j, term)
		term = term.MulInt(j * (m - j + 1 + s.order)).QuoInt((j + s.order) * (m - j + 1))
	}
	weights, total := p.Vector(m), p.Int(0)
	for j := m; j > 0; j-- {
		total = total.Add(mass.At(j))
		weights.Set(j-1, total)
	}
	w.tapers[s], w.kept = weights.Scale(total.Add(mass.At(0)).Inv()), w.kept+m
	return w.tapers[s]
}

// cut returns the first n terms, of which the last three quarters are tapered.
func (w *windows) cut(terms num.Vector, n, order int) num.Vector {
	kept := terms.Slice(0, n).Clone()
	end := kept.Slice(n/4, n)
	end.Copy(end.Mul(w.taper(terms.Precision(), shape{end.Len(), order})))
	return kept
}

// smoothNodes is the number of nodes with which a sum converges if the distribution is smooth.
func smoothNodes(p num.Precision) int { return 16 * (int(1.3*aliasBits(p))/16 + 1) }
