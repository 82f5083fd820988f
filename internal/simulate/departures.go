package simulate

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// maxCount is where a count is cut off and refused, so that no sum of counts can wrap around.
const maxCount = math.MaxInt / 4

// An embedded chain is a semi-Markov queue seen only at its departures.
type embedded struct {
	batch     countSampler
	followers []choice
	// arrivals draws the number that arrive during a service of one type, followed by another.
	arrivals func(r *run, random *rand.Rand, kind, follower int) int64

	// The start of the transient measures.
	customers int64
	first     choice
	discount  *float64
}

// A walk is one path of the chain.
type walk struct {
	*embedded
	run     *run
	random  *rand.Rand
	present int64
	kind    int
}

// step serves one customer, after a batch if nobody is there, and returns the arrivals meanwhile.
func (w *walk) step() int64 {
	if w.present == 0 {
		w.present = int64(w.batch(w.random))
	}
	kind := w.kind
	w.kind = w.followers[kind].pick(w.random)
	arrivals := w.arrivals(w.run, w.random, kind, w.kind)
	if w.present += arrivals - 1; w.present >= maxCount-1 {
		w.run.err = errCount
	}
	return arrivals
}

func (w *walk) restart() { w.present, w.kind = w.customers, w.first.pick(w.random) }

// departures observes a model that has no clock, only the arrivals per service.
type departures struct {
	chain  *embedded
	probes *probes
	start  opening
}

func (d *departures) perform(r *run) {
	w := walk{embedded: d.chain, run: r, random: r.random(d.start.purpose())}
	given := d.start.kind != every
	var served, periods int64
	byType := make([]int64, len(w.followers))
	r.inBatches(func(customers int64) {
		for ; (customers > 0 || given && w.present > 0) && r.alive(); customers-- {
			if given && w.present == 0 {
				w.present, w.kind = 1, d.start.kind
			}
			kind := w.kind
			d.probes.observe(r.batch, perService, float64(w.step()), kind, every)
			d.probes.observe(r.batch, atDeparture, float64(w.present), kind, w.kind)
			served++
			if byType[kind]++; w.present == 0 {
				d.probes.count(r.batch, periodServed, served, byType, every)
				served, periods = 0, periods+int64(min(r.batch, 1))
				clear(byType)
			}
		}
	})
	if !given {
		r.checkPeriods(periods)
	}
}

// minReplications is the fewest paths in a batch, however long they are.
const minReplications = 10

// transient observes independent paths from the start, at certain departures.
type transient struct {
	chain *embedded
	stops []stop
}

type stop struct {
	departure int64
	tally     *tally
}

func (t *transient) perform(r *run) {
	slices.SortFunc(t.stops, func(a, b stop) int { return cmp.Compare(a.departure, b.departure) })
	length := max(t.stops[len(t.stops)-1].departure, 1)
	w := walk{embedded: t.chain, run: r, random: r.random(forTransient)}
	r.inBatches(func(customers int64) {
		for paths := max(customers/length, minReplications); paths > 0 && r.batch > 0 && r.alive(); paths-- {
			w.restart()
			var n int64
			for _, stop := range t.stops {
				for ; n < stop.departure && r.alive(); n++ {
					w.step()
				}
				stop.tally.observe(r.batch, float64(w.present), every, every)
			}
		}
	})
}

// discounted observes independent paths that stop, before each service, with probability 1 - r.
type discounted struct {
	chain *embedded
	tally *tally
}

func (d *discounted) perform(r *run) {
	w := walk{embedded: d.chain, run: r, random: r.random(forDiscounted)}
	discount := *w.discount
	r.inBatches(func(customers int64) {
		for paths := max(int64(float64(customers)*(1-discount)), minReplications); paths > 0 && r.batch > 0 && r.alive(); paths-- {
			for w.restart(); w.random.Float64() < discount && r.alive(); {
				w.step()
			}
			d.tally.observe(r.batch, float64(w.present), every, every)
		}
	})
}
