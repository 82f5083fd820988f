package chart

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
)

// scale maps the values along one axis to modest float64 positions, and labels those with the values
// they stand for. The plotting library never sees a value such as 1e-4000, or 1 - 1e-30.
type scale struct {
	positions []float64
	low, high float64
	ticks     []plot.Tick
	origin    string // what the labels count from, if not 0
}

func (s scale) apply(axis *plot.Axis, label string) {
	axis.Min, axis.Max = s.low, s.high
	axis.Tick.Marker = plot.ConstantTicks(s.ticks)
	axis.Label.Text = label
	if s.origin != "" {
		axis.Label.Text += ", as the difference from " + s.origin
	}
}

const (
	wantedTicks = 7
	margin      = 0.03 // of the range, left free at each end
)

// niceStep is the least of 1, 2, 5, 10, 20, ... that divides span into at most wantedTicks parts.
func niceStep(span float64) int64 {
	for decade := int64(1); ; decade *= 10 {
		for _, step := range []int64{decade, 2 * decade, 5 * decade} {
			if span <= wantedTicks*float64(step) {
				return step
			}
		}
	}
}

func paddedScale(positions []float64) scale {
	low, high := slices.Min(positions), slices.Max(positions)
	padding := margin * (high - low)
	return scale{positions: positions, low: low - padding, high: high + padding}
}

// addTicks puts a tick at every multiple of step, labelled by its position.
func (s *scale) addTicks(step int64, label func(position int64) string) {
	for at := int64(math.Ceil(s.low/float64(step))) * step; float64(at) <= s.high; at += step {
		s.ticks = append(s.ticks, plot.Tick{Value: float64(at), Label: label(at)})
	}
}

func linearScale(values []decimal) scale {
	units, exponent := commonUnits(values)
	low, high := slices.MinFunc(units, (*big.Float).Cmp), slices.MaxFunc(units, (*big.Float).Cmp)
	span := new(big.Float).Sub(high, low)
	flat := span.Sign() == 0
	if flat {
		span.SetInt64(1)
	}
	// The span becomes 10 to 200 units, in which all ticks are integers.
	shift := int64(math.Floor(float64(span.MantExp(nil)-1)*math.Log10(2))) - 1
	unit := powerOfTen(shift, low.Prec())
	origin := originNear(new(big.Float).Quo(low, unit))
	positions := make([]float64, len(units))
	for i, value := range units {
		position := new(big.Float).Quo(value, unit)
		positions[i], _ = position.Sub(position, new(big.Float).SetInt(origin)).Float64()
	}
	s := paddedScale(positions)
	if flat {
		s.low, s.high = s.low-10, s.high+10
	}
	s.addTicks(niceStep(s.high-s.low), func(at int64) string {
		return scaledText(strconv.FormatInt(at, 10), exponent+shift)
	})
	if origin.Sign() != 0 {
		s.origin = scaledText(origin.String(), exponent+shift)
	}
	return s
}

// commonUnits divides the values by the power of ten of the largest, and returns that exponent.
func commonUnits(values []decimal) ([]*big.Float, int64) {
	exponent, bits := int64(math.MinInt64), uint(64)
	for _, value := range values {
		if value.mantissa.Sign() != 0 {
			exponent, bits = max(exponent, value.exponent), max(bits, value.mantissa.Prec())
		}
	}
	if exponent == math.MinInt64 {
		exponent = 0
	}
	units := make([]*big.Float, len(values))
	for i, value := range values {
		// Rounding them all alike makes values that were printed alike equal.
		units[i] = value.inUnits(exponent, bits).SetPrec(bits - 24).SetPrec(bits)
	}
	return units, exponent
}

// originNear is 0, or a round number close to a position whose labels would be too long to read.
func originNear(position *big.Float) *big.Int {
	const roundness, longest = 1000, 1e8
	if size, _ := position.Float64(); math.Abs(size) < longest {
		return new(big.Int)
	}
	origin, _ := position.Int(nil)
	origin.Add(origin, big.NewInt(roundness/2)).Div(origin, big.NewInt(roundness))
	return origin.Mul(origin, big.NewInt(roundness))
}

func logScale(values []decimal) scale {
	positions := make([]float64, len(values))
	for i, value := range values {
		positions[i] = value.log10()
	}
	s := paddedScale(positions)
	if s.high-s.low < 1 { // Widen it until it has labels.
		middle := (s.low + s.high) / 2
		s.low, s.high = middle-0.5, middle+0.5
	}
	step := niceStep(s.high - s.low)
	s.addTicks(step, func(decade int64) string { return scaledText("1", decade) })
	if step == 1 {
		s.addMinorTicks()
	}
	return s
}

func (s *scale) addMinorTicks() {
	labelled := s.high-s.low < 2.5
	for decade := math.Floor(s.low); decade < s.high; decade++ {
		for digit := 2; digit <= 9; digit++ {
			tick := plot.Tick{Value: decade + math.Log10(float64(digit))}
			if labelled && (digit == 2 || digit == 5) {
				tick.Label = scaledText(strconv.Itoa(digit), int64(decade))
			}
			if s.low <= tick.Value && tick.Value <= s.high {
				s.ticks = append(s.ticks, tick)
			}
		}
	}
}
