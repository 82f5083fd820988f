package invert

import (
	"errors"
	"fmt"
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// A side is one of the two probabilities at a point. Only the smaller can be had to full relative
// accuracy from the larger, so a method chooses which one it computes.
type side int

const (
	lower side = iota // P(X <= x)
	upper             // P(X > x)
)

// A reading is a probability or a density with a bound on its error.
type reading struct {
	side  side
	value num.Number
	// err is log2 of the absolute error: -Inf for an exact value.
	err float64
	// why is set if err comes from cutting a sum short, and not from the precision.
	why string
	// rising says that a higher precision would do better all the same.
	rising bool
	// faint says that a value below its error is only too small to see, and not known to be 0.
	faint bool
}

// none is a reading that is exactly 0.
func none(p num.Precision, s side) reading {
	return reading{side: s, value: p.Int(0), err: math.Inf(-1)}
}

// rounded is a reading that has rounding errors only.
func rounded(s side, value num.Number) reading {
	const lostBits = 6
	return reading{side: s, value: value, err: value.Log2() + lostBits - float64(value.Precision().Bits())}
}

func (r reading) exact() bool { return math.IsInf(r.err, -1) }

// bits is the relative accuracy.
func (r reading) bits() float64 {
	if r.exact() {
		return math.Inf(1)
	}
	return r.value.Log2() - r.err
}

// on returns the probability of the side s.
func (r reading) on(s side) reading {
	if r.side == s {
		return r
	}
	r.side, r.value = s, r.value.Neg().AddInt(1)
	if !r.exact() {
		r.err = max(r.err, -float64(r.value.Precision().Bits()))
	}
	return r
}

// estimate reports a reading of something that is not negative. positive says that it is not 0.
func (r reading) estimate(positive bool) (num.Estimate, error) {
	// A value is not 0 for being below an error that is large, in any likely unit of time.
	const scaleBits = 64
	p := r.value.Precision()
	switch bits := r.bits(); {
	case r.exact():
		return num.Estimate{Value: r.value, Exact: true}, nil
	case !r.value.IsFinite():
		return num.Estimate{}, errOverflow
	case r.value.Sign() < 0 && r.why == "" && bits > float64(p.Bits())/2:
		return num.Estimate{}, r.negative()
	case bits >= 1 || r.why != "" && !r.value.IsZero():
		// A negative value is rounding error beyond err, which the next run will not repeat.
		e := num.Estimate{Value: r.value.Abs(), Positive: positive, Why: r.why, Rising: r.rising}
		if e.MaxBits = int(max(1, min(bits, float64(p.Bits())))); r.why == "" {
			e.Why = "rounding errors in the inversion of the transform take the rest"
		}
		return e, nil
	case r.err <= leastExponent:
		return num.Estimate{}, errTooSmall
	case positive || r.faint || r.why != "" || r.err > scaleBits-float64(p.Bits())/4:
		return num.Estimate{}, fmt.Errorf("the value is lost in the errors of inverting the transform: %w", num.ErrPrecision)
	}
	return num.Estimate{Value: p.Int(0)}, nil
}

// negative is the error for a value that is below 0 by far more than its error.
func (r reading) negative() error {
	const clearBits = 192
	if bits := r.value.Precision().Bits(); bits < clearBits || r.value.Log2() < -float64(bits)/4 {
		return fmt.Errorf("a probability comes out negative: %w", num.ErrPrecision)
	}
	return spec.Invalid("", "this is no transform of a random variable: it gives the negative probability or density %.6g; "+
		"check the formula and its parameters", r.value.BigFloat())
}

// probability is estimate for a value that is at most 1.
func (r reading) probability(positive bool) (num.Estimate, error) {
	e, err := r.estimate(positive)
	if err != nil || e.Value.AddInt(-1).Sign() <= 0 {
		return e, err
	}
	if r.why == "" && e.Value.AddInt(-1).Log2() > max(r.err, -float64(r.value.Precision().Bits())/2)+noiseMargin {
		return num.Estimate{}, fmt.Errorf("a probability comes out above 1: %w", num.ErrPrecision)
	}
	e.Value = r.value.Precision().Int(1)
	return e, nil
}

// noiseMargin allows for rounding errors inside a transform, which a reading does not know of.
const noiseMargin = 12

var errOverflow = fmt.Errorf("the transform overflows or divides by zero: %w", num.ErrPrecision)

// addLogs returns log2(2^a + 2^b).
func addLogs(a, b float64) float64 {
	if a < b {
		a, b = b, a
	}
	if math.IsInf(a, 0) {
		return a
	}
	return a + math.Log2(1+math.Exp2(b-a))
}

// log2Exp returns log2 |e^x|.
func log2Exp(x num.Number) float64 { return x.Float64() * math.Log2E }

func ignoreOverflow(err error) error {
	if errors.Is(err, errOverflow) {
		return nil
	}
	return err
}
