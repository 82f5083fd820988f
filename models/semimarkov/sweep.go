package semimarkov

import (
	"context"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// mostWork is the limit of departures × nodes × transitions in a sweep: a few minutes.
const mostWork = 4e9

// A sweep runs (3.1) on the nodes of a circle around 0, where the mean of v_n is v_n(0).
type sweep struct {
	*solution
	ctx     context.Context
	horizon int
	levels  []levels // at departures 0..horizon
	circle
	first num.Vector
	// The rest is set by the first run.
	empty  []num.Vector       // v_n(0), for n < horizon
	gaps   num.Vector         // B(z) - 1 at the nodes
	steps  []num.Vector       // for each law, its PGF over z at the nodes
	totals map[int]num.Vector // v_n e at the nodes, for some n
}

func (s *solution) newSweep(ctx context.Context, horizon int) (*sweep, error) {
	w := &sweep{solution: s, ctx: ctx, horizon: horizon, levels: []levels{s.startLevels()}}
	links := 0
	for _, row := range s.links {
		links += len(row)
	}
	var err error
	if w.circle, err = s.circleFor(ctx, horizon); err != nil {
		return nil, err
	}
	if work := float64(horizon) * float64(w.nodes.Len()) * float64(links); work > mostWork {
		return nil, spec.Invalid("", "%d departures with %d transitions take %.1g operations, beyond the limit of %.1g; ask for an earlier departure",
			horizon, links, work, mostWork)
	}
	for n := range horizon {
		w.levels = append(w.levels, s.nextLevels(w.levels[n], s.batchSize))
	}
	if w.first, err = s.firstTypes(w.precision); err != nil {
		return nil, err
	}
	if _, refilled := s.lawsMet(w.levels[:horizon]); refilled {
		err = w.run(horizon)
	}
	return w, err
}

// tabulate evaluates the factors of (3.1) at the nodes.
func (w *sweep) tabulate() error {
	w.gaps, w.steps = w.precision.Vector(w.nodes.Len()), make([]num.Vector, len(w.gains))
	for d := range w.steps {
		w.steps[d] = w.precision.Vector(w.nodes.Len())
	}
	for k := range w.nodes.Len() {
		if err := w.ctx.Err(); err != nil {
			return err
		}
		z := point(w.nodes.At(k))
		w.gaps.Set(k, batchGap(w.batch, z).Value().Neg())
		for d, f := range w.arrivalLaws(z) {
			if f.Err() != nil {
				return f.Err()
			}
			w.steps[d].Set(k, f.Value().Quo(z.Value()))
		}
	}
	return nil
}

// run goes through the departures up to last, and keeps the values at the nodes for as many of the
// latest as fit in a few megabytes.
func (w *sweep) run(last int) error {
	const keptValues = 1 << 18
	if w.steps == nil {
		if err := w.tabulate(); err != nil {
			return err
		}
	}
	powers := w.precision.Vector(w.nodes.Len())
	for k := range powers.Len() {
		powers.Set(k, w.nodes.At(k).PowInt(w.start.Customers))
	}
	v := make([]num.Vector, w.types())
	for i := range v {
		v[i] = powers.Scale(w.first.At(i))
	}
	w.totals = map[int]num.Vector{}
	for n := range last {
		if err := w.ctx.Err(); err != nil {
			return err
		}
		if n == len(w.empty) {
			w.empty = append(w.empty, w.means(v, w.levels[n]))
		}
		if v = w.depart(v, w.empty[n]); (last-n-1)*w.nodes.Len() < keptValues {
			total := v[0].Clone()
			for _, other := range v[1:] {
				total = total.Add(other)
			}
			w.totals[n+1] = total
		}
	}
	return nil
}

// means returns v(0), which is exactly 0 for the types that cannot find the system empty.
func (w *sweep) means(v []num.Vector, l levels) num.Vector {
	empty := w.precision.Vector(len(v))
	for i := range v {
		if l[i].least == 0 {
			empty.Set(i, v[i].Sum().Re().QuoInt(w.nodes.Len()))
		}
	}
	return empty
}

// depart is (3.1) at the nodes. It spoils v.
func (w *sweep) depart(v []num.Vector, empty num.Vector) []num.Vector {
	transitions, next := w.probabilities(w.precision), make([]num.Vector, len(v))
	for j := range next {
		next[j] = w.precision.Vector(w.nodes.Len())
	}
	for i, row := range w.links {
		v[i].AddScaled(empty.At(i), w.gaps)
		var served num.Vector
		for k, step := range row {
			if k == 0 || step.law != row[k-1].law {
				served = v[i].Mul(w.steps[step.law])
			}
			next[step.to].AddScaled(transitions.At(i, step.to), served)
		}
	}
	return next
}

// recur is (3.1) at a series. It returns v_m e for m = n, and if all is set for every earlier m.
// A law that cannot have been met yet stays out, so that its heavy tail does not shorten the result.
func (w *sweep) recur(n int, z series.Series, all bool) []series.Series {
	p := z.Precision()
	z = z.Round(w.precision)
	transitions, gap, steps := w.probabilities(w.precision), batchGap(w.batch, z), w.arrivalLaws(z)
	for d := range steps {
		steps[d] = steps[d].Div(z)
	}
	zero, power := z.Constant(p.Int(0)), z.PowInt(w.start.Customers)
	v, totals := make([]series.Series, w.types()), make([]series.Series, n+1)
	for i := range v {
		v[i] = power.Scale(w.first.At(i))
	}
	for m := range n {
		next := make([]series.Series, len(v))
		for j := range next {
			next[j] = zero
		}
		for i, row := range w.links {
			if w.levels[m][i].empty() {
				continue
			}
			if w.levels[m][i].least == 0 {
				v[i] = v[i].Sub(gap.Scale(w.empty[m].At(i)))
			}
			var served series.Series
			for k, step := range row {
				if k == 0 || step.law != row[k-1].law {
					served = v[i].Mul(steps[step.law])
				}
				next[step.to] = next[step.to].Add(served.Scale(transitions.At(i, step.to)))
			}
		}
		if v = next; w.ctx.Err() != nil {
			v[0] = series.Failed(w.ctx.Err())
		}
		if all || m == n-1 {
			totals[m+1] = sum(v).Round(p)
		}
	}
	return totals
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
		if err := w.run(n); err != nil {
			return series.Failed(err)
		}
	}
	return w.interpolate(w.totals[n], z.Round(w.precision)).Round(z.Precision())
}
