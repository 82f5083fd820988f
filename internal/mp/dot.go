package mp

// Run is a sequence of Floats in a flat array: the first is at Words[At], and the next Step words on.
type Run struct {
	Words    []uint64
	At, Step int
}

// Products stands for the sum of the first Count products of X and Y, or for its negative.
type Products struct {
	X, Y   Run
	Count  int
	Negate bool
}

// Dot sets z to start plus the sums, rounding once. All numbers have the precision of z; start may be nil.
func (z Float) Dot(start Float, sums ...Products) Float {
	var a arena
	n := len(z)
	sum, t := a.float(n), a.float(n)
	if start != nil {
		sum.Set(start)
	}
	for _, s := range sums {
		for i := range s.Count {
			t.Mul(s.X.Words[s.X.At+i*s.X.Step:][:n], s.Y.Words[s.Y.At+i*s.Y.Step:][:n])
			if s.Negate {
				t.Negate()
			}
			sum.Add(sum, t)
		}
	}
	return z.Set(sum)
}
