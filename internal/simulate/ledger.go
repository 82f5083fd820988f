package simulate

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// batches is the number of consecutive parts of a run, which count as independent.
const batches = 32

// studentQuantile is the half-width of an interval at that level, in standard errors.
func studentQuantile(confidence float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: batches - 1}.Quantile((1 + confidence) / 2)
}

// A ledger keeps a row of sums for the warm-up, which is never read, and one for each batch.
type ledger struct {
	rows [batches + 1][]float64
}

func newLedger(width int) *ledger {
	l := new(ledger)
	for i := range l.rows {
		l.rows[i] = make([]float64, width)
	}
	return l
}

// sums gives the total of a column over some of the batches.
type sums func(column int) float64

// without sums over all batches but one; 0 leaves none out.
func (l *ledger) without(batch int) sums {
	return func(column int) float64 {
		total := 0.0
		for i := 1; i <= batches; i++ {
			if i != batch {
				total += l.rows[i][column]
			}
		}
		return total
	}
}

// A reading is an estimate, and whether its batches look dependent.
type reading struct {
	Estimate
	drifts bool
}

// estimate gives a smooth function of the sums with its jackknife error, which for a plain mean is
// the error of the batch means.
func (l *ledger) estimate(spread float64, statistic func(sums) float64) reading {
	// Independent batches exceed this correlation with their successors in 1 of 20,000 runs.
	const suspicious = 0.6
	value := statistic(l.without(0))
	partial := make([]float64, batches)
	for i := range partial {
		partial[i] = statistic(l.without(i+1)) - value
	}
	floats.AddConst(-stat.Mean(partial, nil), partial)
	size := floats.Norm(partial, 2)
	if math.IsNaN(value+size) || math.IsInf(value+size, 0) {
		return reading{Estimate: Estimate{Why: "the estimate is undefined in this run, or beyond the range of float64"}}
	}
	standardError := size * math.Sqrt(float64(batches-1)/batches)
	return reading{
		Estimate: Estimate{Value: value, Low: value - spread*standardError, High: value + spread*standardError, Error: standardError},
		drifts:   size > 1e-12*math.Abs(value) && floats.Dot(partial[1:], partial[:batches-1]) > suspicious*size*size,
	}
}

// probability keeps an interval within [0, 1].
func (r reading) probability() reading {
	r.Low, r.High = max(r.Low, 0), min(r.High, 1)
	return r
}
