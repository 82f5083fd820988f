package groupservice

import (
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/series"
)

// A geometric is the generating function Σ_d z^d (constant[d] + z start (I - z ratio)⁻¹ columns_d).
type geometric struct {
	constant num.Vector
	start    num.Vector
	ratio    arrow
	columns  matrix.Matrix
}

func (g geometric) at(z series.Series) series.Series {
	p, order := z.Precision(), z.Order()
	resolvent, err := g.ratio.resolvent(p.Int(1), z.Value())
	if err != nil {
		return series.Failed(err)
	}
	terms := matrix.New(p, order+1, g.columns.Cols())
	row := resolvent.after(g.start)
	for k := 0; ; k++ {
		terms.SetBlock(k, 0, matrix.Row(g.columns.VecMul(row)))
		if k == order {
			break
		}
		row = resolvent.after(g.ratio.after(row))
	}
	sum := z.Constant(p.Int(0))
	for d := g.columns.Cols() - 1; d >= 0; d-- {
		sum = sum.Add(series.New(terms.Col(d)).Compose(z)).Mul(z).Plus(g.constant.At(d))
	}
	return sum
}

// variable scales g to a PGF, and returns the mass that it had.
func (g geometric) variable(radius func() (num.Number, error)) (*pgf.Variable, num.Number, error) {
	p := g.start.Precision()
	mass := g.at(series.Constant(p.Int(1), 0))
	if err := mass.Err(); err != nil {
		return nil, num.Number{}, err
	}
	scale := mass.Value().Inv()
	g.constant, g.columns = g.constant.Scale(scale), g.columns.Scale(scale)
	decay := func() (num.Number, error) {
		eta, err := radius()
		if err != nil {
			return num.Number{}, err
		}
		return eta.Log().Neg(), nil
	}
	return pgf.NewVariable(p, g.at, pgf.Stable(), pgf.WithDecay(decay)), mass.Value(), nil
}

// A census says how an observer counts the customers.
type census struct {
	// idle weighs the arrival phases of an empty system, and busy the phases of a service.
	idle num.Vector
	busy func(service) num.Vector
	// served gives the least and the most members of the group in service that are counted with
	// those waiting, each number with the full weight.
	served func(size int) (least, most int)
}

func nobody(int) (least, most int)         { return 0, 0 }
func everybody(size int) (least, most int) { return size, size }

// watch is the census of an observer who looks at the rate h[k] in arrival phase k.
func watch(h num.Vector, served func(int) (int, int)) census {
	return census{idle: h, busy: func(v service) num.Vector { return v.inEveryServicePhase(h) }, served: served}
}

// departures is the census of departing customers, weighted by h over the arrival phases. The
// members of a group leave one by one, so each leaves behind those that came after it.
func departures(h num.Vector) census {
	return census{
		idle:   h.Precision().Vector(h.Len()),
		busy:   func(v service) num.Vector { return v.finish.MulVec(h) },
		served: func(size int) (int, int) { return 0, size - 1 },
	}
}

// count returns the generating function of a census. It is x* + x_0 (I - z R)⁻¹, in which
// x_(i+1) = x_i trigger (restart + y V_b) G.
func (x *levels) count(c census) geometric {
	b := x.largest()
	_, degree := c.served(b)
	g := geometric{constant: x.p.Vector(degree + 1), start: x.arriving, ratio: x.reduced()}
	g.constant.Set(0, x.idle.Dot(c.idle))
	columns := make([]num.Vector, degree+1)
	for d := range columns {
		columns[d] = x.p.Vector(x.arriving.Len())
	}
	for j, v := range x.services {
		weight := x.occupancies[j].SolveVec(c.busy(v))
		fresh := v.start.MulVec(weight)
		column := x.p.Vector(x.arriving.Len())
		if j == b-1 {
			column = x.tops().MulVec(fresh)
		}
		g.ratio.split(column)[j].AddScaled(x.p.Int(1), v.restart.MulVec(weight))
		least, most := c.served(j + 1)
		for d := least; d <= most; d++ {
			g.constant.Set(d, g.constant.At(d).Add(x.starts[j].Dot(fresh)))
			columns[d] = columns[d].Add(column)
		}
	}
	g.columns = matrix.Reshape(join(columns...), degree+1, x.arriving.Len()).T()
	return g
}

// arrivalsPerService returns the generating function of the arrivals during a service, each size
// weighted by the rate at which it starts.
func (x *levels) arrivalsPerService() geometric {
	var g geometric
	var first, last []num.Vector
	none := x.p.Int(0)
	for j, t := range x.stretches {
		starts := x.allStarts(j)
		none = none.Add(t.none.VecMul(starts).Sum())
		first, last = append(first, t.first.VecMul(starts)), append(last, t.last.RowSums())
		g.ratio.diagonal = append(g.ratio.diagonal, t.next)
	}
	g.constant, g.start, g.columns = num.VectorOf(none), join(first...), matrix.Column(join(last...))
	return g
}

// groupSize is the paper's ξ: the size of the group in service, given that there is one.
func (x *levels) groupSize() *pgf.Variable {
	xi := x.p.Vector(x.largest() + 1)
	for j, a := range x.busy {
		xi.Set(j+1, a.Sum())
	}
	xi = xi.Scale(xi.Sum().Inv())
	transform := func(z series.Series) series.Series { return series.Polynomial(xi, z) }
	return pgf.NewVariable(x.p, transform, pgf.Stable(), pgf.WithMin(1), pgf.WithMax(int64(x.largest())))
}
