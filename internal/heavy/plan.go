package heavy

import (
	"math"
	"slices"

	"github.com/qmoments/qmoments/num"
)

const (
	// largestExponent keeps the planner's exponentials within float64.
	largestExponent = 600
	// margin, in nats, covers the widths of the peaks, which the plan leaves out.
	margin = 12
	// beyondRange is a logarithm whose exponential no number holds.
	beyondRange = 1e9
)

// task asks for the terms of orders first..last at s. With slack > 0 their Taylor polynomial is
// to be accurate for all arguments within slack |s| of s.
type task struct {
	*density
	s           num.Number
	first, last int
	slack       float64

	logModulus, angle float64 // of s
}

func newTask(d *density, s num.Number, first, last int, slack float64) task {
	rough := num.Bits(64).Round(s)
	return task{d, s, first, last, slack, rough.Abs().Log().Float64(), rough.Arg().Float64()}
}

// plan is a trapezoidal rule on the line Im u = theta.
type plan struct {
	theta, step float64
	from, to    float64 // the range of Re u
	least       float64 // the logarithm of the peak of the first order, on the line where it is lowest
	loss        float64 // by how much the peaks on this line are higher, in nats
}

// height is the logarithm of the integrand of order k at t + iθ, as a function of t.
func (job task) height(k int, theta float64) func(float64) float64 {
	pull := math.Cos(job.angle+theta) - job.slack
	return func(t float64) float64 {
		if t+job.logModulus > largestExponent-100 {
			return -math.MaxFloat64 / 2 // past the peak, unless that is beyond range
		}
		return job.size(t, theta) + float64(k)*t - pull*math.Exp(t+job.logModulus)
	}
}

func (job task) peak(k int, theta float64) (at, height float64) {
	f := job.height(k, theta)
	start := min(0, -job.logModulus)
	rising := func(direction float64) float64 {
		width := 1.0
		for width < 1e8 && f(start+2*direction*width) > f(start+direction*width) {
			width *= 2
		}
		return start + 2*direction*width
	}
	at = minimize(func(t float64) float64 { return -f(t) }, rising(-1), rising(1))
	return at, f(at)
}

// strip returns the range of θ in which the integrals converge.
func (job task) strip() (low, high float64) {
	if job.entire {
		return -job.widest, job.widest
	}
	opening := math.Acos(job.slack)
	return max(-job.widest, -job.angle-opening), min(job.widest, -job.angle+opening)
}

// plan finds the longest step for an error of exp(-nats), relative to the lowest peaks. A line at
// distance d whose peak is higher by m bounds the error from its side by exp(m - 2πd/step).
func (job task) plan(nats float64) plan {
	low, high := job.strip()
	low, high = low+(high-low)*1e-9, high-(high-low)*1e-9 // the best line can be next to the edge
	orders := slices.Compact([]int{job.first, job.last})
	best, least := 0.0, make([]float64, len(orders))
	for i, k := range orders {
		top := func(theta float64) float64 { _, height := job.peak(k, theta); return height }
		best = job.lowest(top, low, high)
		least[i] = top(best)
	}
	if math.Abs(least[0]) > beyondRange {
		return plan{least: least[0]}
	}
	excess := func(theta float64) (most float64) {
		for i, k := range orders {
			_, height := job.peak(k, theta)
			most = max(most, height-least[i])
		}
		return most
	}
	if len(orders) > 1 {
		best = job.lowest(excess, low, high)
	}
	nats += margin
	below, costBelow := farLine(excess, best, low, nats)
	above, costAbove := farLine(excess, best, high, nats)
	slope := (above - below) / (costBelow + costAbove)
	pl := plan{theta: below + slope*costBelow, step: 2 * math.Pi * slope, least: least[0], from: math.Inf(1), to: math.Inf(-1)}
	if job.s.IsReal() {
		pl.theta = 0
	}
	pl.loss = excess(pl.theta)
	for i, k := range orders {
		at, _ := job.peak(k, pl.theta)
		f := job.height(k, pl.theta)
		pl.from, pl.to = min(pl.from, descend(f, at, -pl.step, least[i]-nats)), max(pl.to, descend(f, at, pl.step, least[i]-nats))
	}
	return pl
}

// lowest minimises a convex function of θ; for a real s, symmetry gives the answer.
func (job task) lowest(f func(float64) float64, low, high float64) float64 {
	if job.s.IsReal() {
		return 0
	}
	return minimize(f, low, high)
}

// farLine returns the line between from and edge that allows the longest step, and the nats that
// the error from it must shrink by. It stays within the strip of the map in quadrature.go.
func farLine(excess func(float64) float64, from, edge, nats float64) (line, cost float64) {
	const farthest = 1.3
	line, cost = from, nats+excess(from)
	best := 0.0
	for d := max(-farthest, min(farthest, edge-from)); math.Abs(d) > best*nats && math.Abs(d) > 1e-12; d *= 0.8 {
		if c := nats + excess(from+d); math.Abs(d)/c > best {
			line, cost, best = from+d, c, math.Abs(d)/c
		}
	}
	return line, cost
}

// descend returns a place, from the peak in the direction of step, where f has fallen to level.
func descend(f func(float64) float64, at, step, level float64) float64 {
	for f(at+step) > level && math.Abs(step) < 1e8 {
		step *= 2
	}
	for range 8 {
		if step /= 2; f(at+step) > level {
			at += step
		}
	}
	return at + step
}

// minimize is the golden-section search for the minimum of a function that falls and then rises.
func minimize(f func(float64) float64, low, high float64) float64 {
	a, b := high-(high-low)/math.Phi, low+(high-low)/math.Phi
	fa, fb := f(a), f(b)
	for range 80 {
		if high-low < 1e-3 && math.Abs(fa-fb) < 1e-3 && max(f(low), f(high))-fa < 0.05 {
			break
		}
		if fa <= fb {
			high, b, fb = b, a, fa
			a = high - (high-low)/math.Phi
			fa = f(a)
		} else {
			low, a, fa = a, b, fb
			b = low + (high-low)/math.Phi
			fb = f(b)
		}
	}
	return a
}
