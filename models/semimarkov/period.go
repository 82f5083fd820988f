package semimarkov

import (
	"context"
	"math"

	"github.com/qmoments/qmoments/internal/solvent"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// The time and the customers that it takes to lower the queue by one have the transform G(s, z),
// which is to the kernel wI - Δ(z) S(s + λ(1 - B(w))) what G is to M(w). A fundamental period is
// one such descent, and a busy period one for each customer of its first batch: g B(G(s, z)) e.

// A period is the busyPeriod, or the fundamental period whose first service is of the given type.
type period struct{ first int }

var busyPeriod = period{everyType}

// whole reports whether the period starts with a whole batch.
func (p period) whole() bool { return p == busyPeriod }

// fewest is the least number of customers who start the period.
func (m *Model) fewest(p period) int64 {
	if p.whole() {
		return m.batchSize.least
	}
	return 1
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
	if period.whole() {
		d.entry, err = s.boundary(ctx)
	} else {
		d.entry = s.p.Vector(s.types())
		d.entry.Set(period.first, s.p.Int(1))
	}
	return d, err
}

// through returns the transform of the period from that of a descent.
func (d *descent) through(descent matrix.Matrix) series.Series {
	if d.whole() && !math.IsInf(descent.Log2(), -1) {
		return d.sizes.weigh(d.ctx, d.entry, descent)
	}
	return point(descent.VecMul(d.entry).Sum())
}

func (d *descent) transform(x series.Series) series.Series {
	passage, err := d.solve(x.Value())
	if err != nil {
		return series.Failed(err)
	}
	if x.Order() == 0 && passage.Matrix().Log2() < -0.75*float64(d.p.Bits()) {
		return d.unlikely(x.Value())
	} else if x.Order() == 0 {
		return d.through(passage.Matrix())
	}
	family := func(w, u series.Series) series.Matrix {
		return d.weights(w, x.Round(w.Precision()).Compose(u)).Neg().AddDiagonal(w)
	}
	rows, err := passage.Evaluate(d.ctx, family, x.Order(), func(w series.Series) series.Matrix {
		if d.whole() {
			w = d.batch.PGF(w)
		}
		return scaledRow(d.entry, w)
	})
	if err != nil {
		return series.Failed(err)
	}
	return rows[0].Sum()
}

// unlikely returns the transform where G is too small for the solvent to have its digits. There G²
// is nothing beside G, which leaves G = A_0 + A_1 G.
func (d *descent) unlikely(x num.Number) series.Series {
	w := series.Variable(d.p.Int(0), 1)
	a := d.weights(w, w.Constant(x))
	if a.Err() != nil {
		return series.Failed(a.Err())
	}
	descent, err := a.Coef(1).Neg().AddDiagonal(d.p.Int(1)).Solve(a.Coef(0))
	if err != nil {
		return series.Failed(err)
	}
	return d.through(descent)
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
