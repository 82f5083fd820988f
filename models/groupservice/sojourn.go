package groupservice

import (
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// A sojourn is the wait and then the service of a group that later arrivals may still join. A
// customer who finds r in the forming group, and sees n arrive while it waits, is served in a
// group of min(r + 1 + n, b). The wait therefore runs beside the arrival process: its states are
// pairs (state of the virtual wait, arrival phase), with the arrival process transposed because
// it runs towards the end of the wait, which is the start of the density.
type sojourn struct {
	services []lst.Distribution
	// atOnce is the rate of the customers who do not wait, and wait the measure of the others.
	atOnce num.Number
	wait   exponential

	start          num.Vector
	quiet, arrival arrow
	// joins has a row for each r < b - 1: free[r] and then the customer's own arrival.
	joins matrix.Matrix
}

// sojourn returns the sojourn of the customers that arrive from the phases marked 1 in mask.
func (x *levels) sojourn(w *virtualWait, services []lst.Distribution, mask num.Vector) sojourn {
	own := matrix.Diagonal(mask).Mul(x.d1)
	t := sojourn{services: services, atOnce: x.idle.Dot(own.RowSums()), wait: w.seenBy(own.RowSums())}
	if x.largest() == 1 {
		return t
	}
	t.start = matrix.Row(w.start).Kron(matrix.Ones(x.p, 1, x.phases())).Row(0)
	t.quiet = w.generator.plus(x.d0.T())
	for _, block := range w.generator.diagonal {
		t.arrival.diagonal = append(t.arrival.diagonal, x.identity(block.Rows()).Kron(x.d1.T()))
	}
	var joins []matrix.Matrix
	for _, free := range w.free[:x.largest()-1] {
		joins = append(joins, matrix.Row(free.Mul(own).Flat()))
	}
	t.joins = stack(joins...)
	return t
}

func (t sojourn) transform(s series.Series) series.Series {
	b := len(t.services)
	sum, inFullGroups := t.services[0].LST(s).Scale(t.atOnce), t.wait.transform(s)
	if b > 1 {
		terms, err := t.waitsBySize(s.Value(), s.Order())
		if err != nil {
			return series.Failed(err)
		}
		for j, service := range t.services[:b-1] {
			wait := series.New(terms.Col(j)).Compose(s)
			sum, inFullGroups = sum.Add(wait.Mul(service.LST(s))), inFullGroups.Sub(wait)
		}
	}
	return sum.Add(inFullGroups.Mul(t.services[b-1].LST(s)))
}

// waitsBySize returns, in a column for each size below b, the Taylor coefficients at s of the
// transform of the waits that end in a group of that size.
func (t sojourn) waitsBySize(s num.Number, order int) (matrix.Matrix, error) {
	p, sizes := s.Precision(), t.joins.Rows()
	resolvent, err := t.quiet.resolvent(s, p.Int(1))
	if err != nil {
		return matrix.Matrix{}, err
	}
	terms := matrix.New(p, order+1, sizes)
	// rows[n] is the current coefficient for waits during which n customers arrive.
	rows := make([]num.Vector, sizes)
	for k := range order + 1 {
		bySize := p.Vector(sizes)
		for n := range rows {
			inflow := p.Vector(t.start.Len())
			if n > 0 {
				inflow = t.arrival.after(rows[n-1])
			} else if k == 0 {
				inflow = t.start
			}
			if k > 0 {
				inflow = inflow.Sub(rows[n])
			}
			rows[n] = resolvent.after(inflow)
			bySize.Slice(n, sizes).AddScaled(p.Int(1), t.joins.MulVec(rows[n]).Slice(0, sizes-n))
		}
		terms.SetBlock(k, 0, matrix.Row(bySize))
	}
	return terms, nil
}
