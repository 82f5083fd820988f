package models

import (
	"strings"
)

// A Form tells which statistics a quantity has.
type Form int

const (
	// ScalarForm is a plain number, such as the load.
	ScalarForm Form = iota
	// TimeForm is a random time, with an LST.
	TimeForm
	// CountForm is a random count, with a PGF.
	CountForm
	// MeanForm is a random variable of which only the mean is known.
	MeanForm
)

// An Offer announces a quantity of a model.
type Offer struct {
	// Pattern is the name with all that may follow it: "@k" or "@k,l" for types and "/j" for a
	// phase, which a measure may leave out, and "@n" or ":n" for a step, which it may not.
	Pattern string
	Form    Form
	About   string
	// Unstable marks a quantity that is defined at any load.
	Unstable bool
}

// Name is the pattern without its suffixes.
func (o Offer) Name() string {
	if i := strings.IndexAny(o.Pattern, "@/:"); i >= 0 {
		return o.Pattern[:i]
	}
	return o.Pattern
}

func (o Offer) takes(suffix string) bool { return strings.Contains(o.Pattern, suffix) }

// Standard returns the offers for patterns with the usual names, such as "wait@k/j", "load" or
// "transient@n". It panics on another name: a kind describes those in an [Offer] of its own.
func Standard(patterns ...string) []Offer {
	offers := make([]Offer, len(patterns))
	for i, pattern := range patterns {
		offer, ok := standard[Offer{Pattern: pattern}.Name()]
		if !ok {
			panic("models: " + pattern + " is not a standard measure")
		}
		offer.Pattern = pattern
		offers[i] = offer
	}
	return offers
}

var standard = map[string]Offer{
	"wait":               {Form: TimeForm, About: "time from a customer's arrival to its service"},
	"sojourn":            {Form: TimeForm, About: "wait plus service"},
	"batch_wait":         {Form: TimeForm, About: "wait of the first customer of a batch"},
	"workload":           {Form: TimeForm, About: "work in the system at an arbitrary time"},
	"busy_period":        {Form: TimeForm, About: "length of a busy period"},
	"fundamental_period": {Form: TimeForm, About: "length of a busy period with a given start"},
	"idle_period":        {Form: TimeForm, About: "length of an idle period"},
	"busy_cycle":         {Form: MeanForm, About: "an idle period and a busy period"},

	"customers":                  {Form: CountForm, About: "number present at an arbitrary time"},
	"queue":                      {Form: CountForm, About: "number waiting at an arbitrary time"},
	"customers_at_departure":     {Form: CountForm, About: "number that a departure leaves behind"},
	"customers_at_arrival":       {Form: CountForm, About: "number that a customer finds, with those ahead in its batch"},
	"customers_at_batch_arrival": {Form: CountForm, About: "number that a batch finds"},
	"arrivals_per_service":       {Form: CountForm, About: "arrivals during a service"},
	"busy_period_served":         {Form: CountForm, About: "number served in a busy period"},
	"fundamental_served":         {Form: CountForm, About: "number served in a busy period with a given start"},
	"group_size":                 {Form: CountForm, About: "size of the group in service at a busy time"},
	"transient":                  {Form: CountForm, About: "number that the n-th departure leaves behind", Unstable: true},
	"transient_discounted":       {Form: CountForm, About: "transient@n with n weighted (1 - r) r^n", Unstable: true},

	"load":                         {About: "offered work per unit of capacity", Unstable: true},
	"arrival_rate":                 {About: "customers per unit time", Unstable: true},
	"idle_probability":             {About: "fraction of time that the server is idle"},
	"caudal":                       {About: "spectral radius of the rate matrix R"},
	"service_autocorrelation":      {About: "correlation of service times n customers apart", Unstable: true},
	"interarrival_autocorrelation": {About: "correlation of interarrival times n apart", Unstable: true},
	"cross_correlation":            {About: "correlation of an interarrival time and the service after it", Unstable: true},
	"cross_correlation_of_means":   {About: "the same for their means given the type", Unstable: true},
}
