package models_test

import (
	"testing"

	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/stretchr/testify/require"
)

// described is a model that can be asked for measures but not solved.
type described struct{ models.Model }

func (described) Info() models.Info {
	return models.Info{
		Kind: "test", Types: []string{"in-burst", "v1.2/beta", ""}, Phases: 2, Summary: []string{"load", "wait"},
		Offers: models.Standard("wait@k/j", "customers", "transient@n/j", "fundamental_served@k,l/j", "busy_cycle", "load", "service_autocorrelation:n"),
	}
}

func TestMeasureKeys(t *testing.T) {
	for text, want := range map[string][]string{
		"wait":                         {"wait.mean", "wait.std"},
		"Wait@IN_BURST.Moment:2..3":    {"Wait@IN_BURST.Moment:2", "Wait@IN_BURST.Moment:3"},
		"wait.tail:0..1:3":             {"wait.tail:0", "wait.tail:0.5", "wait.tail:1"},
		"wait.quantile:1-1e-9":         {"wait.quantile:1-1e-9"},
		"transient@9..10/2.mean":       {"transient@9/2.mean", "transient@10/2.mean"},
		"transient@5":                  {"transient@5.mean", "transient@5.std"},
		"busy_cycle":                   {"busy_cycle.mean"},
		"service_autocorrelation:1..2": {"service_autocorrelation:1", "service_autocorrelation:2"},
	} {
		measures, err := models.Measures(described{}, []string{text, text})
		require.NoError(t, err, text)
		var keys []string
		for _, measure := range measures {
			keys = append(keys, measure.Key)
		}
		require.Equal(t, want, keys)
	}
}

func TestMeasureSelectors(t *testing.T) {
	for text, want := range map[string]models.Selector{
		"wait@v1.2/beta/2.tail:1/2":                {Name: "wait", Type: 2, Phase: 2},
		"fundamental-served@3,in-burst/1.cdf:2^-1": {Name: "fundamental_served", Type: 3, Counted: 1, Phase: 1},
		"transient@200.transform:0.5":              {Name: "transient", Step: 200},
	} {
		measures, err := models.Measures(described{}, []string{text})
		require.NoError(t, err, text)
		require.Equal(t, want, measures[0].Selector)
		require.Zero(t, measures[0].Arg.Cmp(num.Ratio(1, 2)))
	}
}

var badMeasures = map[string]string{
	"wiat.mean": "did you mean wait", "caudal": "its measures are wait, customers", "wait.maen": "did you mean mean",
	"wait.pmf:1": "for counts", "customers.pdf:1": "for times", "wait.quantile:1": "between 0 and 1", "wait.moment": "needs an argument",
	"wait.moment:1.5": "whole number", "wait.moment:1e9": "limit", "wait.mean:2": "no argument", "wait.tail:0..1e9": "limit",
	"wait.moment:3..1": "backwards", "wait.tail:0..2.5": "add a count", "wait@4": "no type 4", "wait/0": "no phase", "wait/1@1": "comes before",
	"customers@1": "takes no @TYPE", "wait@1,2": "one type", "transient.mean": "needs a step", "load.mean": "plain number",
	"busy_cycle.std": "only the mean", "service_autocorrelation": "needs a lag", "wait:3": "statistic must come", "": "unknown name",
	"wait.mean,wait.std": "without commas",
}

func TestMeasureRefusals(t *testing.T) {
	for text, cause := range badMeasures {
		_, err := models.Measures(described{}, []string{text})
		require.ErrorContains(t, err, cause, text)
	}
}

// Whatever is accepted has keys that are measures themselves and name the same thing.
func FuzzMeasures(f *testing.F) {
	for text := range badMeasures {
		f.Add(text)
	}
	f.Add("transient@1..3/1.tail:0..1:4")
	f.Add("fundamental_served@v1.2/beta,1/2.pmf:1e3")
	f.Fuzz(func(t *testing.T, text string) {
		measures, err := models.Measures(described{}, []string{text})
		if err != nil {
			return
		}
		last := measures[len(measures)-1]
		again, err := models.Measures(described{}, []string{last.Key})
		if last.Arg.Bits() > 60 {
			return
		}
		require.NoError(t, err)
		require.Equal(t, last.Selector, again[0].Selector)
		require.Equal(t, last.Stat, again[0].Stat)
	})
}
