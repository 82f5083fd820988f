package cli

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/cli/exit"
)

// outcome is what a command line gave.
type outcome struct {
	status   int
	out, err string
}

// run runs a command line whose words are separated by spaces.
func run(t *testing.T, stdin, line string) outcome {
	return runIn(t.Context(), Streams{In: strings.NewReader(stdin)}, line)
}

func runIn(ctx context.Context, streams Streams, line string) outcome {
	var out, err strings.Builder
	if streams.Out == nil {
		streams.Out = &out
	}
	if streams.Err == nil {
		streams.Err = &err
	}
	status := Run(ctx, strings.Fields(line), streams)
	return outcome{status, out.String(), err.String()}
}

func succeed(t *testing.T, stdin, line string) string {
	o := run(t, stdin, line)
	require.Equal(t, exit.Done, o.status, "%s\n%s", line, o.err)
	return o.out
}

func records(t *testing.T, text string) [][]string {
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	require.NoError(t, err)
	return rows
}

// The values are closed forms: M/M/1 at load 0.8 unless set, and elementary series and transforms.
func TestValues(t *testing.T) {
	for line, want := range map[string]string{
		"solve example:mm1 wait.mean":                                "wait.mean,4.00,3",
		"--set rho=1/2 solve example:MM1 Wait.Mean":                  "Wait.Mean,1.00,3",
		"solve --set=rho=0.1 --set rho=0.9 example:mm1 -- load":      "load,0.900,3",
		"solve example:mm1 load --set rho=2":                         "load,2.00,3",
		"series -x^2 --at -3 --order 1":                              "0,-9.00,3 1,6.00,3",
		"series --order 2 -- --x":                                    "0,0,3 1,1.00,3 2,0,3",
		"series exp(i*x) --at pi --order 1":                          "0,-1.00,3 1,'-1.00i,3",
		"series x^2 --at 1+2*i --order 1":                            "0,'-3.00+4.00i,3 1,2.00+4.00i,3",
		"series b*x --set a=2 --set b=a^2 --order 1":                 "0,0,3 1,4.00,3",
		"lst 1/(k+s) moment:2..3 --set k=2 --normalize":              "moment:2,0.500,3 moment:3,0.750,3",
		"pgf -1/(z-2) mean variance":                                 "mean,1.00,3 variance,2.00,3",
		"zeros --formula -z^2*(z-3) --rectangle -4,4,-1,1":           "0,0,2,3 3.00,0,1,3",
		"zeros --formula z^2+r --circle -i,r --set r=1/4+0.5":        "0,-0.866,1,3",
		"sweep example:mm1 load --vary rho=-pi..3*pi:5 --shard 3/5":  "3.14159265358979,3.14,ok,",
		"zeros example:mm1":                                          "1.00,0,1,3",
		"sweep example:mm1 wait.mean --vary 1-rho=1e-3..1e-30:2:log": "0.001,999,ok, 1e-30,1.00e+30,ok,",
	} {
		lines := strings.Fields(succeed(t, "", "--csv --digits 3 "+line))
		assert.Equal(t, want, strings.Join(lines[1:], " "), line)
	}
}

func TestJSONKeepsTheOrderAsked(t *testing.T) {
	var compact strings.Builder
	for field := range strings.FieldsSeq(succeed(t, "", "solve example:mm1 wait.moment:9..10 load --digits 2 --json")) {
		compact.WriteString(field)
	}
	// E W^r = rho r! / (1 - rho)^r.
	assert.Equal(t, `{"format":1,"model":"mg1","values":{"wait.moment:9":{"value":"5.7e+11","digits":2},`+
		`"wait.moment:10":{"value":"2.8e+13","digits":2},"load":{"value":"0.80","digits":2}},"warnings":[]}`, compact.String())
}

func TestARegionWithoutZerosHasAnEmptyList(t *testing.T) {
	assert.Contains(t, succeed(t, "", "zeros --formula exp(z) --circle 0,1 --json"), `"zeros": []`)
}

func TestUncheckedRunsSaySo(t *testing.T) {
	for _, line := range []string{"solve example:mm1", "zeros example:mm1", "series x", "sweep example:mm1 --vary rho=0.5"} {
		o := run(t, "", line+" --precision float64 --json")
		require.Equal(t, exit.Done, o.status, o.err)
		assert.Contains(t, o.err, "unchecked", line)
		assert.Contains(t, o.out, "unchecked", line)
		assert.Regexp(t, `"digits": ?0`, o.out, line)
		assert.NotRegexp(t, `"digits": ?[1-9]`, o.out, line)
	}
}

func TestRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	for line, says := range map[string]string{
		"slove":                                 "solve",
		"queue.yaml":                            "qmoments solve queue.yaml",
		"--json":                                "needs a command",
		"solve":                                 "MODEL",
		"solve mm1":                             "example:mm1",
		"solve .":                               "cannot read",
		"solve example:m1":                      "nearest",
		"solve -":                               "stdin",
		"solve example:mm1 wiat":                "wait",
		"solve example:mm1 --digts 3":           "--digits",
		"solve example:mm1 -digits 3":           "two hyphens",
		"solve example:mm1 --digits":            "needs a value",
		"solve example:mm1 --digits 0":          "from 1",
		"solve example:mm1 --digits 1e30":       "limit",
		"solve example:mm1 --precision 1000000": "limit",
		"solve example:mm1 --precision 64 --digits 5":                     "give one",
		"solve example:mm1 --json --csv":                                  "give one",
		"solve example:mm1 --json=maybe":                                  "maybe",
		"solve example:mm1 --set rho":                                     "NAME=FORMULA",
		"solve example:mm1 --set rh=1":                                    "rho",
		"solve example:mm1 --timeout -1":                                  "positive",
		"solve example:mm1 --log-y":                                       "--plot",
		"solve example:mm1 --plot a.jpg":                                  ".svg",
		"solve example:mm1 --plot a.svg":                                  "range",
		"solve example:mm1 wait.moment:1..2 --plot no/a.svg":              "cannot write no/a.svg",
		"series x + 1":                                                    "quotes",
		"series 1+*x":                                                     "\n  1+*x\n    ^",
		"series 1/x":                                                      "pole",
		"series x --order 1e9":                                            "limit",
		"series x --set x=1":                                              "variable",
		"series x --set a=b":                                              "--set a",
		"lst 2/(1+s)":                                                     "--normalize",
		"zeros":                                                           "MODEL",
		"zeros --formula z":                                               "region",
		"zeros example:mm1 --circle 0,1":                                  "either",
		"zeros --formula z --circle 1":                                    "CENTER,RADIUS",
		"zeros --formula z --circle 0,-1":                                 "positive",
		"zeros --formula z --rectangle 1,-1,0,1":                          "x0 < x1",
		"zeros --formula z-1 --circle 0,1":                                "boundary",
		"sweep example:mm1":                                               "--vary",
		"sweep example:mm1 --vary rh=0..1:1000":                           "rho",
		"sweep example:mm1 wiat --vary rho=0.5":                           "wait",
		"sweep example:mm1 --vary rho=1+":                                 "^",
		"sweep example:mm1 --vary rho=0.5 --set RHO=0.1":                  "also fixed",
		"sweep example:mm1 --vary rho=0.5 --shard 0/2":                    "from 1",
		"sweep example:mm1 --vary rho=0.5 --x load":                       "--plot",
		"sweep example:mm1 --vary rho=0.5 --x r --plot a.svg":             "neither",
		"sweep example:mm1 wait.moment:1..21 --vary rho=0.5 --plot a.svg": "limit",
		"simulate example:mm1 --confidence 95":                            "between 0 and 1",
		"simulate example:mm1 --seed -1":                                  "whole number",
		"series tan(x)":                                                   "sin(x)/cos(x)",
		"help slove":                                                      `did you mean "solve"`,
		"completion bsh":                                                  `did you mean "bash"`,
		"sweep example:mm1 --vary rho=0.1..0.9:1e12":                      "limit",
		"example mm1 --json":                                              "YAML",
	} {
		o := run(t, "", line)
		assert.Equal(t, exit.BadInput, o.status, line)
		assert.Contains(t, o.err, says, line)
		assert.Empty(t, o.out, line)
	}
}

func TestUnstableModels(t *testing.T) {
	for _, command := range []string{"solve", "zeros", "inspect", "simulate"} {
		o := run(t, "", command+" example:mm1 --set rho=1.25")
		assert.Equal(t, exit.Unstable, o.status, command)
		assert.Contains(t, o.err, "1.25", command)
		assert.Empty(t, o.out, command)
	}
}

type brokenWriter struct{}

func (brokenWriter) Write([]byte) (int, error) { return 0, errors.New("the disk is full") }

func TestLostOutputIsAFailure(t *testing.T) {
	for _, line := range []string{"solve example:mm1", "list", "example mm1", "sweep example:mm1 load --vary rho=0.1..0.9:100000000"} {
		o := runIn(t.Context(), Streams{Out: brokenWriter{}}, line)
		assert.Equal(t, outcome{exit.Fault, "", "qmoments: the disk is full\n"}, o, line)
	}
}

func TestTimeoutEndsTheWaitForInput(t *testing.T) {
	silent, writer := io.Pipe()
	defer writer.Close()
	o := runIn(t.Context(), Streams{In: silent}, "solve - --timeout 0.01")
	assert.Equal(t, exit.Timeout, o.status)
	assert.Contains(t, o.err, "--timeout")
}

func TestSimulationBracketsTheExactValue(t *testing.T) {
	const line = "simulate example:mm1 wait.mean wait.decay --set rho=0.5 --customers 1e5 --confidence 0.9999 --json --seed "
	var result struct {
		Values    map[string]struct{ Value string }
		Estimates map[string]struct {
			Low, High json.Number
			Note      string
		}
	}
	first := succeed(t, "", line+"1")
	require.NoError(t, json.Unmarshal([]byte(first), &result))
	assert.Equal(t, "1.00000000000000", result.Values["wait.mean"].Value)
	assert.Regexp(t, `^0\.[89]`, result.Estimates["wait.mean"].Low)
	assert.Regexp(t, `^1\.[01]`, result.Estimates["wait.mean"].High)
	assert.Empty(t, result.Estimates["wait.mean"].Note)
	assert.NotEmpty(t, result.Estimates["wait.decay"].Note)
	assert.Equal(t, first, succeed(t, "", line+"1"))
	assert.NotContains(t, succeed(t, "", line+"2"), `"low": "`+result.Estimates["wait.mean"].Low.String())
}

func TestAnInfiniteMomentHasNoEstimate(t *testing.T) {
	row := records(t, succeed(t, "", "simulate example:lomax-service wait.moment:5 --customers 1e4 --csv"))[1]
	assert.Equal(t, []string{"inf", "15", "", "", "", "the exact value is infinite, so no estimate settles"}, row[1:])
}

func TestEveryExampleHasASummary(t *testing.T) {
	for _, row := range records(t, succeed(t, "", "example --csv"))[1:] {
		summary := records(t, succeed(t, succeed(t, "", "example "+row[0]), "solve - --csv"))
		assert.Greater(t, len(summary), 2, row[0])
	}
}

func TestListShowsTheRegistries(t *testing.T) {
	for _, format := range []string{"", "--json", "--csv"} {
		out := succeed(t, "", "list "+format)
		for _, word := range []string{"group-service", "caudal", "wait@k", "phase-type", "geometric", "quantile:"} {
			assert.Contains(t, out, word, format)
		}
	}
}

func TestCompletion(t *testing.T) {
	for line, want := range map[string]string{
		"sw":                                 "sweep",
		"solve --dig":                        "--digits",
		"solve example:mm":                   "example:mm1",
		"example md":                         "md1",
		"solve example:mm1 batch_":           "batch_wait",
		"sweep missing.yaml cau":             "caudal",
		"solve example:he-2 wait@lea":        "wait@leading",
		"solve example:he-2 wait@1.qu":       "wait@1.quantile:",
		"solve example:mm1 --set r":          "rho=",
		"sweep example:abhishek-1 --vary p1": "p11=",
		"pgf z fa":                           "factorial:",
	} {
		offered := strings.Split(succeed(t, "", "__completeNoDesc "+line), "\n")
		assert.Equal(t, []string{want}, offered[:len(offered)-2], line)
	}
}
