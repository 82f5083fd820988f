package semimarkov_test

import (
	"context"
	"strings"
	"testing"

	"github.com/qmoments/qmoments/internal/modeltest"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/models/semimarkov"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/spec"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	unitTime = "{dist: exponential, mean: 1}"
	oneType  = "model: mg1\narrival_rate: 0.5\nservice: " + unitTime + "\n"
	twoTypes = "model: semi-markov\ntransitions: [[0.5, 0.5], [1, 0]]\n"
	timed    = twoTypes + "arrival_rate: 0.5\n"
	counted  = twoTypes + "arrivals_per_service: {dist: poisson, mean: 0.5}\n"
)

func TestBadFilesAreRefusedAtTheirPlace(t *testing.T) {
	for text, want := range map[string]string{
		"model: mg1\narrival_rate: 0\nservice: " + unitTime:                                 `:2:15: arrival_rate: 0 is no rate`,
		"model: mg1\narrival_rate: 1\nservice: [" + unitTime + "]":                          `:3:10: service: .*semi-markov`,
		"model: mg1\nservice: " + unitTime:                                                  `arrival_rate`,
		oneType + "batch: {dist: geometric, mean: 2, from: 0}":                              `:4:\d+: batch: .*shift`,
		oneType + "start: {customers: -1}":                                                  `:4:20: start.customers: -1`,
		oneType + "start: {customers: 1e10}":                                                `start.customers: .*limit`,
		oneType + "start: {discount: 1}":                                                    `start.discount: 1 .*below 1`,
		oneType + "start: {custmers: 1}":                                                    `custmers.*customers`,
		timed:                                                                               `service`,
		timed + "service: [" + unitTime + "]":                                               `:4:10: service: .*length 1.*2 types`,
		timed + "service: [" + unitTime + ", [" + unitTime + "]]":                           `service\[2\]: row 2 has length 1`,
		counted + "start: {types: [1]}":                                                     `start.types: .*length 1.*2 types`,
		counted + "start: {types: [0.5, 0.6]}":                                              `start.types: .*1.1`,
		counted + "arrival_rate: 1":                                                         `:4:15: arrival_rate: arrivals_per_service takes the place`,
		"model: semi-markov\ntransitions: [[1, 0], [0.5, 0.5]]\n" + counted[len(twoTypes):]: `:2:\d+: transitions: .*reducible`,
	} {
		_, err := modeltest.Try(text)
		var refusal *spec.Error
		if assert.ErrorAs(t, err, &refusal, text) {
			assert.Regexp(t, want, err.Error())
		}
	}
}

func TestMeasuresThatDoNotExistAreRefused(t *testing.T) {
	for _, c := range []struct{ text, measure, want string }{
		{counted, "wait.mean", "customers_at_departure"},
		{counted, "fundamental_served.mean", "fundamental_served@1"},
		{exponentialQueue, "transient@20000.mean", "limit"},
		{oneType, "transient_discounted.mean", "start: {discount"},
		{timed + "service: {dist: deterministic, value: 1}", "service_autocorrelation:1", "no variance"},
		{timed + "service: {dist: pareto, shape: 1.5, min: 1}", "cross_correlation", "infinite variance"},
		{timed + "service: {dist: exponential, mean: 2}", "busy_period.mean", "load is 1"},
		{timed + "service: {dist: pareto, shape: 1, min: 1}", "wait.mean", "load is inf"},
	} {
		_, err := models.Solve(t.Context(), modeltest.Read(t, c.text), []string{c.measure}, models.Options{})
		assert.ErrorContains(t, err, c.want, c.measure)
	}
}

func TestNewChecksTheShapes(t *testing.T) {
	d, half := must(lst.Exponential(num.Int(1))), num.Ratio(1, 2)
	transitions := [][]num.Exact{{half, half}, {num.Int(1), {}}}
	for want, c := range map[string]semimarkov.Config{
		"service: the service times are missing":     {ArrivalRate: half},
		"service: the list has length 1":             {ArrivalRate: half, Transitions: transitions, Service: [][]lst.Distribution{{d, d}}},
		"service[1][2]: the distribution is missing": {ArrivalRate: half, Transitions: transitions, Service: [][]lst.Distribution{{d, nil}, {d}}},
		"service: arrivals_per_service takes":        {Service: [][]lst.Distribution{{d}}, ArrivalsPerService: [][]pgf.Distribution{{nil}}},
	} {
		_, err := semimarkov.New(c)
		assert.ErrorContains(t, err, want)
	}
}

func TestConfigRebuildsTheModelAndDoesNotShareIt(t *testing.T) {
	model := modeltest.Read(t, exponentialQueue+"\nstart: {customers: 2, types: [0, 1, 0], discount: 0.5}").(*semimarkov.Model)
	c := model.Config()
	require.Nil(t, c.Service[0][2])
	rebuilt := must(semimarkov.New(c))
	c.Transitions[0][0], c.Start.Types[0], *c.Start.Discount = num.Int(7), num.Int(7), num.Int(7)
	modeltest.Same(t, model, rebuilt, 15, "wait@3.mean", "transient_discounted.mean")
	assert.Equal(t, "0.1", rebuilt.Config().Transitions[0][0].String())
}

func TestEveryOfferIsAnswered(t *testing.T) {
	for _, text := range []string{oneType, counted, exponentialQueue + "\n"} {
		model := modeltest.Read(t, text+"start: {discount: 0.5}")
		measures := model.Info().Summary
		for _, offer := range model.Info().Offers {
			measure := offer.Name()
			if step := offer.Pattern[len(measure):]; step == "@n" || step == ":n" {
				measure += step[:1] + "2"
			}
			if strings.HasPrefix(measure, "fundamental_") {
				measure += "@1"
			}
			measures = append(measures, measure)
		}
		assert.Greater(t, len(floats(t, model, measures...)), len(measures))
	}
}

func TestALongTransientStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := models.Solve(ctx, example(t, "abhishek-4"), []string{"transient@20000.mean"}, models.Options{Progress: func(num.Precision, int) { cancel() }})
	assert.ErrorIs(t, err, context.Canceled)
}
