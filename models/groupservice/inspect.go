package groupservice

import (
	"context"

	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/spec"
)

// maxShownPhases is the largest order of an R that is written out in full.
const maxShownPhases = 1024

// Parts implements [models.Inspector].
func (s *solution) Parts(ctx context.Context) ([]models.Part, error) {
	if n := s.model.phasesPerLevel(); n > maxShownPhases {
		return nil, spec.Invalid("service", "R has %d rows, beyond the limit of %d that can be shown; its measures can still be solved", n, maxShownPhases)
	}
	x, err := s.stationary(ctx)
	if err != nil {
		return nil, err
	}
	delta, err := s.arrivalPhases()
	if err != nil {
		return nil, err
	}
	serviceCheck, err := x.checkServicePhases()
	if err != nil {
		return nil, err
	}
	var first []num.Vector
	for j := range x.services {
		first = append(first, x.first(j))
	}
	d := x.dense()
	residual := func(name, about string, size num.Number) models.Part {
		return models.Part{Name: name, About: about, Value: matrix.Row(num.VectorOf(size)), Residual: true}
	}
	return []models.Part{
		{Name: "R", About: "rate matrix, by group size, service phase and arrival phase", Value: d.r},
		{Name: "x*", About: "the server is idle, by arrival phase", Value: matrix.Row(x.idle)},
		{Name: "x0", About: "boundary vector: the server is busy and nobody waits; level i is x0 R^i", Value: matrix.Row(join(first...))},
		residual("residual", "A0 + R A1 + R^(b+1) A2, relative to A0", d.residual()),
		residual("boundary_residual", "balance of level 0, relative to its outflow", d.balance(join(first...))),
		residual("check_1", "(R + ... + R^b)(S0 x e) = e x D1 e", d.checkRate()),
		residual("check_2", "the arrival phase has its stationary distribution", x.checkArrivalPhases(delta)),
		residual("check_3", "the service phase of each group size has its stationary distribution", serviceCheck),
		residual("check_4", "customers leave as fast as they arrive", x.checkDepartures(s.model.rate.At(x.p))),
	}, nil
}

// gap is the largest entry of got - want, relative to the largest of want.
func gap(got, want num.Vector) num.Number { return largest(got.Sub(want)).Quo(largest(want)) }

func largest(v num.Vector) num.Number {
	most := v.Precision().Int(0)
	for i := range v.Len() {
		most = larger(most, v.At(i).Abs())
	}
	return most
}

// dense is R and the blocks of the generator (3) written out, so that the checks rely on none of
// the structure that the solution exploits.
type dense struct {
	*levels
	r, a0, a1 matrix.Matrix
	// starts[j] is V_j with zeros for the other sizes, and finishes[k] is Rᵏ C0.
	starts, finishes []matrix.Matrix
}

func (x *levels) dense() dense {
	var finish []matrix.Matrix
	for _, v := range x.services {
		finish = append(finish, v.finish)
	}
	c0, b := stack(finish...), x.largest()
	n := c0.Rows()
	d := dense{levels: x, r: matrix.New(x.p, n, n), a1: matrix.New(x.p, n, n), finishes: []matrix.Matrix{c0}}
	d.a0 = x.identity(n / x.phases()).Kron(x.d1)
	fresh := x.occupancies[b-1].SolveLeft(x.services[b-1].start)
	at := 0
	for j, v := range x.services {
		size := v.between.Rows()
		d.a1.SetBlock(at, at, v.between)
		d.starts = append(d.starts, matrix.New(x.p, x.phases(), n))
		d.starts[j].SetBlock(0, at, v.start)
		d.r.SetBlock(at, at, v.trigger.Mul(x.occupancies[j].SolveLeft(v.restart)))
		column := n - fresh.Cols()
		d.r.SetBlock(at, column, d.r.Slice(at, at+size, column, n).Add(v.trigger.Mul(x.ladders[j].y).Mul(fresh)))
		at += size
	}
	for k := range b + 1 {
		d.finishes = append(d.finishes, d.r.Mul(d.finishes[k]))
	}
	return d
}

func (d dense) residual() num.Number {
	b := d.largest()
	return gap(d.r.Mul(d.a1).Add(d.finishes[b+1].Mul(d.starts[b-1])).Neg().Flat(), d.a0.Flat())
}

// balance is the second equation of (24).
func (d dense) balance(x0 num.Vector) num.Number {
	inflow := d.starts[0].VecMul(d.openings())
	for j, start := range d.starts {
		inflow = inflow.Add(start.VecMul(d.finishes[j+1].VecMul(x0)))
	}
	return gap(inflow, d.a1.VecMul(x0).Neg())
}

func (d dense) checkRate() num.Number {
	sum := d.p.Vector(d.r.Rows())
	for _, finish := range d.finishes[1 : d.largest()+1] {
		sum = sum.Add(finish.RowSums())
	}
	return gap(sum, d.a0.RowSums())
}

// byPhases is a_j with a row for each service phase and a column for each arrival phase.
func (x *levels) byPhases(j int) matrix.Matrix {
	return matrix.Reshape(x.busy[j], x.services[j].s.Rows(), x.phases())
}

func (x *levels) checkArrivalPhases(delta num.Vector) num.Number {
	sum := x.idle
	for j := range x.services {
		sum = sum.Add(x.byPhases(j).T().RowSums())
	}
	return gap(sum, delta)
}

// checkServicePhases compares with ζ_j of (2). The paper has ζ_j ⊗ δ, but the arrival phase
// depends on the group size.
func (x *levels) checkServicePhases() (num.Number, error) {
	worst := x.p.Int(0)
	for j, v := range x.services {
		time, err := v.s.Neg().SolveLeft(v.beta)
		if err != nil {
			return worst, err
		}
		zeta := time.Row(0).Scale(time.Row(0).Sum().Inv())
		worst = larger(worst, gap(x.byPhases(j).RowSums().Scale(x.busy[j].Sum().Inv()), zeta))
	}
	return worst, nil
}

func (x *levels) checkDepartures(arrivalRate num.Number) num.Number {
	sum := x.p.Int(0)
	for j, v := range x.services {
		sum = sum.Add(v.finish.VecMul(x.busy[j]).Sum().MulInt(j + 1))
	}
	return gap(num.VectorOf(sum), num.VectorOf(arrivalRate))
}
