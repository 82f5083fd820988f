package mp

import (
	"math/big"
	"sync"
	"sync/atomic"
)

// constant caches the longest value computed so far.
type constant struct {
	compute func(limbs int) Float
	growing sync.Mutex
	value   atomic.Pointer[Float]
}

func (c *constant) round(z Float) Float {
	if v := c.value.Load(); v != nil && len(*v) > len(z) {
		return z.Set(*v)
	}
	c.growing.Lock()
	defer c.growing.Unlock()
	if v := c.value.Load(); v == nil || len(*v) <= len(z) {
		longer := c.compute(len(z) + len(z)/4 + 8)
		c.value.Store(&longer)
	}
	return z.Set(*c.value.Load())
}

var (
	// Machin's formula: pi = 16 atan(1/5) - 4 atan(1/239).
	pi = constant{compute: func(n int) Float {
		return New(n).Sub(arcCotangent(5, -1, n+1).Scale(4), arcCotangent(239, -1, n+1).Scale(2))
	}}
	// ln 2 = 2 atanh(1/3).
	ln2 = constant{compute: func(n int) Float { return New(n).Set(arcCotangent(3, 1, n+1).Scale(1)) }}
)

// SetPi sets z to pi.
func (z Float) SetPi() Float { return pi.round(z) }

// arcCotangent sums sign^k / ((2k+1) m^(2k+1)) by binary splitting: atan(1/m) for sign -1, atanh(1/m) for sign 1.
func arcCotangent(m, sign, limbs int) Float {
	ratio := big.NewInt(int64(sign * m * m))
	// The terms from..to-1, with powers counted from the first, sum to t ratio / (b q).
	var split func(from, to int) (t, b, q *big.Int)
	split = func(from, to int) (t, b, q *big.Int) {
		if to-from == 1 {
			return big.NewInt(1), big.NewInt(int64(2*from + 1)), new(big.Int).Set(ratio)
		}
		t, b, q = split(from, (from+to)/2)
		t2, b2, q2 := split((from+to)/2, to)
		t.Mul(t, b2).Mul(t, q2).Add(t, t2.Mul(t2, b))
		return t, b.Mul(b, b2), q.Mul(q, q2)
	}
	t, b, q := split(0, 64*limbs/(ratio.BitLen()-1)+2)
	z := New(limbs).SetBigInt(t)
	return z.Quo(z.MulInt(z, sign*m), New(limbs).SetBigInt(b.Mul(b, q)))
}
