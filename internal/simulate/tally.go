package simulate

import (
	"math"
	"slices"
)

// A tally sums what its statistics need of one variable, in constant memory but for quantiles.
type tally struct {
	// counts tells a count from a time.
	counts bool
	// kind and phase are the conditions, and counted is the type that is counted.
	kind, phase, counted int

	// The highest orders that are needed of xʳ, (x - center)ʳ and the falling factorials.
	raw, shifted, falling int
	// transforms are the arguments of the PGF or LST, and bounds those of the distribution.
	transforms, bounds []float64
	sample             *sample

	// center is the first value. It keeps the variance of a nearly constant variable from drowning.
	center     float64
	ledger     *ledger
	cumulative bool
}

// The first columns count all observations and those that meet the conditions.
const (
	offeredColumn = iota
	takenColumn
)

func (t *tally) rawColumn(r int) int       { return takenColumn + r }
func (t *tally) shiftedColumn(r int) int   { return t.rawColumn(t.raw) + r }
func (t *tally) fallingColumn(r int) int   { return t.shiftedColumn(t.shifted) + r }
func (t *tally) transformColumn(i int) int { return t.fallingColumn(t.falling) + 1 + i }
func (t *tally) boundColumn(i int) int     { return t.transformColumn(len(t.transforms)) + i }

// open fixes the columns, once all statistics are known.
func (t *tally) open() {
	slices.Sort(t.bounds)
	t.bounds = slices.Compact(t.bounds)
	t.ledger, t.center = newLedger(t.boundColumn(len(t.bounds))+1), math.NaN()
}

func (t *tally) observe(batch int, x float64, kind, phase int) {
	if batch == 0 {
		return
	}
	if t.ledger == nil {
		t.open()
	}
	row := t.ledger.rows[batch]
	row[offeredColumn]++
	if t.kind != every && t.kind != kind || t.phase != every && t.phase != phase {
		return
	}
	row[takenColumn]++
	if math.IsNaN(t.center) {
		t.center = x
	}
	row = addProducts(row[takenColumn+1:], t.raw, x, 0)
	row = addProducts(row, t.shifted, x-t.center, 0)
	row = addProducts(row, t.falling, x, 1)
	for i, at := range t.transforms {
		if t.counts {
			row[i] += math.Pow(at, x)
		} else {
			row[i] += math.Exp(-at * x)
		}
	}
	if len(t.bounds) > 0 {
		i, _ := slices.BinarySearch(t.bounds, x)
		row[len(t.transforms)+i]++
	}
	if t.sample != nil {
		t.sample.add(batch, x)
	}
}

// addProducts adds x, x (x - step), x (x - step) (x - 2 step), ... to the first n sums, and returns
// the others.
func addProducts(sums []float64, n int, x, step float64) []float64 {
	product := 1.0
	for i := range sums[:n] {
		product *= x
		sums[i] += product
		x -= step
	}
	return sums[n:]
}

// close turns the counts between the bounds into counts up to each.
func (t *tally) close() {
	if t.ledger == nil {
		t.open()
	}
	if t.cumulative {
		return
	}
	t.cumulative = true
	for _, row := range t.ledger.rows {
		for i := t.boundColumn(1); i < len(row); i++ {
			row[i] += row[i-1]
		}
	}
}
