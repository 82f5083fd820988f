package semimarkov_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/qmoments/qmoments/internal/modeltest"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
)

// With exponential services the queue is a Markov chain in continuous time. These tests truncate
// and solve it, and get each measure from its definition.

const exponentialQueue = `
model: semi-markov
arrival_rate: 0.2
batch: {dist: table, pmf: {1: 0.6, 2: 0.4}}
transitions: [[0.1, 0.9, 0], [0, 0.5, 0.5], [0.7, 0, 0.3]]
service:
  - [{dist: exponential, rate: 0.5}, {dist: exponential, rate: 2}, {dist: exponential, rate: 1}]
  - {dist: exponential, rate: 0.8}
  - [{dist: exponential, rate: 3}, {dist: exponential, rate: 1}, {dist: exponential, rate: 0.7}]`

const (
	batchRate, meanBatch = 0.2, 1.4
	topLevel             = 75
)

var (
	batchPMF     = []float64{0, 0.6, 0.4}
	follows      = [3][3]float64{{0.1, 0.9, 0}, {0, 0.5, 0.5}, {0.7, 0, 0.3}}
	serviceRates = [3][3]float64{{0.5, 2, 1}, {0.8, 0.8, 0.8}, {3, 1, 0.7}}
)

// A state has n customers; the first is, or will be, of type i, and the one after it of type j.
type state struct{ n, i, j int }

type queueChain struct {
	states []state
	index  map[state]int
	mass   []float64
}

// moves lists the transitions out of a state.
func (x state) moves(move func(to state, rate float64, departure bool)) {
	for size, p := range batchPMF {
		if size > 0 {
			move(state{min(x.n+size, topLevel), x.i, x.j}, batchRate*p, false)
		}
	}
	for k, p := range follows[x.j] {
		if x.n > 0 && p > 0 {
			move(state{x.n - 1, x.j, k}, serviceRates[x.i][x.j]*p, true)
		}
	}
}

func solveChain(t *testing.T) queueChain {
	c := queueChain{index: map[state]int{}}
	for code := range 9 * (topLevel + 1) {
		if x := (state{code / 9, code / 3 % 3, code % 3}); follows[x.i][x.j] > 0 {
			c.index[x], c.states = len(c.states), append(c.states, x)
		}
	}
	n := len(c.states)
	balance, unit := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for from, x := range c.states {
		x.moves(func(to state, rate float64, _ bool) {
			balance.Set(c.index[to], from, balance.At(c.index[to], from)+rate)
			balance.Set(from, from, balance.At(from, from)-rate)
		})
		balance.Set(0, from, 1)
	}
	unit.SetVec(0, 1)
	require.NoError(t, unit.SolveVec(balance, unit))
	c.mass = unit.RawVector().Data
	return c
}

// along multiplies the weights of the customers in line from the head of x on, and sums over their
// types. It returns the result by the type of the customer after the first n.
func along(x state, n int, weight func(place, i, j int) float64) (byType [3]float64) {
	if n == 0 {
		byType[x.i] = 1
		return byType
	}
	byType[x.j] = weight(0, x.i, x.j)
	for place := 1; place < n; place++ {
		var next [3]float64
		for code := range 9 {
			i, j := code/3, code%3
			next[j] += byType[i] * follows[i][j] * weight(place, i, j)
		}
		byType = next
	}
	return byType
}

func total(v [3]float64) float64 { return v[0] + v[1] + v[2] }

func (c queueChain) mean(f func(state) float64) (sum float64) {
	for k, x := range c.states {
		sum += c.mass[k] * f(x)
	}
	return sum
}

// arrivingType returns the mean of the product of weights over those whom a customer of type k finds.
func (c queueChain) arrivingType(k int, weight func(place, i, j int) float64) float64 {
	joint := func(weight func(place, i, j int) float64) float64 {
		return c.mean(func(x state) float64 { return along(x, x.n, weight)[k] + batchPMF[2]*along(x, x.n+1, weight)[k] })
	}
	return joint(weight) / joint(func(int, int, int) float64 { return 1 })
}

func TestTransformsEqualThoseOfTheMarkovChain(t *testing.T) {
	c := solveChain(t)
	want := map[string]float64{}
	for _, z := range []float64{0.4, 1.05} {
		s := 1 - z
		service := func(_, i, j int) float64 { return serviceRates[i][j] / (serviceRates[i][j] + s) }
		key := func(name string, x float64) string { return fmt.Sprintf("%s.transform:%.2f", name, x) }
		want[key("customers", z)] = c.mean(func(x state) float64 { return math.Pow(z, float64(x.n)) })
		want[key("queue", z)] = c.mean(func(x state) float64 { return math.Pow(z, float64(max(x.n-1, 0))) })
		want[key("batch_wait", s)] = c.mean(func(x state) float64 { return total(along(x, x.n, service)) })
		for k := range 3 {
			for name, from := range map[string]int{"customers": 0, "queue": 1} {
				want[key(fmt.Sprintf("%s@%d", name, k+1), z)] = c.mean(func(x state) float64 {
					return total(along(x, x.n, func(place, i, _ int) float64 {
						if i == k && place >= from {
							return z
						}
						return 1
					}))
				})
			}
			want[key(fmt.Sprintf("customers_at_arrival@%d", k+1), z)] = c.arrivingType(k, func(int, int, int) float64 { return z })
			want[key(fmt.Sprintf("wait@%d", k+1), s)] = c.arrivingType(k, service)
			leaving := func(z float64) float64 {
				return c.mean(func(x state) float64 {
					if x.n == 0 || x.j != k {
						return 0
					}
					return serviceRates[x.i][x.j] * math.Pow(z, float64(x.n-1))
				})
			}
			want[key(fmt.Sprintf("customers_at_departure/%d", k+1), z)] = leaving(z) / leaving(1)
		}
	}
	check(t, exponentialQueue, want, 1e-10)
}

func TestMomentsByTypeEqualThoseOfTheMarkovChain(t *testing.T) {
	c := solveChain(t)
	want := map[string]float64{}
	for k := range 3 {
		// The second factorial moment sums over the pairs of places in line.
		want[fmt.Sprintf("customers@%d.factorial:2", k+1)] = c.mean(func(x state) float64 {
			if x.n == 0 {
				return 0
			}
			var mass, ones, pairs [3]float64
			if mass[x.j] = 1; x.i == k {
				ones[x.j] = 1
			}
			for range x.n - 1 {
				pairs[k], ones[k] = pairs[k]+2*ones[k], ones[k]+mass[k]
				mass, ones, pairs = step(mass), step(ones), step(pairs)
			}
			return total(pairs)
		})
		one := func(int, int, int) float64 { return 1 }
		found := func(power float64) float64 {
			return c.mean(func(x state) float64 {
				n := float64(x.n)
				return along(x, x.n, one)[k]*math.Pow(n, power) + batchPMF[2]*along(x, x.n+1, one)[k]*math.Pow(n+1, power)
			})
		}
		want[fmt.Sprintf("customers_at_arrival@%d.moment:2", k+1)] = found(2) / found(0)
		want[fmt.Sprintf("customers_at_arrival@%d.probability", k+1)] = found(0) / meanBatch
		want[fmt.Sprintf("customers@%d.pmf:0", k+1)] = c.mean(func(x state) float64 {
			return total(along(x, x.n, func(_, i, _ int) float64 { return math.Min(math.Abs(float64(i-k)), 1) }))
		})
	}
	check(t, exponentialQueue, want, 1e-10)
}

func step(v [3]float64) (next [3]float64) {
	for code := range 9 {
		next[code%3] += v[code/3] * follows[code/3][code%3]
	}
	return next
}

// untilEmpty returns, for each state, the mean of exp(-s time) z^(served of type l) until the
// system is empty; every type counts if l is negative.
func (c queueChain) untilEmpty(t *testing.T, s, z float64, l int) func(state) float64 {
	n := len(c.states)
	system, values := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for from, x := range c.states {
		if x.n == 0 {
			system.Set(from, from, 1)
			values.SetVec(from, 1)
			continue
		}
		system.Set(from, from, s)
		x.moves(func(to state, rate float64, departure bool) {
			system.Set(from, from, system.At(from, from)+rate)
			if departure && (l < 0 || x.i == l) {
				rate *= z
			}
			system.Set(from, c.index[to], system.At(from, c.index[to])-rate)
		})
	}
	require.NoError(t, values.SolveVec(system, values))
	return func(x state) float64 { return values.AtVec(c.index[x]) }
}

func TestPeriodsEqualThoseOfTheMarkovChain(t *testing.T) {
	c := solveChain(t)
	want := map[string]float64{}
	for _, period := range []struct {
		whole, fundamental string
		s, z               float64
		l                  int
	}{
		{"busy_period.transform:0.3", "fundamental_period@%d.transform:0.3", 0.3, 1, -1},
		{"busy_period.transform:-0.01", "fundamental_period@%d.transform:-0.01", -0.01, 1, -1},
		{"busy_period_served.transform:0.5", "fundamental_served@%d.transform:0.5", 0, 0.5, -1},
		{"busy_period_served@2.transform:1.02", "fundamental_served@%d,2.transform:1.02", 0, 1.02, 1},
	} {
		value := c.untilEmpty(t, period.s, period.z, period.l)
		var idle, opened float64
		for k, x := range c.states[:6] {
			idle += c.mass[k]
			opened += c.mass[k] * (batchPMF[1]*value(state{1, x.i, x.j}) + batchPMF[2]*value(state{2, x.i, x.j}))
			want[fmt.Sprintf(period.fundamental, x.i+1)] += follows[x.i][x.j] * value(state{1, x.i, x.j})
		}
		want[period.whole], want["idle_probability"] = opened/idle, idle
	}
	want["busy_cycle.transform:0.3"] = want["busy_period.transform:0.3"] * batchRate / (batchRate + 0.3)
	check(t, exponentialQueue, want, 1e-10)
}

func check(t *testing.T, text string, want map[string]float64, tolerance float64) {
	t.Helper()
	var measures []string
	for measure := range want {
		measures = append(measures, measure)
	}
	for i, got := range floats(t, modeltest.Read(t, text), measures...) {
		if value := want[measures[i]]; value == 0 || math.IsInf(value, 0) {
			assert.Equal(t, value, got, measures[i])
		} else {
			assert.InEpsilon(t, value, got, tolerance, measures[i])
		}
	}
}

// The workload is the time until the chain without arrivals is empty: a matrix exponential.
func TestWorkloadTailEqualsTheMatrixExponential(t *testing.T) {
	const x, clock = 4.0, 3.0 // the clock is at least as fast as any service
	c := solveChain(t)
	mass, ticks, tail := c.mass, math.Exp(-clock*x), 0.0
	for tick := 1; tick < 70; tick++ {
		next := append([]float64(nil), mass...)
		for from, here := range c.states {
			if here.n > 0 {
				tail += ticks * mass[from]
			}
			here.moves(func(to state, rate float64, departure bool) {
				if departure {
					next[from] -= mass[from] * rate / clock
					next[c.index[to]] += mass[from] * rate / clock
				}
			})
		}
		mass, ticks = next, ticks*clock*x/float64(tick)
	}
	check(t, exponentialQueue, map[string]float64{"workload.tail:4": tail, "workload.cdf:4": 1 - tail}, 1e-11)
}
