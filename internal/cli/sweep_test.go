package cli

import (
	"fmt"
	"html"
	"io"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/cli/exit"
)

const twoParameters = "model: mg1\nparams: {rho: 0.5, m: 1}\narrival_rate: rho/m\nservice: {dist: exponential, mean: m}"

func TestSweepFollowsTheClosedFormInOrderOnAnyCores(t *testing.T) {
	const line = "sweep - wait.mean --vary m=1..3 --vary rho=0.01..0.99:99 --csv"
	whole := succeed(t, twoParameters, line+" --jobs 7")
	rows := records(t, whole)
	require.Len(t, rows, 1+3*99)
	for i, row := range rows[1:] {
		m, percent := int64(i/99+1), int64(i%99+1)
		require.Equal(t, []string{fmt.Sprint(m), fmt.Sprint(float64(percent) / 100)}, row[:2])
		value, err := strconv.ParseFloat(row[2], 64)
		require.NoError(t, err)
		require.InEpsilon(t, float64(m*percent)/float64(100-percent), value, 1e-14)
	}

	joined := "m,rho,wait.mean,status,note\n"
	for part := 1; part <= 4; part++ {
		_, body, _ := strings.Cut(succeed(t, twoParameters, fmt.Sprintf("%s --jobs 1 --shard %d/4", line, part)), "\n")
		joined += body
	}
	assert.Equal(t, whole, joined)
}

func TestSweepMarksBadPointsAndGoesOn(t *testing.T) {
	// In float64 the steps of this grid would miss 1, and give a huge wait there.
	rows := records(t, succeed(t, twoParameters, "sweep - wait.mean load --vary rho=-1/3..4/3:6 --digits 2 --csv"))
	var got []string
	for _, row := range rows[1:] {
		got = append(got, strings.Join(row[1:4], " "))
	}
	assert.Equal(t, []string{"  invalid", "  invalid", "0.50 0.33 ok", "2.0 0.67 ok", " 1.0 unstable", " 1.3 unstable"}, got)
}

func TestSweepFindsTheOnlyValidPoint(t *testing.T) {
	out := succeed(t, twoParameters, "sweep - load --vary rho=-1,0.5,-100..-2 --csv")
	assert.Equal(t, 1, strings.Count(out, ",ok,"))
}

func TestSweepTakesValuesThatUseOtherParameters(t *testing.T) {
	rows := records(t, succeed(t, twoParameters, "sweep - wait.mean --vary m=4*rho --digits 1 --csv"))
	assert.Equal(t, []string{"4*rho", "2", "ok", ""}, rows[1])
}

var svgText = regexp.MustCompile(`>([^<>]+)</text>`)

func plotLabels(t *testing.T, stdin, line string) []string {
	succeed(t, stdin, line+" --plot plot.svg")
	data, err := os.ReadFile("plot.svg")
	require.NoError(t, err)
	var labels []string
	for _, match := range svgText.FindAllStringSubmatch(string(data), -1) {
		labels = append(labels, html.UnescapeString(match[1]))
	}
	return labels
}

func TestPlotsNameTheirAxesAndCurves(t *testing.T) {
	t.Chdir(t.TempDir())
	for line, want := range map[string][]string{
		"solve - wait.moment:1..200 load --log-y --set m=2":                    {"m = 2", "r", "wait.moment:r", "1e400"},
		"solve example:abhishek-4 transient@0..3 --title start":                {"start", "n", "transient@n.mean", "transient@n.std"},
		"lst 1/(1+s) transform:0..0.5:6":                                       {"x", "transform:x", "0.5"},
		"sweep - wait.mean --vary rho=0.5..1:6 --vary m=1,2":                   {"rho", "wait.mean", "m = 1", "m = 2"},
		"sweep - wait --vary rho=0.1,0.2 --vary m=1,2 --x m":                   {"m", "wait.std, rho = 0.2"},
		"sweep - wait --vary rho=0.1,0.2 --x wait.std":                         {"wait.std", "wait.mean"},
		"sweep - wait.moment:1..3 --vary rho=0.1,0.2 --x range":                {"r", "rho = 0.1", "rho = 0.2"},
		"sweep example:mm1 wait.mean --compare example:md1 --vary rho=0.1,0.2": {"mm1", "md1"},
		"zeros --formula z^3*(z-1) --rectangle -2,2,-1,1":                      {"contour", "multiplicity 3", "-2"},
		"zeros --formula z-1-1e-31 --circle 1,1e-30 --digits 40":               {"real part, as the difference from 1", "1e-30"},
	} {
		assert.Subset(t, plotLabels(t, twoParameters, line), want, line)
	}
}

func TestATypesNameStaysText(t *testing.T) {
	t.Chdir(t.TempDir())
	const name = "<b>&\";=1+1\x1b"
	const model = `{model: marked, params: {a: 1}, D0: [[-a]], types: [{name: "<b>&\";=1+1\e", D: [[a]], service: {dist: exponential, mean: 0.5}}]}`
	measure := "wait@" + name + ".mean"
	assert.Equal(t, `wait@<b>&";'=1+1\x1b.mean`, records(t, succeed(t, model, "solve - --csv "+measure))[1][0])
	assert.Contains(t, succeed(t, model, "solve - --json "+measure), `"wait@<b>&\";=1+1\u001b.mean"`)
	assert.NotContains(t, succeed(t, model, "solve - "+measure), "\x1b")
	assert.Contains(t, plotLabels(t, model, "sweep - --vary a=0.5,1 "+measure), `wait@<b>&";=1+1\x1b.mean`)
}

func TestFailedRunsLeaveAnExistingPlotAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("plot.svg", []byte("precious"), 0o644))
	for _, line := range []string{
		"solve example:mm1 wait.moment:1..3 --set rho=2",
		"sweep example:mm1 wait.mean --vary rho=2,3",
		"sweep - hangs --vary a=0..3 --timeout 0.05",
		"sweep - panics --vary a=0..3",
	} {
		assert.NotEqual(t, exit.Done, run(t, awkwardFile, line+" --plot plot.svg").status, line)
		data, err := os.ReadFile("plot.svg")
		require.NoError(t, err)
		assert.Equal(t, "precious", string(data), line)
	}
	entries, err := os.ReadDir(".")
	require.NoError(t, err)
	assert.Len(t, entries, 1)
}

// BenchmarkSweep times a point of a streamed sweep of M/M/1.
func BenchmarkSweep(b *testing.B) {
	line := fmt.Sprintf("sweep example:mm1 wait.mean --vary rho=0.01..0.99:%d --csv", b.N)
	require.Equal(b, exit.Done, runIn(b.Context(), Streams{Out: io.Discard}, line).status)
}
