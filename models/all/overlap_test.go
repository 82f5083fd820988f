package all_test

import (
	"fmt"
	"math/big"
	"slices"
	"sync"
	"testing"

	"github.com/qmoments/qmoments/internal/modeltest"
	"github.com/qmoments/qmoments/models"
	_ "github.com/qmoments/qmoments/models/all"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const digits = 20

// atLoad reads a model whose load is proportional to its parameter c, at the given load.
func atLoad(t *testing.T, text, load string) models.Model {
	t.Log(text, "\nload", load)
	unit, rational := modeltest.Read(t, text).Info().Load.Rat()
	require.True(t, rational)
	return modeltest.Read(t, text, "c", fmt.Sprintf("(%s)/(%s)", load, unit.RatString()))
}

// shared lists measures of every quantity that both models offer without a condition.
func shared(a, b models.Model) []string {
	var measures []string
	for _, offer := range a.Info().Offers {
		name := offer.Name()
		if !slices.ContainsFunc(b.Info().Offers, func(o models.Offer) bool { return o.Name() == name }) {
			continue
		}
		switch {
		case offer.Unstable && name != "load" && name != "arrival_rate", name == "fundamental_period", name == "fundamental_served":
		case name == "busy_cycle":
			measures = append(measures, name+".mean")
		case offer.Form == models.TimeForm || offer.Form == models.CountForm:
			measures = append(measures, name+".moment:1..3", name+".transform:0.4", name+".decay")
		default:
			measures = append(measures, name)
		}
	}
	return measures
}

func agree(t *testing.T, d dice, first, second string, more ...string) {
	load := []string{"0.05", "0.6", "0.97"}[d.IntN(3)]
	a, b := atLoad(t, first, load), atLoad(t, second, load)
	modeltest.Same(t, a, b, digits, append(shared(a, b), more...)...)
}

func TestMarkedWithOnePhaseIsMG1(t *testing.T) {
	forSeeds(t, func(t *testing.T, d dice) {
		service, singles, triples := d.service("c"), 1+d.IntN(4), 1+d.IntN(4)
		agree(t, d,
			fmt.Sprintf("model: marked\nparams: {c: 1}\nD0: [[-%d]]\ntypes: [{D: [[%d]], service: %s}]\nbatches: [{D: [[%d]], types: [1, 1, 1]}]",
				singles+triples, singles, service, triples),
			fmt.Sprintf("model: mg1\nparams: {c: 1}\narrival_rate: %[1]d\nbatch: {dist: table, pmf: {1: %[2]d/%[1]d, 3: %[3]d/%[1]d}}\nservice: %[4]s",
				singles+triples, singles, triples, service),
			"fundamental_period.moment:2", "fundamental_served.moment:2", "interarrival_autocorrelation:1..2", "customers.pmf:0..4")
	})
}

func TestIndependentTypesAreTheSameInMarkedAndSemiMarkov(t *testing.T) {
	forSeeds(t, func(t *testing.T, d dice) {
		first, second := d.service("c"), d.service("4*c")
		agree(t, d,
			fmt.Sprintf("model: marked\nparams: {c: 1}\nD0: [[-4]]\ntypes: [{D: [[3]], service: %s}, {D: [[1]], service: %s}]", first, second),
			fmt.Sprintf("model: semi-markov\nparams: {c: 1}\narrival_rate: 4\ntransitions: [[3/4, 1/4], [3/4, 1/4]]\nservice: [%s, %s]", first, second),
			"sojourn@2", "customers@1", "queue@2", "customers_at_arrival@2", "busy_period_served@2", "arrival_rate@2")
	})
}

func TestMarkovDependentIsItsMarkedForm(t *testing.T) {
	forSeeds(t, func(t *testing.T, d dice) {
		dependent, marked := d.dependent(even)
		agree(t, d, dependent, marked, "wait@2", "customers@1/2", "customers_at_departure/1", "fundamental_served@2,1/1", "service_autocorrelation:2")
	})
}

func TestGroupsOfOneAreMAPPH1(t *testing.T) {
	forSeeds(t, func(t *testing.T, d dice) {
		d0, arrivals := d.stream(2+d.IntN(2), 1, even)
		service := d.phaseType("c")
		agree(t, d,
			fmt.Sprintf("model: group-service\nparams: {c: 1}\narrivals: {D0: %s, D1: %s}\nservice: [%s]", d0, arrivals[0], service),
			fmt.Sprintf("model: marked\nparams: {c: 1}\nD0: %s\ntypes: [{D: %s, service: %s}]", d0, arrivals[0], service),
			"customers/2", "queue/1", "interarrival_autocorrelation:1")
	})
}

func TestBatchRenewalWithExponentialGapsIsMXM1(t *testing.T) {
	forSeeds(t, func(t *testing.T, d dice) {
		batch := fmt.Sprintf("batch: {dist: binomial, trials: %d, p: 0.4, shift: 1}", 1+d.IntN(6))
		agree(t, d,
			"model: batch-renewal\nparams: {c: 1}\ninterarrival: {dist: exponential, rate: 2}\nservice_rate: 1/c\n"+batch,
			"model: mg1\nparams: {c: 1}\narrival_rate: 2\nservice: {dist: exponential, mean: c}\n"+batch)
	})
}

func TestErlangGapsAreTheSameInBatchRenewalAndMarked(t *testing.T) {
	forSeeds(t, func(t *testing.T, d dice) {
		agree(t, d,
			"model: batch-renewal\nparams: {c: 1}\ninterarrival: {dist: erlang, phases: 2, mean: 1}\nservice_rate: 1/c\nbatch: {dist: table, pmf: {1: 0.25, 2: 0.75}}",
			"model: marked\nparams: {c: 1}\nD0: [[-2, 2], [0, -2]]\ntypes: [{D: [[0, 0], [0.5, 0]], service: {dist: exponential, mean: c}}]\n"+
				"batches: [{D: [[0, 0], [1.5, 0]], types: [1, 1]}]")
	})
}

// little checks Little's law for the customers that the suffix selects.
func little(t *testing.T, model models.Model, suffix string) {
	for count, time := range map[string]string{"customers": "sojourn", "queue": "wait"} {
		v := modeltest.Solve(t, model, digits, count+suffix+".mean", time+suffix+".mean", "arrival_rate"+suffix)
		modeltest.Equal(t, v[0], new(big.Float).Mul(v[1], v[2]), digits-1, count+suffix)
	}
}

// Each kind keeps Little's law, per type where it has types, and its digits, at extreme loads and
// with rates six orders of magnitude apart.
func TestEveryKindUnderStrain(t *testing.T) {
	apart := func(i int) string { return []string{"1", "1e6", "1e3"}[i%3] }
	for name, random := range map[string]func(dice, func(int) string) string{
		"marked": dice.marked, "semi-markov": dice.semiMarkov, "batch-renewal": dice.renewal, "group-service": dice.group,
		"markov-dependent": func(d dice, speed func(int) string) string { text, _ := d.dependent(speed); return text },
	} {
		t.Run(name, func(t *testing.T) {
			forSeeds(t, func(t *testing.T, d dice) {
				for _, load := range []string{"1e-9", "0.8", "1 - 1e-20"} {
					model := atLoad(t, random(d, []func(int) string{even, apart}[d.IntN(2)]), load)
					little(t, model, "")
					if len(model.Info().Types) > 1 {
						little(t, model, "@2")
					}
					measures := []string{"wait.moment:3", "customers_at_departure.variance", "busy_period.variance"}
					for i, fine := range modeltest.Solve(t, model, 45, measures...) {
						modeltest.Equal(t, fine, modeltest.Solve(t, model, 15, measures[i])[0], 15, measures[i])
					}
				}
			})
		})
	}
}

func TestConcurrentSolvesOfOneModel(t *testing.T) {
	const fine = 320
	for _, name := range []string{"abhishek-1", "he-2", "adan-b"} {
		model, err := models.Open("../../examples/"+name+".yaml", nil)
		require.NoError(t, err)
		texts := make([]string, 3)
		var solving sync.WaitGroup
		for i := range texts {
			solving.Go(func() {
				result, err := models.Solve(t.Context(), model, []string{"wait.moment:3"}, models.Options{Digits: fine})
				if assert.NoError(t, err) {
					texts[i] = result.Values[0].Text
				}
			})
		}
		solving.Wait()
		for _, text := range texts {
			modeltest.Equal(t, modeltest.Solve(t, model, fine+20, "wait.moment:3")[0], modeltest.Float(t, text), fine-1, name)
		}
	}
}
