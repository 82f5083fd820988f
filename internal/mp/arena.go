package mp

// arena hands out zeroed temporaries from a buffer on the caller's stack, and from the heap when that is used up.
type arena struct {
	words [96]uint64
	used  int
}

func (a *arena) float(limbs int) Float {
	from, to := a.used, a.used+limbs+1
	if to > len(a.words) {
		return New(limbs)
	}
	a.used = to
	return a.words[from:to:to]
}

// scratch returns n zero words, from the zeroed buffer if they fit.
func scratch(buffer []uint64, n int) []uint64 {
	if n <= len(buffer) {
		return buffer[:n]
	}
	return make([]uint64, n)
}
