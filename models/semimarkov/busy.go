package semimarkov

import (
	"context"
	"sync"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/internal/solvent"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// The time and the customers that it takes to lower the queue by one have the transform G(s, z),
// which is to the kernel wI - Δ(z) S(s + λ(1 - B(w))) what G is to M(w). A fundamental period is
// one such descent, and a busy period one for each customer of its first batch: g B(G(s, z)) e.

// A period is a busy period if whole is set, and else a fundamental period.
type period struct {
	whole bool
	// first is the type of the first service. With everyType it has the distribution g.
	first int
}

// A descent evaluates the transform of a period in one variable, s or z.
type descent struct {
	*solution
	ctx context.Context
	period
	entry num.Vector // the distribution of the first type
	// weights returns the matrix that stands in the kernel for A(w).
	weights func(w, x series.Series) series.Matrix
	// radius returns that of a disc that holds the N zeros, and no others, for a value of x.
	radius func(x num.Number) (num.Number, error)
	origin num.Number
	latest *solvent.Solvent
}

func (s *solution) descent(ctx context.Context, period period, origin int) (*descent, error) {
	d := &descent{solution: s, ctx: ctx, period: period, origin: s.p.Int(origin)}
	var err error
	if period.first == everyType {
		d.entry, err = s.boundary(ctx)
	} else {
		d.entry = s.p.Vector(s.types())
		d.entry.Set(period.first, s.p.Int(1))
	}
	return d, err
}

func (d *descent) transform(x series.Series) series.Series {
	family := func(w, u series.Series) series.Matrix {
		return d.weights(w, x.Round(w.Precision()).Compose(u)).Neg().AddDiagonal(w)
	}
	passage, err := d.solve(x.Value())
	if err != nil {
		return series.Failed(err)
	}
	rows, err := passage.Evaluate(d.ctx, family, x.Order(), func(w series.Series) series.Matrix {
		if d.whole {
			w = d.batch.PGF(w)
		}
		return scaledRow(d.entry, w)
	})
	if err != nil {
		return series.Failed(err)
	}
	return rows[0].Sum()
}

// solve returns G at a value of the variable.
func (d *descent) solve(x num.Number) (*solvent.Solvent, error) {
	if x.Sub(d.origin).IsZero() {
		return d.firstPassage(d.ctx)
	}
	radius, err := d.radius(x)
	if err != nil {
		return nil, err
	}
	passage, err := solvent.Solve(d.ctx, solvent.Problem{
		Kernel: func(w series.Series) series.Matrix { return d.weights(w, w.Constant(x)).Neg().AddDiagonal(w) },
		Region: solvent.Disc(d.p.Int(0), d.p.Round(radius)), Real: x.IsReal(), Precision: d.p,
	}, d.latest)
	if err == nil {
		d.latest = passage
	}
	return passage, err
}

// A branch is the point at which the largest of the N zeros meets the next one, or the kernel's
// own singularity. There the transform of a period ends.
type branch struct{ decay, radius num.Number }

// decayOption turns the lazy search for a branch into the function that a variable takes.
func (s *solution) decayOption(find func() (branch, error)) func() (num.Number, error) {
	return s.atPrecision(func() (num.Number, error) {
		b, err := find()
		return b.decay, err
	})
}

// length returns the descent whose variable is s, and its branch point.
func (s *solution) length(ctx context.Context, period period) (*descent, func() (branch, error), error) {
	find := sync.OnceValues(func() (branch, error) {
		limit, err := s.timeLimit(ctx, s.fine())
		if err != nil || limit.IsZero() {
			return branch{limit, s.p.Int(1)}, err
		}
		at, least, err := chain.ConvexMinimum(ctx, s.workGrowth, s.timeScale(s.fine()), limit)
		if err != nil {
			return branch{}, err
		}
		radius, err := s.serviceGrowth(at)
		return branch{least.Neg(), radius}, err
	})
	d, err := s.descent(ctx, period, 0)
	d.weights = func(w, x series.Series) series.Matrix {
		return s.weigh(s.serviceLaws(x.Add(batchGap(s.batch, w).Scale(s.rate.At(w.Precision())))))
	}
	d.radius = func(x num.Number) (num.Number, error) {
		if x.Sign() >= 0 {
			return s.p.Int(1), nil
		}
		b, err := find()
		return b.radius, err
	}
	return d, find, err
}

// periodLength returns the length of a period.
func (s *solution) periodLength(ctx context.Context, period period) (models.Quantity, error) {
	if s.gainOf(period.first).most == 0 {
		return s.noTime()
	}
	d, find, err := s.length(ctx, period)
	if err != nil {
		return models.Quantity{}, err
	}
	decay := s.decayOption(find)
	if step, ok := s.latticeStep(); ok {
		width := step.At(s.p)
		steps := pgf.NewVariable(s.p, func(z series.Series) series.Series {
			return d.transform(series.Variable(z.Value().Log().Quo(width).Neg(), z.Order())).Compose(z.Log().Scale(width.Inv().Neg()))
		}, pgf.WithDecay(func() (num.Number, error) {
			rate, err := decay()
			return rate.Mul(width), err
		}))
		return models.TimeOf(lst.Lattice(s.p, step, steps)), nil
	}
	options := append(s.kinks(), lst.WithDecay(decay), lst.WithAtom(d.atom))
	return models.TimeOf(lst.NewVariable(s.p, d.transform, options...)), nil
}

// atom returns the probability of a period without length: that of service times 0 for all who
// start it.
func (d *descent) atom() (num.Number, error) {
	f := make([]series.Series, len(d.services))
	for i, service := range d.services {
		f[i] = point(law.AtomAtZero(service, d.p))
	}
	instant := d.weigh(f)
	if !d.whole || instant.Coef(0).Flat().Sum().IsZero() {
		return instant.Coef(0).VecMul(d.entry).Sum(), nil
	}
	batch := d.sizes.at(d.ctx, instant, false)
	lasting := batch.denominator.SolveLeft(scaledRow(d.entry, point(d.p.Int(1)))).Mul(batch.gap).Sum()
	return lasting.Value().Neg().AddInt(1), lasting.Err()
}

// busyCycle returns an idle period and a busy period. They are independent, as the time until the
// next batch is of everything else.
func (s *solution) busyCycle(ctx context.Context) (models.Quantity, error) {
	if s.load.IsZero() {
		return s.idlePeriod()
	}
	d, find, err := s.length(ctx, period{whole: true, first: everyType})
	if err != nil {
		return models.Quantity{}, err
	}
	rate := s.rate.At(s.p)
	options := append(s.kinks(),
		lst.WithAtom(func() (num.Number, error) { return s.p.Int(0), nil }),
		lst.WithDecay(func() (num.Number, error) {
			decay, err := s.decayOption(find)()
			return lesser(decay, rate), err
		}))
	return models.TimeOf(lst.NewVariable(s.p, func(x series.Series) series.Series {
		return d.transform(x).Scale(rate).Div(x.Plus(rate))
	}, options...)), nil
}

func (s *solution) idlePeriod() (models.Quantity, error) {
	idle, err := lst.Exponential(num.Int(1).Quo(s.rate))
	if err != nil {
		return models.Quantity{}, err
	}
	return models.TimeOf(lst.Of(s.p, idle)), nil
}

// periodServed returns the number of customers of the counted type in a period.
func (s *solution) periodServed(ctx context.Context, period period, counted int) (models.Quantity, error) {
	if s.types() == 1 {
		counted = everyType
	}
	if !period.whole && s.gainOf(period.first).most == 0 && (period.first != everyType || counted == everyType) {
		if counted == everyType || counted == period.first {
			return s.constantCount(1)
		}
		return s.constantCount(0)
	}
	d, err := s.descent(ctx, period, 1)
	if err != nil {
		return models.Quantity{}, err
	}
	d.weights = func(w, z series.Series) series.Matrix { return marked(s.arrivals(w), counted, z) }
	var options []pgf.Option
	if counted == everyType {
		options = append(options, pgf.WithMin(1))
	}
	outer := func(z num.Number) (num.Number, error) { return s.roomFor(z, counted) }
	if radius, _ := law.Radius(s.batch, s.p); s.growsFrom(everyType) || period.whole && !radius.IsInf() {
		find := sync.OnceValues(func() (branch, error) { return s.servedBranch(ctx, period, counted) })
		options = append(options, pgf.WithDecay(s.decayOption(find)))
		outer = func(num.Number) (num.Number, error) {
			b, err := find()
			return b.radius, err
		}
	}
	d.radius = func(z num.Number) (num.Number, error) {
		if z.Abs().Cmp(s.p.Int(1)) <= 0 {
			return s.p.Int(1), nil
		}
		return outer(z)
	}
	return models.CountOf(pgf.NewVariable(s.p, d.transform, options...)), nil
}

// servedGrowth returns -ln z for the z that makes w = e^t the largest zero of wI - Δ(z) A(w).
func (s *solution) servedGrowth(counted int) chain.Function {
	if counted == everyType {
		return s.growth
	}
	return func(t num.Number) (num.Number, error) {
		weight, err := firstReturn(s.tilted(t), counted)
		return weight.Log(), err
	}
}

func (s *solution) servedBranch(ctx context.Context, period period, counted int) (branch, error) {
	if !period.whole && !s.growsFrom(period.first) {
		return branch{}, spec.Invalid("", "too few customers can arrive in this period for the method that finds its distribution; ask for its moments")
	}
	limit, err := s.queueDecay(ctx, period.whole)
	if err != nil {
		return branch{}, err
	}
	at, least, err := chain.ConvexMinimum(ctx, s.servedGrowth(counted), s.countScale(s.fine()), limit)
	if err != nil {
		return branch{}, err
	}
	return branch{least.Neg(), at.Exp()}, nil
}

// roomFor returns a radius for |z| > 1 where the arrivals cannot outrun the services, so that
// there is no further zero to meet.
func (s *solution) roomFor(z num.Number, counted int) (num.Number, error) {
	const doublings = 12
	t := s.fine().Int(1)
	for range doublings {
		growth, err := s.servedGrowth(counted)(t)
		if err != nil || growth.Add(z.Abs().Log()).Sign() < 0 {
			return t.Exp(), err
		}
		t = t.Ldexp(1)
	}
	return t, series.ErrPole
}
