package cli

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/qmoments/qmoments/internal/decimal"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
)

// rangeLayout turns the ranges among some measures, such as wait.tail:0..20, into curves.
type rangeLayout struct {
	places []place // one for each measure
	curves []string
	xLabel string
}

// place is where a measure lies in a plot. One that is part of no range has no curve.
type place struct{ curve, x, xLabel string }

// layOutRanges plots against the step of transient@n if that varies, and else against the arguments.
func layOutRanges(measures []models.Measure) (rangeLayout, error) {
	for _, locate := range []func(models.Measure) place{placeByStep, placeByArgument} {
		if layout := layOut(measures, locate); len(layout.curves) > 0 {
			return layout, checkCurveCount(len(layout.curves))
		}
	}
	return rangeLayout{}, badFlag("plot", errors.New("there is no range to draw; ask for one, "+
		"such as customers.pmf:0..30, wait.tail:0..10:51 or transient@0..100.mean"))
}

func layOut(measures []models.Measure, locate func(models.Measure) place) rangeLayout {
	layout := rangeLayout{places: make([]place, len(measures))}
	points := map[string]int{}
	for i, measure := range measures {
		layout.places[i] = locate(measure)
		points[layout.places[i].curve]++
	}
	var labels []string
	listed := map[string]bool{}
	for i, at := range layout.places {
		switch {
		case at.curve == "" || points[at.curve] < 2:
			layout.places[i] = place{}
		case !listed[at.curve]:
			listed[at.curve], layout.curves = true, append(layout.curves, at.curve)
			if !slices.Contains(labels, at.xLabel) {
				labels = append(labels, at.xLabel)
			}
		}
	}
	layout.xLabel = strings.Join(labels, ", ")
	return layout
}

var stepInKey = regexp.MustCompile(`@\d+`)

func placeByStep(m models.Measure) place {
	if !strings.Contains(m.Offer.Pattern, "@n") {
		return place{}
	}
	return place{stepInKey.ReplaceAllString(m.Key, "@n"), strconv.Itoa(m.Step), "n"}
}

// argumentNames are the names that the manual gives to the arguments of statistics other than x.
var argumentNames = map[string]string{
	"": "n", "pmf": "n", "quantile": "q", "moment": "r", "central": "r", "cumulant": "r", "factorial": "r",
}

func placeByArgument(m models.Measure) place {
	const digits = 40
	colon := strings.LastIndex(m.Key, ":")
	if colon < 0 || !strings.Contains(m.Offer.Pattern, ":n") && !slices.Contains(models.Statistics(m.Offer.Form), m.Stat+":") {
		return place{}
	}
	name := cmp.Or(argumentNames[m.Stat], "x")
	return place{m.Key[:colon+1] + name, decimal.Trim(m.Arg.At(num.Bits(4*digits)).BigFloat(), digits), name}
}
