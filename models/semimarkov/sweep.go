package semimarkov

import (
	"context"
	"math"
	"slices"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// mostWork is the limit of departures² × transitions, at which a sweep takes minutes.
const mostWork = 2e9

// A sweep runs (3.1) on the nodes of a circle around 0, where the mean of v_n is v_n(0).
type sweep struct {
	*solution
	circle
	ctx     context.Context
	horizon int
	levels  []levels // at departures 0..horizon
	first   num.Vector

	// The rest is set only if the system can be empty before the horizon.
	factors *factors
	stride  *stride            // nil if single departures are faster
	empty   []num.Vector       // v_n(0), for n < horizon
	totals  map[int]num.Vector // v_n e at the nodes, for a run of n

	inside   func(series.Series) series.Series // v_n e inside the circle, for n = insideAt
	insideAt int
}

func (s *solution) newSweep(ctx context.Context, horizon int) (w *sweep, err error) {
	links := len(slices.Concat(s.links...))
	if latest := int(math.Sqrt(mostWork / float64(links))); horizon > latest {
		return nil, spec.Invalid("", "departure %d is beyond the limit of %d for a chain with %d transitions; ask for an earlier one", horizon, latest, links)
	}
	w = &sweep{solution: s, circle: circle{precision: s.p}, ctx: ctx, horizon: horizon, levels: []levels{s.startLevels()}}
	for n := range horizon {
		w.levels = append(w.levels, s.nextLevels(w.levels[n], s.batchSize))
	}
	_, refilled := s.lawsMet(w.levels[:horizon])
	if refilled {
		if w.circle, err = s.circleFor(ctx, horizon); err != nil {
			return nil, err
		}
	}
	if w.first, err = s.firstTypes(w.precision); err != nil || !refilled {
		return w, err
	}
	if err := w.tabulate(); err != nil {
		return nil, err
	}
	return w, w.run(horizon, 0)
}

// tabulate evaluates the factors of (3.1) at the nodes.
func (w *sweep) tabulate() (err error) {
	f := &factors{links: w.links, into: w.probabilities(w.precision).T(), gaps: w.precision.Vector(w.nodes.Len())}
	for range w.gains {
		f.steps = append(f.steps, w.precision.Vector(w.nodes.Len()))
	}
	for k := range w.nodes.Len() {
		if err := w.ctx.Err(); err != nil {
			return err
		}
		z := point(w.nodes.At(k))
		f.gaps.Set(k, batchGap(w.batch, z).Value().Neg())
		for d, arrivals := range w.arrivalLaws(z) {
			if arrivals.Err() != nil {
				return arrivals.Err()
			}
			f.steps[d].Set(k, arrivals.Value().Quo(z.Value()))
		}
	}
	w.factors = f
	if length := f.strideLength(w.horizon); length > 0 {
		w.stride, err = f.newStride(length, w.ctx.Err)
	}
	return err
}

// run goes through the departures up to last. It records v_n(0) the first time, and keeps v_n e for
// the given number of the latest departures.
func (w *sweep) run(last, keep int) error {
	powers := w.precision.Vector(w.nodes.Len())
	for k := range powers.Len() {
		powers.Set(k, w.nodes.At(k).PowInt(w.start.Customers))
	}
	v := nodeRow{matrix.Column(w.first).Mul(matrix.Row(powers))}
	ones := matrix.Ones(w.precision, 1, w.types())
	w.totals = map[int]num.Vector{}
	for n := 0; n < last; {
		if err := w.ctx.Err(); err != nil {
			return err
		}
		if w.stride != nil && n+w.stride.length <= last-keep {
			if n == len(w.empty) {
				w.stride.empties(v, w.record)
			}
			v, n = w.stride.advance(v, w.empty[n:n+w.stride.length]), n+w.stride.length
			continue
		}
		if n == len(w.empty) {
			w.record(matrix.Row(v.RowSums()).Re().Flat().Scale(w.precision.Ratio(1, w.nodes.Len())))
		}
		w.factors.refill(v, w.empty[n])
		if v, n = w.factors.serve(v), n+1; n > last-keep {
			w.totals[n] = ones.Mul(v.Matrix).Flat()
		}
	}
	return nil
}

// record takes the next v_n(0), and makes it exactly 0 for the types that cannot find the system empty.
func (w *sweep) record(empty num.Vector) {
	for i, values := range w.levels[len(w.empty)] {
		if values.least > 0 {
			empty.Set(i, w.precision.Int(0))
		}
	}
	w.empty = append(w.empty, empty)
}

// recur is (3.1) at a series. It returns v_m e for m = n, and if all is set for every earlier m.
func (w *sweep) recur(n int, z series.Series, all bool) []series.Series {
	p := z.Precision()
	z = z.Round(w.precision)
	gap, steps := batchGap(w.batch, z), w.arrivalLaws(z)
	for d := range steps {
		steps[d] = steps[d].Div(z)
	}
	power := z.PowInt(w.start.Customers)
	v, totals := make([]series.Series, w.types()), make([]series.Series, n+1)
	for i := range v {
		v[i] = power.Scale(w.first.At(i))
	}
	for m := range n {
		if err := w.ctx.Err(); err != nil {
			return slices.Repeat([]series.Series{series.Failed(err)}, n+1)
		}
		if v = w.depart(m, v, gap, steps); all || m == n-1 {
			totals[m+1] = sum(v).Round(p)
		}
	}
	return totals
}

// depart returns v_(m+1), given 1 - B(z) and each law's PGF over z. A law that cannot be met yet
// stays out, so that its heavy tail does not shorten the result.
func (w *sweep) depart(m int, v []series.Series, gap series.Series, steps []series.Series) []series.Series {
	transitions := w.probabilities(w.precision)
	next := slices.Repeat([]series.Series{v[0].Constant(w.precision.Int(0))}, len(v))
	for i, values := range w.levels[m] {
		if values.empty() {
			continue
		}
		present := v[i]
		if values.least == 0 {
			present = present.Sub(gap.Scale(w.empty[m].At(i)))
		}
		var served series.Series
		for k, step := range w.links[i] {
			if k == 0 || step.law != w.links[i][k-1].law {
				served = present.Mul(steps[step.law])
			}
			next[step.to] = next[step.to].Add(served.Scale(transitions.At(i, step.to)))
		}
	}
	return next
}

func sum(terms []series.Series) series.Series {
	total := terms[0]
	for _, term := range terms[1:] {
		total = total.Add(term)
	}
	return total
}

// transform returns v_n(z) e. Inside the circle the recursion would magnify the errors of v_n(0)
// at each departure, so there the values at the nodes are interpolated.
func (w *sweep) transform(n int, z series.Series) series.Series {
	if _, refilled := w.lawsMet(w.levels[:n]); !refilled || z.Value().Log2() >= w.radius.Log2() {
		return w.recur(n, z, false)[n]
	}
	if _, kept := w.totals[n]; !kept {
		// A range of departures is asked for from the top, so each miss keeps more.
		const mostValues = 1 << 18
		if err := w.run(n, min(8*len(w.totals), mostValues/w.nodes.Len())+1); err != nil {
			return series.Failed(err)
		}
	}
	if w.inside == nil || w.insideAt != n {
		w.inside, w.insideAt = w.interpolate(w.totals[n]), n
	}
	return w.inside(z.Round(w.precision)).Round(z.Precision())
}
