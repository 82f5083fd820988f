package invert

import (
	"math"

	"github.com/qmoments/qmoments/num"
)

// A function is real on the real axis.
type function func(s num.Number) (num.Number, error)

// limitAtInfinity returns the limit of a function that approaches it, or grows without bound, like
// a power of s. It looks from the point start onwards, and extrapolates by Aitken's rule. A limit
// of 0 is returned as 0, with the error that the extrapolation leaves.
func limitAtInfinity(f function, start num.Number) (reading, error) {
	const stepBits = 2
	p := start.Precision()
	var v [4]num.Number
	for i := range v {
		value, err := f(start.Ldexp(stepBits * i))
		if err != nil {
			return reading{}, err
		}
		if v[i] = value.Re(); !value.IsFinite() {
			return reading{}, errOverflow
		}
	}
	d := [3]num.Number{v[1].Sub(v[0]), v[2].Sub(v[1]), v[3].Sub(v[2])}
	first, second := d[1].Quo(d[0]).Float64(), d[2].Quo(d[1]).Float64()
	r := reading{value: v[0], err: max(num.VectorOf(d[:]...).Log2()+1, rounded(lower, v[0]).err)}
	switch steady := first > 0 && math.Abs(second/first-1) < 0.01; {
	case steady && second > 0.999 && d[2].Sign() > 0 && d[2].Log2() > v[3].Log2()-16:
		return reading{value: p.Inf(), err: math.Inf(-1)}, nil
	case steady && (second < 0.999 || second < 1-1e-12 && math.Abs((1-second)/(1-first)-1) < 0.01):
		aitken := func(i int) num.Number { return v[i+1].Add(d[i].Mul(d[i]).Quo(d[i-1].Sub(d[i]))) }
		r.value = aitken(2)
		r.err = max(r.value.Sub(aitken(1)).Log2()+2-math.Log2(1-second), rounded(lower, v[0]).err)
	}
	if r.bits() < 1 {
		r.value = p.Int(0)
	}
	return r, nil
}

// farOut returns a point so large, for rates of the given size, that only the leading power of s
// counts. A transform that does not cancel there gives its atom with no error to speak of.
func farOut(rate num.Number) num.Number {
	if p := rate.Precision(); p != num.Float64() {
		return rate.Ldexp(16 * p.Bits())
	}
	return rate.Ldexp(120)
}

// atomOf returns the limit of a transform that does not cancel at large s.
func atomOf(f function, rate num.Number) (reading, error) {
	r, err := limitAtInfinity(f, farOut(rate))
	if err == nil && r.value.IsZero() {
		r.err = math.Inf(-1)
	}
	return r, err
}

// densityAtZero returns the limit of s (F(s) - F(∞)), from a difference that needs no F(∞).
func densityAtZero(f function, start num.Number) (reading, error) {
	noise := math.Inf(-1)
	r, err := limitAtInfinity(func(s num.Number) (num.Number, error) {
		near, err := f(s)
		if err != nil {
			return near, err
		}
		far, err := f(s.Ldexp(1))
		noise = max(noise, rounded(lower, near.Mul(s)).err)
		return near.Sub(far).Mul(s).Ldexp(1), err
	}, start)
	if !r.value.IsInf() {
		r.err = max(r.err, noise)
	}
	return r, err
}
