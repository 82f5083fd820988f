package solvent

import (
	"context"
	"errors"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// A Family is a kernel that depends on a parameter u. At u = 0 it is the kernel that was solved.
type Family = func(z, u series.Series) series.Matrix

// A Function has r x N matrices as values, or 1 x 1 ones that stand for multiples of the
// identity. It is analytic inside the region, where it may have removable singularities. At the
// known zero it gets a series of order 1 or more, and must cancel a singularity there itself.
type Function = func(z series.Series) series.Matrix

// Evaluate returns F(X(u)) = Σ F_k X(u)^k for each function F(z) = Σ F_k z^k, as a series in u
// of the given order. X(u) is the solvent of the family; a nil family means X itself. The series
// are shorter if the family's or a function's are, at the known zero.
//
// If the problem is real, the family and the functions must be real in the same sense.
func (s *Solvent) Evaluate(ctx context.Context, family Family, order int, fs ...Function) ([]series.Matrix, error) {
	e := evaluation{Solvent: s, family: family, order: order, fs: fs}
	if family == nil {
		e.order = 0
	}
	parts := make([]part, len(s.frame.blocks))
	for i := range parts {
		var err error
		if parts[i], err = e.part(ctx, i); err != nil {
			return nil, err
		}
		// What the known zero's branch lacks is not worth computing for the others.
		e.order = min(e.order, parts[i].basis.Order())
	}
	basis := e.assemble(func(i int) series.Matrix { return parts[i].basis })
	values := make([]series.Matrix, len(fs))
	for j := range fs {
		images := e.assemble(func(i int) series.Matrix { return parts[i].images[j] })
		if e.order == 0 {
			values[j] = series.NewMatrix(images.Coef(0).Mul(s.frame.inverse))
		} else {
			values[j] = basis.SolveLeft(images)
		}
		if err := values[j].Err(); err != nil {
			return nil, err
		}
		if family == nil {
			values[j] = series.ConstantMatrix(values[j].Coef(0), order)
		}
	}
	return values, nil
}

type evaluation struct {
	*Solvent
	family Family
	order  int
	fs     []Function
}

// A part is a block as u varies: a basis V(u) of its subspace, and each F(X(u)) V(u).
type part struct {
	basis  series.Matrix
	images []series.Matrix
}

var errComplex = errors.New("a function of a real solvent must be real")

func (e evaluation) part(ctx context.Context, i int) (part, error) {
	b := e.frame.blocks[i]
	b.round(e.problem.Precision)
	if b.count() > 1 {
		return e.clusterPart(ctx, &b)
	}
	z, v, err := branch(ctx, e.family, &b, e.order)
	if err != nil {
		return part{}, err
	}
	result := part{basis: v}
	for _, f := range e.fs {
		var value series.Matrix
		if e.isKnown(i) {
			value = atKnown(f, z)
		} else {
			value = smoothed(ctx, f, z, e.problem.Region.clearance(z.Value()), e.isSymmetric(&b))
		}
		if err := value.Err(); err != nil {
			return part{}, err
		}
		if lead := value.Coef(0); e.isSymmetric(&b) && lead.Im().Log2() > lead.Log2()-float64(z.Precision().Bits()/2) {
			return part{}, errComplex
		}
		result.images = append(result.images, apply(value, v))
	}
	return result, nil
}

// isSymmetric reports whether b is its own conjugate.
func (e evaluation) isSymmetric(b *block) bool { return e.problem.Real && !b.paired }

// apply multiplies vectors by the value of a function.
func apply(value, vectors series.Matrix) series.Matrix {
	if value.Rows() == 1 && value.Cols() == 1 {
		return vectors.Scale(value.At(0, 0))
	}
	return value.Mul(vectors)
}

// assemble sets the series of the blocks side by side.
func (e evaluation) assemble(of func(i int) series.Matrix) series.Matrix {
	order := e.order
	for i := range e.frame.blocks {
		order = min(order, of(i).Order())
	}
	coefs := make([]matrix.Matrix, order+1)
	for k := range coefs {
		coefs[k] = assemble(e.problem.Precision, e.frame.blocks, func(i int) matrix.Matrix { return of(i).Coef(k) })
	}
	return series.NewMatrix(coefs...)
}

// atKnown evaluates f on the branch of the known zero, where f may have only a formal series.
func atKnown(f Function, z series.Series) series.Matrix {
	order := z.Order()
	moving := order > 0 && !z.Coef(1).IsZero()
	argument := z
	if !moving {
		argument = series.Variable(z.Value(), max(1, order))
	}
	value := f(argument)
	if value.Err() == nil && value.Order() < order {
		// Either cancellation has cost orders, which more terms restore, or moments are infinite.
		value = f(argument.Extend(2))
	}
	if value.Err() != nil {
		return value
	}
	value = value.Truncate(min(order, value.Order()))
	if moving || order == 0 {
		return value
	}
	return value.Compose(z)
}

// mapCoefs applies f to each coefficient of m.
func mapCoefs(m series.Matrix, f func(matrix.Matrix) matrix.Matrix) series.Matrix {
	if m.Err() != nil {
		return m
	}
	coefs := make([]matrix.Matrix, m.Order()+1)
	for k := range coefs {
		coefs[k] = f(m.Coef(k))
	}
	return series.NewMatrix(coefs...)
}

// scaled returns m x.
func scaled(m series.Matrix, x num.Number) series.Matrix {
	return mapCoefs(m, func(c matrix.Matrix) matrix.Matrix { return c.Scale(x) })
}
