package contour

import (
	"errors"
	"fmt"
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

const (
	// longestWalk is the limit on the steps around one cell.
	longestWalk = 50_000
	// worstNoise is the most bits that the function may lose, beyond those asked for.
	worstNoise = 1 << 14
)

// A walk integrates f'/f and weight f'/f around a cell.
type walk struct {
	*search
	cell   cell
	weight func(z series.Series) series.Series
	// order is that of the Taylor series, and accuracy the number of bits that each step gets right.
	order, accuracy int

	steps             int
	winding, weighted num.Number
}

// A footing is what is known of f at a point of the walk.
type footing struct {
	z, value num.Number
	// plain and weighted are the integrals from z, as series in the step.
	plain, weighted series.Series
	// reach is the binary logarithm of the longest step for which they are accurate.
	reach float64
}

// errNoise says that the precision has been raised, and the walk must start again.
var errNoise = errors.New("the function is lost in rounding")

// run returns the two integrals over 2πi.
func (w walk) run() (winding, weighted num.Number, err error) {
	for err = errNoise; errors.Is(err, errNoise); {
		p := num.Bits(w.accuracy + w.order + w.cell.depth() + w.noise + 16)
		w.winding, w.weighted = p.Int(0), p.Int(0)
		err = w.circuit(p)
	}
	p := w.winding.Precision()
	turn := p.Pi().Mul(p.I()).Ldexp(1)
	return w.winding.Quo(turn), w.weighted.Quo(turn), err
}

func (w *walk) circuit(p num.Precision) error {
	edges := w.cell.edges()
	here, err := w.stand(edges[0].at(p.Int(0)))
	for _, e := range edges {
		if err == nil {
			here, err = w.along(e, here)
		}
	}
	return err
}

func (w *walk) along(e edge, here footing) (footing, error) {
	p := here.z.Precision()
	// No step is more than an eighth of the cell, whatever the series promises.
	longest := w.cell.size() - 3
	for t, stride := p.Int(0), longest; t.Cmp(p.Int(1)) < 0; {
		if w.steps++; w.steps > longestWalk {
			return here, fmt.Errorf("%w of %d steps around a region; choose a smaller one", ErrLimit, longestWalk)
		}
		if stride = min(stride, here.reach, longest); stride < w.cell.shortest {
			return here, w.blocked(here.z)
		}
		next := t.Add(power2(p, stride-e.length))
		if next.Cmp(p.Int(1)) > 0 {
			next, stride = p.Int(1), e.length+t.AddInt(-1).Log2()
		}
		there, ok, err := w.step(here, e.at(next))
		switch {
		case err != nil:
			return here, err
		case ok:
			here, t, stride = there, next, stride+2
		default:
			stride--
		}
	}
	return here, nil
}

// step moves to z, unless f there belies the series on which the step rests.
func (w *walk) step(here footing, z num.Number) (there footing, ok bool, err error) {
	if there, err = w.stand(z); err != nil {
		return there, false, err
	}
	h := z.Sub(here.z)
	growth := here.plain.Coefs().Polynomial(h)
	surprise := there.value.Quo(here.value).Quo(growth.Exp()).AddInt(-1)
	if !(surprise.Log2() < float64(4-w.accuracy)) {
		return there, false, w.checkNoise(here.z, z)
	}
	if h.Log2() > there.reach+2 {
		return there, false, nil
	}
	w.winding = w.winding.Add(growth).Add(surprise.Log1p())
	w.weighted = w.weighted.Add(here.weighted.Coefs().Polynomial(h))
	return there, true, nil
}

func (w *walk) stand(z num.Number) (footing, error) {
	f, err := w.taylor(z, w.order)
	if err != nil {
		return footing{}, err
	}
	if f.Value().IsZero() {
		return footing{}, w.blocked(z)
	}
	slope := f.Derivative().Div(f)
	at := footing{z: z, value: f.Value(), plain: slope.Integral(), reach: math.Inf(1)}
	at.weighted = slope.Mul(w.weight(series.Variable(z, w.order))).Integral()
	for k := w.order - 3; k <= w.order; k++ {
		size := max(at.plain.Coef(k).Log2(), at.weighted.Coef(k).Log2())
		at.reach = min(at.reach, (-float64(w.accuracy)-size)/float64(k))
	}
	return at, nil
}

// blocked explains why the walk cannot pass z.
func (w *walk) blocked(z num.Number) error {
	if err := w.checkNoise(z); err != nil {
		return err
	}
	return &obstacle{z: z, size: w.cell.size()}
}

// checkNoise raises the precision and returns errNoise, if rounding has spoilt f near a point.
func (w *walk) checkNoise(points ...num.Number) error {
	for _, z := range points {
		// Right on a zero, f is nothing but noise at any precision.
		p := z.Precision()
		z = z.Add(power2(p, w.cell.shortest-2))
		coarse, err := w.taylor(z, 0)
		if err != nil {
			return err
		}
		fine, err := w.taylor(p.Raised(p.Bits()).Round(z), 0)
		switch {
		case err != nil:
			return err
		case fine.Value().Sub(coarse.Value()).Log2() <= fine.Value().Log2()-float64(w.accuracy+4):
			continue
		case w.noise > w.bits+worstNoise:
			return fmt.Errorf("the function is lost in rounding near %s: %w", roughly(z, w.cell.size()), num.ErrPrecision)
		}
		w.noise += p.Bits()
		return errNoise
	}
	return nil
}

// taylor expands f at z, at the precision of z.
func (s *search) taylor(z num.Number, order int) (series.Series, error) {
	if err := s.ctx.Err(); err != nil {
		return series.Series{}, err
	}
	f := series.Taylor(s.f, z, order).Round(z.Precision())
	switch err := f.Err(); {
	case errors.Is(err, series.ErrPole), errors.Is(err, series.ErrBranchPoint), err == nil && f.Order() < order:
		return f, &obstacle{z: z, size: z.Log2()}
	case err != nil:
		return f, err
	case !f.Coefs().IsFinite():
		return f, fmt.Errorf("%w of the numbers: the function overflows at %s; choose a smaller region", ErrLimit, roughly(z, z.Log2()))
	}
	return f, nil
}

// power2 returns about 2^x.
func power2(p num.Precision, x float64) num.Number {
	whole, fraction := math.Modf(x)
	return p.Float(math.Exp2(fraction)).Ldexp(int(whole))
}
