package mp

import "github.com/qmoments/qmoments/internal/limb"

// Add sets z to x + y.
func (z Float) Add(x, y Float) Float { return z.add(x, y, 0) }

// Sub sets z to x - y.
func (z Float) Sub(x, y Float) Float { return z.add(x, y, signBit) }

func (z Float) add(x, y Float, flip uint64) Float {
	if !x.IsRegular() || !y.IsRegular() {
		return z.addSpecial(x, y, flip)
	}
	sx, sy := x.sign(), y.sign()^flip
	if x.Exponent() < y.Exponent() {
		x, y, sx, sy = y, x, sy, sx
	}
	// One limb below the longest mantissa keeps a cancelling difference exact; one above takes the carry.
	n := max(len(z), len(x), len(y))
	var buffer [24]uint64
	sum := scratch(buffer[:], n+1)
	limb.Window(sum[:n], y[1:], 64*(y.Limbs()-n)+x.Exponent()-y.Exponent())
	high := sum[n-x.Limbs() : n]
	if sx == sy {
		sum[n] = limb.Add(high, high, x[1:])
	} else if sx = sy; limb.Sub(high, high, x[1:]) != 0 {
		limb.Negate(sum[:n])
		sx ^= signBit
	}
	return z.round(sx, sum, x.Exponent()+64)
}

func (z Float) addSpecial(x, y Float, flip uint64) Float {
	switch {
	case y.IsZero():
		return z.Set(x)
	case x.IsZero() && flip != 0:
		return z.Set(y).Negate()
	case x.IsZero():
		return z.Set(y)
	}
	return z.SetFloat64(x.proxy() + y.proxy()*float64(1-2*int(flip)))
}

// proxy returns a float64 of the same sign and class, to decide operations on zeros, infinities and NaN.
func (x Float) proxy() float64 {
	if x.IsRegular() {
		return float64(x.Sign())
	}
	return x.Float64()
}

// AddInt sets z to x + n.
func (z Float) AddInt(x Float, n int) Float {
	var y [2]uint64
	return z.Add(x, Float(y[:]).SetInt(n))
}
