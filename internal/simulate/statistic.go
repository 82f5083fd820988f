package simulate

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/qmoments/qmoments/models"
)

const (
	// maxOrder is the highest order of a moment. Beyond it the largest few values decide the sum.
	maxOrder = 12
	// minObservations of a variable, and minEvents on either side of a probability, are needed.
	minObservations = 100
	minEvents       = 10
)

// statistic makes the tally gather what the measure needs, and returns how to read it.
func (t *tally) statistic(m models.Measure) reader {
	switch m.Stat {
	case "decay", "pdf":
		return unavailable(m.Stat + " cannot be estimated by simulation; ask for tail or cdf")
	case "probability":
		return t.conditionProbability()
	case "pmf", "cdf", "tail":
		return t.whenSeen(t.distribution(m.Stat, m.Arg.Float64()))
	case "quantile":
		if t.sample == nil {
			t.sample = newSample()
		}
		return t.whenSeen(func(spread float64) reading { return t.sample.quantile(m.Arg.Float64(), spread) })
	case "transform":
		i := len(t.transforms)
		t.transforms = append(t.transforms, m.Arg.Float64())
		return t.smooth(func(sum sums) float64 { return sum(t.transformColumn(i)) / sum(takenColumn) })
	}
	return t.moment(m)
}

func (t *tally) moment(m models.Measure) reader {
	r, _ := m.Arg.Int()
	if r > maxOrder {
		return unavailable(fmt.Sprintf("moments beyond the limit of order %d cannot be estimated by simulation", maxOrder))
	}
	central := func(order int, f func(c []float64) float64) reader {
		t.shifted = max(t.shifted, order)
		return t.smooth(func(sum sums) float64 { return f(t.centralMoments(sum, order)) })
	}
	switch {
	case m.Stat == "mean" || m.Stat == "cumulant" && r == 1:
		r = 1
		fallthrough
	case m.Stat == "moment" || m.Stat == "factorial" && r == 0:
		t.raw = max(t.raw, r)
		return t.smooth(func(sum sums) float64 { return sum(t.rawColumn(r)) / sum(takenColumn) })
	case m.Stat == "factorial":
		t.falling = max(t.falling, r)
		return t.smooth(func(sum sums) float64 { return sum(t.fallingColumn(r)) / sum(takenColumn) })
	case m.Stat == "variance":
		return central(2, func(c []float64) float64 { return c[2] })
	case m.Stat == "std":
		return central(2, func(c []float64) float64 { return math.Sqrt(c[2]) })
	case m.Stat == "skewness":
		return central(3, func(c []float64) float64 { return c[3] / math.Pow(c[2], 1.5) })
	case m.Stat == "kurtosis":
		return central(4, func(c []float64) float64 { return c[4]/(c[2]*c[2]) - 3 })
	case m.Stat == "central":
		return central(r, func(c []float64) float64 { return c[r] })
	case m.Stat == "cumulant":
		return central(r, lastCumulant)
	}
	return unavailable(m.Stat + " cannot be estimated by simulation")
}

// centralMoments returns those of the orders 0..order.
func (t *tally) centralMoments(sum sums, order int) []float64 {
	moments := []float64{1}
	for r := 1; r <= order; r++ {
		moments = append(moments, sum(t.shiftedColumn(r))/sum(takenColumn))
	}
	central := make([]float64, order+1)
	central[0] = 1
	for r := 2; r <= order; r++ {
		for k := range r + 1 {
			central[r] += float64(combin.Binomial(r, k)) * moments[k] * math.Pow(-moments[1], float64(r-k))
		}
	}
	return central
}

// lastCumulant is the cumulant of the highest order that the central moments give.
func lastCumulant(central []float64) float64 {
	cumulants := slices.Clone(central)
	for r := range cumulants {
		for k := 2; k < r; k++ {
			cumulants[r] -= float64(combin.Binomial(r-1, k-1)) * cumulants[k] * central[r-k]
		}
	}
	return cumulants[len(cumulants)-1]
}

func (t *tally) smooth(statistic func(sums) float64) reader {
	return t.whenSeen(func(spread float64) reading { return t.ledger.estimate(spread, statistic) })
}

// whenSeen refuses to read a variable that was hardly observed.
func (t *tally) whenSeen(read reader) reader {
	return func(spread float64) reading {
		t.close()
		if n := t.ledger.without(0)(takenColumn); n < minObservations {
			return unavailable(fmt.Sprintf("only %.0f values were observed; simulate more customers", n))(spread)
		}
		return read(spread)
	}
}

func (t *tally) distribution(stat string, x float64) reader {
	// Sums of equal times land within rounding of the multiples at which their atoms lie.
	const rounding = 1e-11
	low, high := math.Inf(-1), x
	if !t.counts {
		high += rounding * math.Abs(x)
	}
	switch stat {
	case "pmf":
		low = x - 1
	case "tail":
		low, high = high, math.Inf(1)
	}
	t.bounds = append(t.bounds, low, high)
	upTo := func(sum sums, bound float64) float64 {
		i, _ := slices.BinarySearch(t.bounds, bound)
		return sum(t.boundColumn(i))
	}
	return func(spread float64) reading {
		return t.share(spread, func(sum sums) float64 { return upTo(sum, high) - upTo(sum, low) }, takenColumn)
	}
}

func (t *tally) conditionProbability() reader {
	if t.kind == every && t.phase == every {
		return unavailable("there is no condition here; probability is that of a @TYPE or /PHASE")
	}
	return t.whenSeen(func(spread float64) reading {
		return t.share(spread, func(sum sums) float64 { return sum(takenColumn) }, offeredColumn)
	})
}

// share estimates the probability of an event, unless it or its opposite was too rare to tell.
func (t *tally) share(spread float64, events func(sums) float64, trialsColumn int) reading {
	all := t.ledger.without(0)
	if n, trials := events(all), all(trialsColumn); min(n, trials-n) < minEvents {
		return unavailable(fmt.Sprintf("it happened %.0f times out of %.0f, which gives no interval", n, trials))(spread)
	}
	return t.ledger.estimate(spread, func(sum sums) float64 { return events(sum) / sum(trialsColumn) }).probability()
}
