package models

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/num"
)

// A statistic is a STAT of a measure.
type statistic struct {
	name string
	// order is the order of the moments that it needs; byArgument if its argument is that.
	order int
	// check is nil if it takes no argument.
	check   argumentCheck
	example string
	// only is the one form that has it, or ScalarForm for both times and counts.
	only Form
}

const byArgument = -1

var statistics = []statistic{
	{name: "mean", order: 1},
	{name: "variance", order: 2},
	{name: "std", order: 2},
	{name: "skewness", order: 3},
	{name: "kurtosis", order: 4},
	{name: "moment", order: byArgument, check: wholeArgument("the order", 0, limits.Order), example: "3"},
	{name: "central", order: byArgument, check: wholeArgument("the order", 0, limits.Order), example: "3"},
	{name: "cumulant", order: byArgument, check: wholeArgument("the order", 1, limits.Order), example: "3"},
	{name: "factorial", order: byArgument, check: wholeArgument("the order", 0, limits.Order), example: "3", only: CountForm},
	{name: "pmf", check: wholeArgument("the count", 0, math.MaxInt/2), example: "0", only: CountForm},
	{name: "cdf", check: anyArgument, example: "10"},
	{name: "tail", check: anyArgument, example: "10"},
	{name: "pdf", check: anyArgument, example: "10", only: TimeForm},
	{name: "quantile", check: levelArgument, example: "0.99"},
	{name: "decay"},
	{name: "transform", check: anyArgument, example: "0.5"},
	{name: "probability"},
}

// Statistics returns the statistics that a quantity of the form has. The name of one that takes
// an argument ends in a colon.
func Statistics(form Form) []string {
	var names []string
	for _, s := range statistics {
		switch {
		case !s.suits(form):
		case s.check != nil:
			names = append(names, s.name+":")
		default:
			names = append(names, s.name)
		}
	}
	return names
}

func (s statistic) suits(form Form) bool {
	if form == MeanForm {
		return s.name == "mean"
	}
	return form != ScalarForm && (s.only == ScalarForm || s.only == form)
}

// parseStatistic reads [.STAT][:ARG]. The measures that it returns hold only that part.
func parseStatistic(offer Offer, text string) ([]Measure, error) {
	if offer.Form == ScalarForm {
		return parseScalarSuffix(offer, text)
	}
	dot := "."
	if offer.Pattern == "" {
		dot = ""
	}
	if text == "" {
		pair := []Measure{{Key: dot + "mean", Stat: "mean"}, {Key: dot + "std", Stat: "std"}}
		if offer.Form == MeanForm {
			return pair[:1], nil
		}
		return pair, nil
	}
	after, ok := strings.CutPrefix(text, dot)
	if !ok {
		return nil, fmt.Errorf("a statistic must come before %.40q, as in %s.moment:3", text, offer.Name())
	}
	word, arg, hasArg := strings.Cut(after, ":")
	s, err := findStatistic(offer, word)
	switch {
	case err != nil:
		return nil, err
	case s.check == nil && hasArg:
		return nil, fmt.Errorf("%s takes no argument", s.name)
	case s.check == nil:
		return []Measure{{Key: text, Stat: s.name}}, nil
	case arg == "":
		return nil, fmt.Errorf("%[1]s needs an argument, as in %[1]s:%[2]s", s.name, s.example)
	}
	return withArguments(dot+word, s.name, arg, s.check)
}

func parseScalarSuffix(offer Offer, text string) ([]Measure, error) {
	arg, hasArg := strings.CutPrefix(text, ":")
	switch {
	case offer.takes(":n") && hasArg:
		return withArguments("", "", arg, wholeArgument("the lag", 0, math.MaxInt32))
	case offer.takes(":n"):
		return nil, fmt.Errorf("%[1]s needs a lag, as in %[1]s:1", offer.Name())
	case text != "":
		return nil, fmt.Errorf("%s is a plain number; leave out %.40q", offer.Name(), text)
	}
	return []Measure{{}}, nil
}

func withArguments(prefix, stat, text string, check argumentCheck) ([]Measure, error) {
	arguments, err := parseArguments(text, check)
	if err != nil {
		return nil, err
	}
	measures := make([]Measure, len(arguments))
	for i, argument := range arguments {
		measures[i] = Measure{Key: prefix + ":" + argument.text, Stat: stat, Arg: argument.value}
	}
	return measures, nil
}

func findStatistic(offer Offer, word string) (statistic, error) {
	var all, suitable []string
	for _, s := range statistics {
		if all = append(all, s.name); s.suits(offer.Form) {
			suitable = append(suitable, s.name)
		}
	}
	i := indexFolded(all, word)
	switch {
	case i < 0:
		return statistic{}, fmt.Errorf("unknown statistic %.40q; %s", word, choices(word, "statistics", suitable))
	case statistics[i].suits(offer.Form):
		return statistics[i], nil
	case offer.Form == MeanForm:
		return statistic{}, fmt.Errorf("only the mean of %s is known; ask for %[1]s.mean", offer.Name())
	case offer.Form == TimeForm:
		return statistic{}, fmt.Errorf("%s is for counts, and this is a time; ask for moment, pdf, cdf or tail", all[i])
	}
	return statistic{}, fmt.Errorf("%s is for times, and this is a count; ask for pmf, cdf or tail", all[i])
}

// order is the order of the moments that the measure needs.
func (m Measure) order() int {
	for _, s := range statistics {
		if s.name == m.Stat && s.order == byArgument {
			r, _ := m.Arg.Int()
			return r
		} else if s.name == m.Stat {
			return s.order
		}
	}
	return 0
}

// A variable is what times and counts have in common.
type variable interface {
	Mean(context.Context) (num.Estimate, error)
	Variance(context.Context) (num.Estimate, error)
	Std(context.Context) (num.Estimate, error)
	Skewness(context.Context) (num.Estimate, error)
	Kurtosis(context.Context) (num.Estimate, error)
	Decay(context.Context) (num.Estimate, error)
	Moment(context.Context, int) (num.Estimate, error)
	Central(context.Context, int) (num.Estimate, error)
	Cumulant(context.Context, int) (num.Estimate, error)
	CDF(context.Context, num.Exact) (num.Estimate, error)
	Tail(context.Context, num.Exact) (num.Estimate, error)
	Quantile(context.Context, num.Exact) (num.Estimate, error)
	Transform(context.Context, num.Exact) (num.Estimate, error)
}

var (
	plainStatistics = map[string]func(variable, context.Context) (num.Estimate, error){
		"mean": variable.Mean, "variance": variable.Variance, "std": variable.Std,
		"skewness": variable.Skewness, "kurtosis": variable.Kurtosis, "decay": variable.Decay,
	}
	orderStatistics = map[string]func(variable, context.Context, int) (num.Estimate, error){
		"moment": variable.Moment, "central": variable.Central, "cumulant": variable.Cumulant,
	}
	pointStatistics = map[string]func(variable, context.Context, num.Exact) (num.Estimate, error){
		"cdf": variable.CDF, "tail": variable.Tail, "quantile": variable.Quantile, "transform": variable.Transform,
	}
)
