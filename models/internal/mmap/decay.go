package mmap

import (
	"context"
	"errors"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/internal/solvent"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
)

// A rate computes the decay rate of a tail, which is also how far its transform converges.
type rate func(context.Context) (num.Number, error)

func fixed(decay num.Number) rate {
	return func(context.Context) (num.Number, error) { return decay, nil }
}

// decays keeps the rates that many variables share.
type decays struct {
	workload *num.Number
	period   *minimum
}

// A minimum is the lowest point of the cumulant function.
type minimum struct{ at, least num.Number }

// hasDecay reports whether decay rates can be had: those of all services are known.
func (so *solution) hasDecay() bool {
	for _, service := range so.laws {
		if _, known := law.Decay(service, so.p); !known {
			return false
		}
	}
	return true
}

func (so *solution) timeOptions(ctx context.Context, decay rate) []lst.Option {
	if !so.hasDecay() {
		return nil
	}
	return []lst.Option{lst.WithDecay(func() (num.Number, error) { return decay(ctx) })}
}

func (so *solution) countOptions(ctx context.Context, decay rate) []pgf.Option {
	if !so.hasDecay() {
		return nil
	}
	return []pgf.Option{pgf.WithDecay(func() (num.Number, error) { return decay(ctx) })}
}

// serviceDecay is the least decay rate of the selected services.
func (so *solution) serviceDecay(of selection) num.Number {
	least := so.p.Inf()
	for k, service := range so.Services {
		if decay, known := law.Decay(service, so.p); known && of.has(k) && decay.Cmp(least) < 0 {
			least = decay
		}
	}
	return least
}

// cumulant returns χ(t), the growth rate of E[exp(t (work - time)) Π z_k^(arrivals of type k)]:
// the Perron root of the kernel at -t. It is convex. z may be nil for no marks.
func (so *solution) cumulant(z []num.Number) chain.Function {
	return func(t num.Number) (num.Number, error) {
		s := point(t.Neg())
		kernel := so.pencil(s, so.markedWork(s, z))
		if err := kernel.Err(); err != nil {
			return t, err
		}
		return chain.Perron(kernel.Coef(0).Re())
	}
}

func (so *solution) markedWork(s series.Series, z []num.Number) []series.Series {
	weights := so.work(so.services(s))
	for c, class := range so.Classes {
		for _, k := range class.Types {
			if z != nil {
				weights[c] = weights[c].Scale(z[k])
			}
		}
	}
	return weights
}

func (so *solution) scale() num.Number { return so.slack.At(so.p).Mul(so.rate(arrivals{})) }

// workloadDecay is the positive root of χ.
func (so *solution) workloadDecay(ctx context.Context) (num.Number, error) {
	if so.decays.workload == nil {
		root, err := chain.ConvexRoot(ctx, so.cumulant(nil), so.scale(), so.serviceDecay(0))
		if err != nil {
			return root, err
		}
		so.decays.workload = &root
	}
	return *so.decays.workload, nil
}

func (so *solution) idleDecay() (num.Number, error) {
	root, err := chain.Perron(so.d0)
	return root.Neg(), err
}

// growth is the rate at which the PGF at z > 0 of the counted arrivals grows with time.
func (so *solution) growth(z num.Number, counted selection) (num.Number, error) {
	return chain.Perron(so.counting(point(z), counted).Coef(0))
}

// countDecay is the decay rate of the arrivals during a time: ln z, where they grow at z as fast
// as the time's tail decays.
func (so *solution) countDecay(time rate, counted selection) rate {
	return func(ctx context.Context) (num.Number, error) {
		decay, err := time(ctx)
		if err != nil || decay.IsZero() || decay.IsInf() {
			return decay, err
		}
		return chain.Crossing(ctx, func(t num.Number) (num.Number, error) {
			growth, err := so.growth(t.Exp(), counted)
			return growth.Sub(decay), err
		}, so.slack.At(so.p), so.p.Inf())
	}
}

// countingRegion returns a region that holds the eigenvalues of -D(z) and in which an LST with the
// given decay converges, and the eigenvalue on its edge, if z is 1.
func (so *solution) countingRegion(ctx context.Context, z num.Number, counted selection, decay rate) (solvent.Region, *num.Number, error) {
	edge, fastest := so.p.Int(0), so.fastest.At(so.p)
	if isOne(z) {
		return solvent.HalfPlane(edge, fastest, fastest), &edge, nil
	}
	radius := fastest
	if z.Abs().Cmp(so.p.Int(1)) >= 0 {
		growth, err := so.growth(z.Abs(), counted)
		if err != nil {
			return solvent.Region{}, nil, err
		}
		radius, edge = fastest.Add(growth), growth.Add(growth.Ldexp(-10)).Neg()
		if so.hasDecay() {
			limit, err := decay(ctx)
			if err != nil {
				return solvent.Region{}, nil, err
			}
			if edge = limit.Neg(); limit.IsInf() {
				edge = radius.Neg()
			}
		}
	}
	return solvent.HalfPlane(edge, fastest, radius), nil, nil
}

// lowest is the minimum of χ without marks.
func (so *solution) lowest(ctx context.Context) (minimum, error) {
	if so.decays.period == nil {
		at, least, err := chain.ConvexMinimum(ctx, so.cumulant(nil), so.scale(), so.serviceDecay(0))
		if err != nil {
			return minimum{}, err
		}
		so.decays.period = &minimum{at, least}
	}
	return *so.decays.period, nil
}

// periodDecay is -min χ: at that s two zeros of the period's kernel meet in a branch point.
func (so *solution) periodDecay(ctx context.Context) (num.Number, error) {
	low, err := so.lowest(ctx)
	if err != nil {
		return low.least, err
	}
	return low.least.Neg(), nil
}

// servedDecay is ln z for the z at which the minimum of χ with marks z rises to 0.
func (so *solution) servedDecay(counted selection) rate {
	return func(ctx context.Context) (num.Number, error) {
		limit := so.serviceDecay(0)
		if limit.IsZero() {
			return limit, nil
		}
		slack := so.slack.At(so.p)
		return chain.Crossing(ctx, func(t num.Number) (num.Number, error) {
			z := make([]num.Number, len(so.Services))
			for k := range z {
				if z[k] = so.p.Int(1); counted.has(k) {
					z[k] = t.Exp()
				}
			}
			_, least, err := chain.ConvexMinimum(ctx, so.cumulant(z), so.scale(), limit)
			if errors.Is(err, num.ErrPrecision) {
				// With these marks χ rises from the start, where it is positive.
				return so.p.Inf(), nil
			}
			return least, err
		}, slack.Mul(slack), so.p.Inf())
	}
}

// periodRegion holds the zeros σ of a period's kernel at s and at marks of the sizes z. Outside
// Re s ≥ 0 and |z| ≤ 1 they pass the imaginary axis, but not the minimum of χ.
func (so *solution) periodRegion(ctx context.Context, s num.Number, z []num.Number) (solvent.Region, error) {
	edge, fastest := so.p.Int(0), so.fastest.At(so.p)
	marked := false
	for _, size := range z {
		marked = marked || size.Cmp(so.p.Int(1)) > 0
	}
	if s.Sign() >= 0 && !marked {
		return solvent.HalfPlane(edge, fastest.Add(s), fastest), nil
	}
	low, err := so.lowest(ctx)
	if marked && err == nil {
		low.at, _, err = chain.ConvexMinimum(ctx, so.cumulant(z), so.scale(), so.serviceDecay(0))
	}
	if err != nil {
		return solvent.Region{}, err
	}
	return solvent.HalfPlane(low.at.Neg(), fastest.Add(s), fastest.Add(s.Re()).Add(low.at)), nil
}
