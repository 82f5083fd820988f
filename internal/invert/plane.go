package invert

import (
	"context"
	"math"

	"github.com/qmoments/qmoments/num"
)

// A plane is the function F(s) = E exp(-sX), where it converges.
type plane struct {
	p num.Precision
	f func(s num.Number) (num.Number, error)
	// decay is the abscissa of convergence, negated. It may be 0 or infinite.
	decay num.Number
	// lattice says that X is a whole number.
	lattice bool

	// probes holds the logarithm of the bound for x = 0 at each site that has been tried.
	probes map[site]num.Number
	sites  []site // those that have been chosen
	window windows
}

// at returns F(s), which is finite.
func (pl *plane) at(ctx context.Context, s num.Number) (num.Number, error) {
	if err := ctx.Err(); err != nil {
		return num.Number{}, err
	}
	f, err := pl.f(s)
	if err == nil && !f.IsFinite() {
		err = errOverflow
	}
	return f, err
}

// divisor is what divides a transform to give that of its cumulative distribution.
func (pl *plane) divisor(s num.Number) num.Number {
	if pl.lattice {
		return s.Neg().Expm1().Neg()
	}
	return s
}

// cumulative returns the transform of the cdf or of the tail, where f = F(s).
func (pl *plane) cumulative(of side, s, f num.Number) num.Number {
	if of == upper {
		f = f.Neg().AddInt(1)
	}
	return f.Quo(pl.divisor(s))
}

// A level stands for a half period T of 1, 1.5, 2, 3, 4, ... times a power of two. The nodes of the
// midpoint rule are π/T apart, so that their terms nearly alternate at any x within a fifth of T.
// All those x share the nodes.
type level int

func levelOf(x num.Number) level {
	const low, high = 0.263, 0.778 // log2 of 1.2 and of 12/7, the harmonic means of neighbours
	whole := math.Floor(x.Log2())
	switch part := x.Log2() - whole; {
	case part < low:
		return level(2 * whole)
	case part < high:
		return level(2*whole + 1)
	}
	return level(2*whole + 2)
}

func (l level) halfPeriod(p num.Precision) num.Number {
	return p.Int(2 + int(l&1)).Ldexp(int(l>>1) - 1)
}

// aliasBits is how far the images of x at x + 2T, x + 4T, ... are damped. The damping takes a line
// further right, where rounding errors count for more: this balances the two.
func aliasBits(p num.Precision) float64 { return 0.625 * float64(p.Bits()-4) }

// A rule is the midpoint rule on a vertical line. Its nodes are never real, which keeps them away
// from the removable singularities that transforms have on the real axis.
type rule struct {
	half num.Number // T
	step num.Number // π/T
	// saddle is where the line would be but for aliasing; abscissa is where it is.
	saddle, abscissa num.Number
}

func newRule(l level, saddle num.Number) rule {
	p := saddle.Precision()
	half := l.halfPeriod(p)
	shift := p.Float(aliasBits(p) * math.Ln2 / 2).Quo(half)
	return rule{half: half, step: p.Pi().Quo(half), saddle: saddle, abscissa: saddle.Add(shift)}
}

// node returns node j, counted from the real axis upwards.
func (r rule) node(j num.Number) num.Number {
	return num.Complex(r.abscissa, j.Ldexp(1).AddInt(1).Mul(r.step).Ldexp(-1))
}

// sum returns (1/T) Σ terms[j] exp(x node(first + j)). Its real part is the inverse transform.
func (r rule) sum(terms num.Vector, first, x num.Number) num.Number {
	turn := num.Complex(x.Precision().Int(0), r.step.Mul(x)).Exp()
	return terms.Polynomial(turn).Mul(r.node(first).Mul(x).Exp()).Quo(r.half)
}

// roundoff bounds the rounding error of sum for n terms whose own errors are 2^size units.
func (r rule) roundoff(size float64, n int, x num.Number) float64 {
	exponent := r.abscissa.Mul(x)
	return size + log2Exp(exponent) - r.half.Log2() + math.Log2(float64(n))/2 +
		max(0, exponent.Log2()-6) - float64(x.Precision().Bits())
}

// A quantity is what is inverted: a probability of one side, or the density or mass at a point.
type quantity int

const (
	probability quantity = iota
	density
)

// samples holds the transforms of both quantities at consecutive nodes.
type samples struct {
	values [2]num.Vector
	// size bounds log2 of what was rounded in computing each.
	size [2]float64
}

// extend evaluates the nodes from first on, until there are n.
func (v *samples) extend(ctx context.Context, pl *plane, of side, r rule, first num.Number, n int) error {
	have := v.values[density].Len()
	if n <= have {
		return nil
	}
	cumulative, plain := grown(pl.p, v.values[probability], n), grown(pl.p, v.values[density], n)
	if have == 0 {
		v.size = [2]float64{math.Inf(-1), math.Inf(-1)}
	}
	for j := have; j < n; j++ {
		s := r.node(first.AddInt(j))
		f, err := pl.at(ctx, s)
		if err != nil {
			return err
		}
		divisor, size := pl.divisor(s), f.Log2()
		if j == 0 { // nearest the real axis, where kernels cancel most
			noise, err := pl.grossNoise(ctx, s, f, r.step)
			if err != nil {
				return err
			}
			if f.IsZero() {
				return errOverflow
			}
			size = noise + float64(pl.p.Bits())
		}
		plain.Set(j, f)
		v.size[density] = max(v.size[density], size)
		if of == upper {
			f, size = f.Neg().AddInt(1), max(size, 0)
		}
		cumulative.Set(j, f.Quo(divisor))
		v.size[probability] = max(v.size[probability], size-divisor.Log2())
	}
	v.values = [2]num.Vector{cumulative, plain}
	return nil
}

func grown(p num.Precision, v num.Vector, n int) num.Vector {
	longer := p.Vector(n)
	if v.Len() > 0 {
		longer.Slice(0, v.Len()).Copy(v)
	}
	return longer
}
