package groupservice

import (
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// virtualWait is the time v until the server is free for the group that is forming, which is what
// an arrival would wait. It sums the series of Theorem 4 in closed form: jointly with the arrival
// phase, and with r customers in the forming group, v has the density
//
//	start exp(generator v) free[r].
//
// The states are the phases of the service whose start, or whose group's last arrival, lifted the
// virtual wait past v: a block for each size that can start with v = 0, and one for full groups.
type virtualWait struct {
	start     num.Vector
	generator arrow
	// free[r] is the probability that, from a state with nobody waiting, the first service to end
	// with fewer than b waiting finds r of them; its columns are the arrival phases.
	free []matrix.Matrix
}

func (x *levels) virtualWait() (*virtualWait, error) {
	b := x.largest()
	_, full := x.full()
	repeats, err := full.ends[b].Neg().AddDiagonal(x.p.Int(1)).LU()
	if err != nil {
		return nil, err
	}
	eventually := make([]matrix.Matrix, b)
	for r := range eventually {
		eventually[r] = repeats.Solve(full.ends[r])
	}
	w := &virtualWait{}
	var start []num.Vector
	var free [][]matrix.Matrix
	for j := range max(b-1, 1) {
		v, starts := x.services[j], x.starts[j]
		if b == 1 {
			starts = x.openings()
		}
		free = append(free, x.freeFrom(j, x.identity(v.s.Rows()).Kron(matrix.Row(starts)), eventually))
		start = append(start, v.beta.Row(0))
		w.generator.diagonal = append(w.generator.diagonal, v.s)
		w.generator.link = append(w.generator.link, free[j][b-1].Mul(x.trigger))
	}
	v, restarts := x.services[b-1], x.identity(x.restart.Rows())
	closed := x.freeFrom(b-1, v.restart, eventually)
	w.generator.entry = v.beta.Kron(restarts)
	w.generator.diagonal = append(w.generator.diagonal, v.s.Kron(restarts).Add(closed[b-1].Mul(x.trigger).Mul(w.generator.entry)))
	w.start = join(append(start, x.p.Vector(v.restart.Rows()))...)
	for r := range b {
		var blocks []matrix.Matrix
		for _, block := range free {
			blocks = append(blocks, block[r])
		}
		w.free = append(w.free, stack(append(blocks, closed[r])...))
	}
	return w, nil
}

// freeFrom returns, for r < b, the rows of free for mixtures of the phases of size j + 1:
// mixtures G (Rʳ U + Rᵇ U eventually[r]), where eventually[r] is free[r] from a fresh full group.
func (x *levels) freeFrom(j int, mixtures matrix.Matrix, eventually []matrix.Matrix) []matrix.Matrix {
	v, rungs, b := x.services[j], x.ladders[j].rungs, x.largest()
	time := x.occupancies[j].SolveLeft(mixtures)
	arrival := time.Mul(v.trigger)
	fullGroup := arrival.Mul(rungs[b])
	free := []matrix.Matrix{time.Mul(v.finish).Add(fullGroup.Mul(eventually[0]))}
	for r := 1; r < b; r++ {
		free = append(free, arrival.Mul(rungs[r]).Add(fullGroup.Mul(eventually[r])))
	}
	return free
}

// An exponential is the measure on t > 0 with density start exp(generator t) exit.
type exponential struct {
	start, exit num.Vector
	generator   arrow
}

func (e exponential) transform(s series.Series) series.Series {
	p := s.Precision()
	resolvent, err := e.generator.resolvent(s.Value(), p.Int(1))
	if err != nil {
		return series.Failed(err)
	}
	terms, row := p.Vector(s.Order()+1), e.start
	for k := range terms.Len() {
		row = resolvent.after(row)
		terms.Set(k, alternate(row.Dot(e.exit), k))
	}
	return series.New(terms).Compose(s)
}

// alternate returns (-1)^k x.
func alternate(x num.Number, k int) num.Number {
	if k%2 == 1 {
		return x.Neg()
	}
	return x
}

// seenBy returns the positive virtual waits of an observer who looks at the rate h[k] in phase k.
func (w *virtualWait) seenBy(h num.Vector) exponential {
	exit := h.Precision().Vector(w.start.Len())
	for _, free := range w.free {
		exit = exit.Add(free.MulVec(h))
	}
	return exponential{start: w.start, generator: w.generator, exit: exit}
}

// idlePeriod is the time from the end of a busy period, which x* D0 gives the phase of, to the
// next arrival. Its mass is the rate of busy periods.
func (x *levels) idlePeriod() exponential {
	_, toIdle := x.successors()
	return exponential{
		start:     toIdle.VecMul(join(x.starts...)),
		generator: arrow{diagonal: []matrix.Matrix{x.d0}},
		exit:      x.d1.RowSums(),
	}
}
