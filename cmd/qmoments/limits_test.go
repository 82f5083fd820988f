package main

import (
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/cli/chart"
	"github.com/qmoments/qmoments/internal/cli/grid"
	"github.com/qmoments/qmoments/internal/csvcolumn"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/internal/modelfile"
)

var (
	limitRow = regexp.MustCompile(`(?m)^\| (.*?) \| (.*\d.*) \|$`)
	amount   = regexp.MustCompile(`(\d[\d,]*)(?: ([MG]iB))?`)
)

func TestTheManualStatesTheLimitsInForce(t *testing.T) {
	stated := map[string][]int64{}
	for _, row := range limitRow.FindAllStringSubmatch(readText(t, filepath.Join(repository(t), "docs", "limits.md")), -1) {
		if row[1] == "size of a result" { // It is rounded from the range of the arithmetic.
			continue
		}
		for _, match := range amount.FindAllStringSubmatch(row[2], -1) {
			n, err := strconv.ParseInt(strings.ReplaceAll(match[1], ",", ""), 10, 64)
			require.NoError(t, err)
			stated[row[1]] = append(stated[row[1]], n<<map[string]int{"MiB": 20, "GiB": 30}[match[2]])
		}
	}
	assert.Equal(t, map[string][]int64{
		"digits":                        {limits.Digits},
		"order of a moment or a series": {limits.Order},
		"working precision":             {limits.Bits},
		"values of one request, with ranges spelled out":                  {limits.Measures},
		"step of `transient@n`":                                           {limits.Step},
		"memory that the numbers of one solution may be expected to take": {limits.Memory},
		"zeros of a formula in one region":                                {limits.Zeros},
		"points of a sweep":                                               {grid.MaxPoints},
		"points of a sweep's plot":                                        {limits.Plotted},
		"curves of a plot":                                                {chart.MaxCurves},

		"types or phases":                        {limits.Types},
		"parts of a mixture or a sum":            {law.MaxParts},
		"values of a `table`":                    {limits.Table},
		"an integer parameter of a distribution": {law.MaxInteger},

		"a model file": {modelfile.MaxBytes},
		"values in a model file, with aliases spelled out": {modelfile.MaxValues},
		"parameters": {limits.Parameters},
		"links in a chain of irrational parameters, each defined by the one before": {limits.Nesting},
		"nesting of a file or a formula":                                            {limits.Nesting},
		"length of a formula":                                                       {limits.Formula},
		"decimal exponent of a number":                                              {limits.Exponent},
		"a CSV file of measured times":                                              {csvcolumn.MaxBytes, csvcolumn.MaxRows},
	}, stated)
}
