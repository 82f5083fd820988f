package num

import "sync"

// vanishingBits is how far beyond its own needs a number is followed before it counts as 0.
const vanishingBits = 4096

// A rule computes a real number at any precision.
type rule struct {
	compute func(Precision) Number
	bits    int
	// accurate says that compute needs no second run to vouch for it.
	accurate bool

	mu sync.Mutex
	// latest keeps a formula that names one parameter many times from computing it as often.
	latest      Number
	latestBits  int
	settled     Number
	settledBits int
}

func (r *rule) rough(p Precision) Number {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.latestBits != p.Bits() {
		r.latest, r.latestBits = r.compute(p), p.Bits()
	}
	return r.latest
}

// settle returns the number with at least the given relative accuracy.
func (r *rule) settle(bits int) Number {
	r.mu.Lock()
	x, known := r.settled, r.settledBits
	r.mu.Unlock()
	if known >= bits {
		return x
	}
	x, known = r.refine(bits)
	r.mu.Lock()
	defer r.mu.Unlock()
	if known > r.settledBits {
		r.settled, r.settledBits = x, known
	}
	return x
}

// refine raises the precision until two values agree, and returns the later one with the bits
// on which they do.
func (r *rule) refine(bits int) (Number, int) {
	if r.accurate {
		return r.rough(Bits(bits)), Bits(bits).Bits()
	}
	p := Bits(bits + r.bits + 32)
	limit := 2*p.Bits() + vanishingBits
	before := r.rough(p)
	for {
		lower := p.Bits()
		p = p.Raised(max(64, lower/2))
		x := r.rough(p)
		if x.IsFinite() && !x.IsZero() && before.IsFinite() {
			if agreed := min(x.Log2()-x.Sub(before).Log2()-4, float64(lower-r.bits-8)); agreed >= float64(bits) {
				return x, int(agreed)
			}
		}
		if p.Bits() >= limit {
			if x.IsFinite() && (x.IsZero() || before.IsZero() || x.Log2() < before.Log2()-32) {
				x = p.Int(0)
			}
			return x, bits
		}
		before = x
	}
}
