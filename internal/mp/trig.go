package mp

import "math"

// maxAngleExp bounds the exponent of an angle. Beyond it the reduction would need pi to too many bits.
const maxAngleExp = 1 << 18

// SinCos sets sin and cos to the circular functions of x; they are NaN if |x| exceeds 2^(2^18).
func SinCos(sin, cos, x Float) {
	if !x.IsFinite() || x.Exponent() > maxAngleExp {
		sin.SetNaN()
		cos.SetNaN()
		return
	}
	var a arena
	r := a.float(len(sin))
	quadrant := r.reduce(x)
	sinCosQuadrant(sin, cos, r, quadrant)
}

// RootOfUnity sets cos + i sin to e^(2 pi i k/n), for n > 0.
func RootOfUnity(sin, cos Float, k, n int) {
	k = (k%n + n) % n
	quadrant := (8*k + n) / (2 * n)
	var a arena
	r := a.float(len(sin)).SetPi()
	sinCosQuadrant(sin, cos, r.QuoInt(r.MulInt(r, 4*k-quadrant*n), 2*n), quadrant)
}

// reduce sets z to x - q pi/2 for the nearest integer q, and returns q modulo 4.
func (z Float) reduce(x Float) int {
	if x.IsZero() || x.Exponent() < 0 {
		z.Set(x)
		return 0
	}
	whole := x.Exponent()/64 + 1
	for n := z.Limbs() + whole; ; n += max(x.Limbs(), n/2) {
		var a arena
		right, q, half := a.float(n).SetPi().Scale(-1), a.float(whole+1), a.float(1).SetFloat64(0.5)
		q.Floor(q.Add(q.Quo(x, right), half))
		z.Sub(x, right.Mul(right, q))
		// Near a multiple of pi/2 the difference cancels, and pi is needed to more bits.
		if z.IsRegular() && x.Exponent()-z.Exponent() <= 64*(n-z.Limbs())+32 {
			fours := a.float(whole + 1).Set(q).Scale(-2)
			quadrant, _ := q.Sub(q, fours.Floor(fours).Scale(2)).Int()
			return quadrant
		}
	}
}

// sinCosQuadrant evaluates at r + quadrant pi/2, for |r| < 1.
func sinCosQuadrant(sin, cos, r Float, quadrant int) {
	if quadrant&1 != 0 {
		sinCosSmall(cos, sin, r)
		cos.Negate()
	} else {
		sinCosSmall(sin, cos, r)
	}
	if quadrant&2 != 0 {
		sin.Negate()
		cos.Negate()
	}
}

// sinCosSmall sums v = 1 - cos at a fraction of r, and doubles the angle by v <- 2v(2 - v).
func sinCosSmall(sin, cos, r Float) {
	n := r.Limbs()
	if r.IsZero() || r.Exponent() < -32*n {
		sin.Set(r)
		cos.SetInt(1)
		return
	}
	var a arena
	steps := halvings(r, n/4)
	v, t := a.float(n).Mul(r, r).Scale(-2*steps).Negate(), a.float(n)
	v.Mul(v, t.taylor(v, func(k int) int { return (2*k + 1) * (2*k + 2) })).Scale(-1).Negate()
	for range steps {
		v.Mul(v, t.Sub(two, v)).Scale(1)
	}
	cos.Sub(one, v)
	if sin.Sqrt(t.Mul(v, t.Sub(two, v))); r.Sign() < 0 {
		sin.Negate()
	}
}

// Atan2 sets z to the angle of the point (x, y), in (-pi, pi].
func (z Float) Atan2(y, x Float) Float {
	var a arena
	n := len(z)
	if !x.IsRegular() || !y.IsRegular() {
		eighths := a.float(1).SetFloat64(math.Round(math.Atan2(y.proxy(), x.proxy()) * 4 / math.Pi))
		return z.Mul(a.float(n).SetPi(), eighths).Scale(-2)
	}
	t, turn := a.float(n), a.float(n).SetPi()
	if y.Sign() < 0 {
		turn.Negate()
	}
	switch {
	case y.CmpAbs(x) > 0:
		return z.Sub(turn.Scale(-1), t.atanSmall(t.Quo(x, y)))
	case x.Sign() < 0:
		return z.Add(turn, t.atanSmall(t.Quo(y, x)))
	}
	return z.Set(t.atanSmall(t.Quo(y, x)))
}

// atanSmall sets z to atan x for |x| <= 1, by rotating the point (1, x) back through a guess.
func (z Float) atanSmall(x Float) Float {
	if x.IsZero() || x.Exponent() < -50 {
		return z.arcTangent(x, false)
	}
	var a arena
	n := z.Limbs()
	guess, sin, cos, t := a.float(1+n/16), a.float(n), a.float(n), a.float(n)
	if n <= guessLimbs {
		guess.SetFloat64(math.Atan(x.Float64()))
	} else {
		guess.atanSmall(x)
	}
	sinCosSmall(sin, cos, t.Set(guess))
	t.Sub(t.Mul(x, cos), sin)
	t.Quo(t, cos.Add(cos, sin.Mul(sin, x)))
	return z.Add(guess, t.arcTangent(t, false))
}
