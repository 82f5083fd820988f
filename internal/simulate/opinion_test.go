package simulate_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/simulate"
	"github.com/qmoments/qmoments/models"
	_ "github.com/qmoments/qmoments/models/all"
	"github.com/qmoments/qmoments/spec"
)

var (
	customers  = flag.Int64("customers", 150_000, "the length of the simulations that check the solvers")
	inversions = flag.Bool("inversions", false, "check also the distribution of every variable, which takes minutes")
)

// selectors spells out an offer with every type, phase and some steps.
func selectors(info models.Info, offer models.Offer) []string {
	name, takes := offer.Name(), func(suffix string) bool { return strings.Contains(offer.Pattern, suffix) }
	switch {
	case takes("@n"):
		return []string{name + "@0", name + "@1", name + "@7"}
	case takes(":n"):
		return []string{name + ":1", name + ":2", name + ":3"}
	}
	typed := []string{name}
	for k := 1; takes("@k") && k <= len(info.Types); k++ {
		typed = append(typed, fmt.Sprintf("%s@%d", name, k))
		for l := 1; takes(",l") && l <= len(info.Types); l++ {
			typed = append(typed, fmt.Sprintf("%s@%d,%d", name, k, l))
		}
	}
	var all []string
	for _, head := range typed {
		for j := 1; takes("/j") && j <= info.Phases; j++ {
			all = append(all, fmt.Sprintf("%s/%d", head, j))
		}
		// The simulation refuses a whole request for a fundamental period without a start.
		started := (head != name || len(info.Types) == 1) && (!takes("/j") || info.Phases == 1)
		if started || !strings.HasPrefix(name, "fundamental") {
			all = append(all, head)
		} else if head == name && len(info.Types) > 1 {
			all = nil
		}
	}
	return all
}

// questions lists the measures by which a selector is judged.
func questions(offer models.Offer, selector string) []string {
	stats := map[models.Form][]string{
		models.ScalarForm: {""},
		models.MeanForm:   {".mean"},
		models.TimeForm:   {".mean", ".std", ".transform:1", ".cdf:0", ".probability"},
		models.CountForm:  {".mean", ".std", ".transform:0.5", ".probability"},
	}[offer.Form]
	switch {
	case offer.Form == models.CountForm && (*inversions || selector == offer.Name()):
		stats = append(stats, ".pmf:1", ".tail:2")
	case offer.Form == models.TimeForm && *inversions:
		stats = append(stats, ".tail:1.3")
	}
	var measures []string
	for _, stat := range stats {
		measures = append(measures, selector+stat)
	}
	return measures
}

// solved returns the exact values of the measures that the solver does not refuse.
func solved(t *testing.T, model models.Model, measures []string) map[string]float64 {
	result, err := models.Solve(t.Context(), model, measures, models.Options{Digits: 6})
	var refusal *spec.Error
	if errors.As(err, &refusal) {
		t.Logf("refused: %v", err)
		return nil
	}
	require.NoError(t, err, measures)
	assert.True(t, result.Complete(), result.Warnings)
	values := map[string]float64{}
	for _, value := range result.Values {
		if value.Float != nil {
			values[value.Key], _ = value.Float.Float64()
		}
	}
	return values
}

// agree requires each estimate within 5 standard errors, which chance exceeds once in 50,000.
func agree(t *testing.T, exact float64, e simulate.Estimate) {
	assert.InDelta(t, exact, e.Value, 5*e.Error+1e-6*math.Abs(exact)+1e-12, "%s: %.1f standard errors off", e.Key, (e.Value-exact)/e.Error)
}

func TestSolversAgreeOnEveryOffer(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.yaml")
	require.NoError(t, err)
	kinds := map[string]bool{}
	for _, path := range paths {
		model, err := models.Open(path, nil)
		if !assert.NoError(t, err) {
			continue
		}
		kinds[model.Info().Kind] = true
		t.Run(filepath.Base(path), func(t *testing.T) { secondOpinion(t, model) })
	}
	for _, kind := range models.Kinds() {
		assert.True(t, kinds[kind.Name], "no model of the kind %s", kind.Name)
	}
}

func secondOpinion(t *testing.T, model models.Model) {
	var groups [][]string
	var measures []string
	for _, offer := range model.Info().Offers {
		for _, selector := range selectors(model.Info(), offer) {
			groups = append(groups, questions(offer, selector))
			measures = append(measures, groups[len(groups)-1]...)
		}
	}
	result, err := simulate.Run(t.Context(), model, measures, simulate.Options{Seed: 1, Customers: *customers})
	require.NoError(t, err)
	estimates := result.Estimates
	for _, group := range groups {
		var asked []string
		var found []simulate.Estimate
		for _, e := range estimates[:len(group)] {
			if e.Why == "" {
				asked, found = append(asked, e.Key), append(found, e)
			}
		}
		estimates = estimates[len(group):]
		if len(asked) == 0 {
			// Only a condition that cannot occur, or an undefined correlation, goes unobserved.
			assert.True(t, group[0] == "caudal" || solved(t, model, group[:1]) == nil, "%s was not simulated", group[0])
			continue
		}
		exact := solved(t, model, asked)
		if !assert.NotNil(t, exact, "the solver refuses one of %v", asked) {
			continue
		}
		for _, e := range found {
			agree(t, exact[e.Key], e)
		}
	}
}
