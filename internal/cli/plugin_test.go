package cli

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qmoments/qmoments/internal/cli/exit"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// awkward is a kind of model whose measures misbehave once its parameter a is 2 or more.
type awkward struct {
	a num.Exact
	p num.Precision
}

const awkwardFile = "model: awkward\nparams: {a: 2}"

var awkwardOffers = []models.Offer{{Pattern: "panics"}, {Pattern: "hangs"}, {Pattern: "rough"}, {Pattern: "lost"}}

func init() {
	models.Register(models.Kind{Name: "awkward", Offers: awkwardOffers, Read: func(file spec.Node) (models.Model, error) {
		return awkward{a: file.Params()["a"]}, nil
	}})
}

func (awkward) Info() models.Info { return models.Info{Kind: "awkward", Offers: awkwardOffers} }

func (m awkward) At(p num.Precision, _ models.Solution) models.Solution { return awkward{a: m.a, p: p} }

func (m awkward) Quantity(_ context.Context, what models.Selector) (models.Quantity, error) {
	third := num.Estimate{Value: m.p.Ratio(1, 3)}
	if m.a.Cmp(num.Int(2)) >= 0 {
		switch what.Name {
		case "panics":
			panic("out of range\nsecond line")
		case "hangs":
			select {} // A kernel that never looks at its context.
		case "rough":
			third.MaxBits, third.Why = 20, "it has kinks"
		case "lost":
			return models.Quantity{}, num.ErrPrecision
		}
	}
	return models.EstimateOf(third), nil
}

func TestAPanicIsOneLine(t *testing.T) {
	o := run(t, awkwardFile, "solve - panics")
	assert.Equal(t, exit.Fault, o.status)
	assert.Regexp(t, "^qmoments: internal fault: out of range;[^\n]*\n$", o.err)

	o = run(t, awkwardFile, "sweep - panics --vary a=2,1 --csv")
	assert.Equal(t, exit.Fault, o.status)
	rows := records(t, o.out)
	assert.Equal(t, []string{"failed", "ok"}, []string{rows[1][2], rows[2][2]})
}

func TestMissingDigits(t *testing.T) {
	for line, want := range map[string]struct {
		status int
		shows  string
	}{
		"solve - rough":                       {exit.Done, `0\.3{3,6} +\(\d digits\)`},
		"solve - rough --digits 15":           {exit.Short, `0\.3{3,6} `},
		"solve - lost":                        {exit.Short, "unknown"},
		"solve - lost --json":                 {exit.Short, `"value": null`},
		"sweep - rough --vary a=2":            {exit.Done, "short: .*kinks"},
		"sweep - rough --vary a=2 --digits 9": {exit.Short, "short: .*kinks"},
		"sweep - lost --vary a=1,2":           {exit.Short, "short: .*no digit"},
	} {
		o := run(t, awkwardFile, line)
		assert.Equal(t, want.status, o.status, line)
		assert.Regexp(t, want.shows, o.out, line)
		assert.Contains(t, o.err, "note: ", line)
	}
}

// watcher is a terminal whose user presses Ctrl-C on seeing some text.
type watcher struct {
	seen      strings.Builder
	cue       string
	interrupt func()
}

func (w *watcher) Write(p []byte) (int, error) {
	if w.seen.Write(p); strings.Contains(w.seen.String(), w.cue) {
		w.interrupt()
	}
	return len(p), nil
}

// interruptAt runs a command line on the awkward model until its progress shows the cue.
func interruptAt(t *testing.T, cue, line string) outcome {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	terminal := &watcher{cue: cue, interrupt: cancel}
	o := runIn(ctx, Streams{In: strings.NewReader(awkwardFile), Err: terminal, Terminal: true}, line+" --timeout 60")
	o.err = terminal.seen.String()
	assert.Equal(t, exit.Interrupted, o.status, o.err)
	return o
}

func TestInterruptStopsABusyKernelAndClearsTheProgress(t *testing.T) {
	o := interruptAt(t, "computing at", "solve - hangs")
	assert.Empty(t, o.out)
	assert.Regexp(t, "\r +\rqmoments: interrupted\n$", o.err)
}

func TestInterruptedSweepKeepsItsFinishedRows(t *testing.T) {
	const line = "sweep - hangs --vary a=0..3 --digits 1"
	assert.Equal(t, "a,hangs,status,note\n0,0.3,ok,\n1,0.3,ok,\n", interruptAt(t, "2/4", line+" --csv").out)

	const values = `"status": "ok", "values": {"hangs": {"value": "0.3", "digits": 1}}`
	assert.JSONEq(t, `{"format": 1, "model": "awkward", "complete": false, "warnings": ["the sweep ended after 2 of 4 rows"],
		"rows": [{"params": {"a": "0"}, `+values+`}, {"params": {"a": "1"}, `+values+`}]}`, interruptAt(t, "2/4", line+" --json").out)
}
