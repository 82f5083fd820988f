package law_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/spec"
)

func assertRefusal(t *testing.T, err error, text, want string) {
	t.Helper()
	var refusal *spec.Error
	if assert.ErrorAs(t, err, &refusal, text) {
		assert.Contains(t, err.Error(), want, text)
		assert.Equal(t, "m.yaml", refusal.File, text)
	}
}

func TestBadTimesAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"3":                                                   "d: want one distribution",
		"{mean: 1}":                                           "d.dist: key required",
		"{dits: erlang}":                                      `d.dits: unknown key; did you mean "dist"?`,
		"{dist: exponentiall}":                                `1:11: d.dist: "exponentiall" is not a distribution of a time; did you mean "exponential"?`,
		"{dist: Poisson}":                                     `Poisson arrivals are "exponential"`,
		"{dist: exponential}":                                 "d.mean: key required",
		"{dist: exponential, maen: 1}":                        `d.maen: unknown key; did you mean "mean"?`,
		"{dist: exponential, mean: -1}":                       "1:30: d.mean: -1 is not positive",
		"{dist: exponential, rate: 0}":                        "d.rate: 0 is not positive",
		"{dist: exponential, mean: 1, rate: 1}":               "keep one",
		"{dist: exponential, mean: 1, shift: -1}":             "d.shift: -1 is negative",
		"{dist: erlang, phases: 2.5, mean: 1}":                "d.phases: want a whole number",
		"{dist: erlang, phases: 0, rate: 1}":                  "d.phases: 0 is too small",
		"{dist: erlang, phases: 1e30, rate: 1}":               "limit",
		"{dist: gamma, shape: -1, rate: 1}":                   "d.shape: -1 is not positive",
		"{dist: uniform, min: 2, max: 1}":                     "d.max: 1 is below min",
		"{dist: hyperexponential, weights: [1], rates: [0]}":  "d.rates[1]: 0 is not positive",
		"{dist: hyperexponential, weights: [.9], rates: [1]}": "d.weights: the list sums to 0.9",
		"{dist: phase-type, alpha: [1], S: [[1]]}":            "d.S[1][1]: the rate 1 in row 1 has the wrong sign",
		"{dist: phase-type, alpha: [1 0], S: [-1 2; 0 -1]}":   "d.S[1]: row 1 sums to 1",
		"{dist: phase-type, alpha: [1 0], S: [-1 1; 1 -1]}":   "never ends",
		"{dist: phase-type, alpha: [1], S: [-1 1; 0 -1]}":     "d.alpha: alpha has length 1",
		"{dist: mixture, weights: [1], of: []}":               "d.of: the list is empty",
		"{dist: sum, of: [{dist: deterministic, value: -2}]}": "d.of[1].value: -2 is negative",
		"{dist: lognormal, mu: 0, sigma: 1e9}":                "limit",
		"{dist: pareto, shape: 0, min: 1}":                    "d.shape: 0 is not positive",
		"{dist: empirical, values: [1, -1]}":                  "d.values[2]: -1 is negative",
		"{dist: empirical, values: [1e400]}":                  "limit",
		"{dist: empirical}":                                   "give either",
		"{dist: empirical, file: absent.csv}":                 "d.file: absent.csv: cannot read it",
		"{dist: empirical, file: .}":                          "folder",
		"{dist: formula, lst: 2/(1 + s)}":                     "d.lst: at s = 0 a transform must be 1, but this is 2",
		"{dist: formula, lst: (1 - 1e-30)/(1 + s)}":           "must be 1",
		"{dist: formula, lst: exp(s)}":                        "negative mean",
		"{dist: formula, lst: exp(-s - s^2)}":                 "negative variance",
		"{dist: formula, lst: 1/(1 + s + s^2/2)}":             "negative probability",
		"{dist: formula, lst: exp(-s + s^2/100)}":             "not the transform",
		"{dist: formula, lst: exp(-i*s)}":                     "not the transform",
		"{dist: formula, lst: 1/s}":                           "pole",
		"{dist: formula, lst: 1/(1 + x)}":                     "the variable is s",
		"{dist: formula, lst: 1 + s*log(s)}":                  "branch point",
	} {
		_, err := lst.Read(parse(t, text))
		assertRefusal(t, err, text, want)
	}
}

func TestBadCountsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"{dist: fixed, value: -1}":                         "d.value: -1 is negative",
		"{dist: fixed, value: 1, shift: 0.5}":              "d.shift: want a whole number",
		"{dist: geometric, mean: 0.5}":                     "d.mean: 0.5 is below the least value, 1",
		"{dist: binomial, trials: 3, p: 1.2}":              "d.p: 1.2 is not a probability",
		"{dist: discrete-uniform, min: 1, max: 1e12}":      "limit",
		"{dist: table, pmf: {1: 0.5, 2: 0.4}}":             "d.pmf: the list sums to 0.9",
		"{dist: table, pmf: {1: 1.5, 2: -0.5}}":            "1:35: d.pmf.2: -0.5 is negative",
		"{dist: table, pmf: {1: 0.5, 1.0: 0.5}}":           "twice",
		"{dist: table, pmf: {1: 0,5, 2: 0,5}}":             "decimal comma",
		"{dist: table, pmf: [0.5, 0.5]}":                   "give a map",
		"{dist: table, pmf: {}}":                           "sums to 0",
		"{dist: formula, pgf: sqrt(z)}":                    "not the transform",
		"{dist: formula, pgf: z^20.5}":                     "fractional power",
		"{dist: formula, pgf: 2*z - z^2}":                  "negative",
		"{dist: formula, pgf: (z + z^400 - z^300/9)*9/17}": "negative probability",
		"{dist: formula, pgf: (1 + z)/2 - (1 - z)*z^2/9}":  "negative",
	} {
		root, err := spec.Parse("m.yaml", []byte("d: "+text), nil)
		if err == nil {
			_, err = pgf.Read(root.Get("d"))
		}
		assertRefusal(t, err, text, want)
	}
}

func TestAliasesCannotMultiplyPartsWithoutLimit(t *testing.T) {
	text := "&p0 {dist: exponential, mean: 1}"
	for i := range 15 {
		text = fmt.Sprintf("&p%d {dist: sum, of: [%s, *p%d]}", i+1, text, i)
	}
	_, err := lst.Read(parse(t, text))
	assertRefusal(t, err, "", "limit")
}

func TestAFamilyCannotBeRegisteredTwice(t *testing.T) {
	assert.Panics(t, func() { lst.Register(lst.Family{Name: "Phase_Type", Read: lst.Read}) })
}
