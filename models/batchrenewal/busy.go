package batchrenewal

import (
	"context"
	"math"
	"slices"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/internal/solvent"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
)

// A busy evaluates the joint transform E[exp(-θ length) w^served] of a busy period. It is the
// Wiener-Hopf factorisation once more, with each service weighed by x = wμ/(μ + θ):
//
//	1 - B(x) = Π (1 - z_i x) (1 - E[exp(-θ length) w^served]),
//
// where the z_i are the m smallest zeros of B(1/z) F(θ + μ - μwz) = 1.
type busy struct {
	*solution
	// edge is the branch point nearest to the origin, in θ or in w.
	edge func() (branchPoint, error)
	// last holds the zeros at the previous point, and lastGap F(θ + μ) there.
	last    []num.Number
	lastGap num.Number
}

// A branchPoint is where the dominant zero meets the next real one, at the given radius. A circle
// of that radius separates the m zeros from the others wherever the transform converges.
type branchPoint struct{ decay, radius num.Number }

func (s *solution) busyPeriod(ctx context.Context) models.Quantity {
	b := s.newBusy(ctx, func(sigma, growth num.Number) num.Number {
		return growth.Neg().Expm1().Mul(s.rate(sigma.Precision())).Add(sigma)
	}, s.p.Inf())
	return models.TimeOf(lst.NewVariable(s.p, func(theta series.Series) series.Series {
		return b.transform(ctx, theta, theta.Constant(s.p.Int(1)))
	}, append(s.kinks(), lst.WithDecay(b.decay), lst.WithAtom(constant(s.p.Int(0))))...))
}

// kinks tells the inversion of a busy period the interarrival time, and warns if that has fixed delays.
func (m *Model) kinks() []lst.Option {
	options := []lst.Option{lst.WithInputs(m.config.Interarrival)}
	if !law.HasDelays(m.config.Interarrival) {
		return options
	}
	return append(options, lst.WithKinks("the interarrival time has fixed delays, which put kinks in the distribution"))
}

func (s *solution) busyPeriodServed(ctx context.Context) models.Quantity {
	b := s.newBusy(ctx, func(sigma, growth num.Number) num.Number {
		return sigma.Quo(s.rate(sigma.Precision())).Neg().Log1p().Add(growth).Neg()
	}, s.rate(s.p))
	return models.CountOf(pgf.NewVariable(s.p, func(w series.Series) series.Series {
		return b.transform(ctx, w.Constant(s.p.Int(0)), w)
	}, pgf.WithDecay(b.decay), pgf.WithMin(int64(s.least)), pgf.WithSummands(s.possibleSizes()...)))
}

// newBusy prepares the transform in one of its variables. If a real zero is z = exp(-growth) and
// F has the argument σ there, then that variable, θ or -ln w, is the convex function
// level(σ, growth) of σ in (0, limit). Its minimum is the branch point.
func (s *solution) newBusy(ctx context.Context, level func(sigma, growth num.Number) num.Number, limit num.Number) *busy {
	var found *branchPoint
	return &busy{solution: s, edge: func() (branchPoint, error) {
		if found != nil {
			return *found, nil
		}
		d := s.zeros.dominant
		p := d.zero.Precision()
		growthAt := func(sigma num.Number) (num.Number, error) {
			f, err := s.gapAt(sigma)
			if err != nil {
				return f, err
			}
			return s.growthTo(ctx, f.Inv())
		}
		sigma, least, err := chain.ConvexMinimum(ctx, func(sigma num.Number) (num.Number, error) {
			growth, err := growthAt(sigma)
			return level(sigma, growth), err
		}, s.rate(p).Mul(d.shortfall).Ldexp(-1), p.Round(limit))
		if err != nil {
			return branchPoint{}, err
		}
		growth, err := growthAt(sigma)
		if err != nil {
			return branchPoint{}, err
		}
		found = &branchPoint{decay: s.p.Round(least.Neg()), radius: growth.Neg().Exp()}
		return *found, nil
	}}
}

func (b *busy) decay() (num.Number, error) {
	edge, err := b.edge()
	return edge.decay, err
}

// transform evaluates the joint transform, following each zero as θ or w moves.
func (b *busy) transform(ctx context.Context, theta, w series.Series) series.Series {
	base, err := b.stationaryZeros(ctx, b.p.Bits()+spare)
	if err != nil {
		return series.Failed(err)
	}
	zeros, p := base.list, base.dominant.zero.Precision()
	moved := !theta.Value().IsZero() || !w.Value().AddInt(-1).IsZero()
	if !moved && slices.ContainsFunc(zeros, func(z zero) bool { return z.gap < -float64(b.p.Bits())/3 }) {
		// A multiple zero has no series. A nudge of θ that is too small to be seen splits it, into
		// zeros whose terms grow as the inverse powers of the nudge, and cancel in the product.
		bits := b.p.Bits() - 2*int(base.dominant.shortfall.Log2())
		p, moved = p.Raised(bits*(theta.Order()+1)), true
		theta = theta.Round(p).Plus(b.rate(p).Ldexp(-bits))
	}
	if moved {
		if zeros, err = b.zerosAt(ctx, base, theta.Value(), w.Value()); err != nil {
			return series.Failed(err)
		}
	}
	theta, w = theta.Round(p), w.Round(p)
	x := w.Scale(b.rate(p)).Div(theta.Plus(b.rate(p)))
	product := x.Constant(p.Int(1))
	for _, zero := range zeros {
		z := solvent.Follow(ctx, func(z, u series.Series) series.Series {
			return b.kernel(z, theta.Compose(u), w.Compose(u))
		}, p.Round(zero.value), x.Order())
		factor := z.Mul(x).Neg().Plus(p.Int(1))
		if product = product.Mul(factor); zero.symmetry == paired {
			product = product.Mul(mapSeries(factor, num.Number.Conj))
		}
	}
	// 1 - B(x) = (1 - x) Σ P(size > j) x^j is exactly 0 at the origin.
	value := series.Polynomial(b.beyond(p), x).Mul(x.Plus(p.Int(-1))).Div(product).Plus(p.Int(1)).Round(b.p)
	if theta.Value().IsReal() && w.Value().IsReal() {
		return mapSeries(value, num.Number.Re)
	}
	return value
}

func mapSeries(s series.Series, f func(num.Number) num.Number) series.Series {
	if s.Err() != nil {
		return s
	}
	coefs := s.Coefs()
	for k := range coefs.Len() {
		coefs.Set(k, f(coefs.At(k)))
	}
	return series.New(coefs)
}

// zerosAt returns the zeros at a point, starting from those at the point before.
func (b *busy) zerosAt(ctx context.Context, base *zeroSet, theta, w num.Number) ([]zero, error) {
	set := &zeroSet{radius: base.radius}
	if theta.Sign() < 0 || w.Abs().Cmp(b.p.Int(1)) > 0 {
		edge, err := b.edge()
		if err != nil {
			return nil, err
		}
		set.radius = edge.radius
	}
	p := num.Bits(64)
	if b.last == nil {
		gap, err := b.gapAt(b.rate(p))
		if err != nil {
			return nil, err
		}
		b.last, b.lastGap = base.values(), gap
	}
	gap, err := b.gapAt(b.rate(p).Add(theta))
	if err != nil {
		return nil, err
	}
	// Small zeros are proportional to the m-th root of F(θ + μ). The turn breaks the symmetry.
	scale := gap.Quo(b.lastGap).Log().QuoInt(b.largest).Exp().Mul(p.Complex(complex(1, 1e-4/float64(b.largest))))
	if !scale.IsFinite() || scale.IsZero() {
		return nil, errTooLight
	}
	for _, z := range b.last {
		guess := scale.Mul(z)
		if excess := guess.Abs().Quo(set.radius); excess.Log2() > -1e-9 {
			guess = guess.Quo(excess).Mul(p.Float(0.99))
		}
		set.list = append(set.list, zero{value: guess})
	}
	extra := max(0, -math.Floor(base.dominant.shortfall.Log2()))
	if err := set.refine(ctx, b.Model, theta, w, float64(theta.Precision().Bits()+spare)+extra); err != nil {
		return nil, err
	}
	b.last, b.lastGap = set.values(), gap
	return set.list, nil
}
