package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func decimals(t *testing.T, texts string) []decimal {
	var values []decimal
	for text := range strings.FieldsSeq(texts) {
		value, ok := parseDecimal(text)
		require.True(t, ok, text)
		values = append(values, value)
	}
	return values
}

func TestScalesLabelTheValuesThatTheyPlace(t *testing.T) {
	for _, c := range []struct {
		values         string
		log            bool
		labels, origin string
	}{
		{values: "0 1", labels: "0 0.2 0.4 0.6 0.8 1"},
		{values: "-10 25", labels: "-10 0 10 20"},
		{values: "1e+4000 3.0e4000", labels: "1e4000 1.5e4000 2e4000 2.5e4000 3e4000"},
		{values: "1e-900000000 1", labels: "0 0.2 0.4 0.6 0.8 1"},
		{values: "0 0", labels: "-1 -0.5 0 0.5 1"},
		{values: "0.3 0.300000000000000000000000000000", labels: "0.2 0.25 0.3 0.35 0.4"},
		{values: "0.999999999999999999998 1", labels: "-2e-21 -1.5e-21 -1e-21 -5e-22 0", origin: "1"},
		{values: "0.001 10", log: true, labels: "0.001 0.01 0.1 1 10"},
		{values: "1 1e-2000", log: true, labels: "1e-2000 1e-1500 1e-1000 1e-500 1"},
		{values: "3 4", log: true, labels: "10 2 5"},
	} {
		s := Axis{Log: c.log}.scale(decimals(t, c.values))
		var labels []string
		for _, tick := range s.ticks {
			if tick.Label != "" {
				labels = append(labels, tick.Label)
			}
			for i, text := range strings.Fields(c.values) {
				if text == tick.Label {
					assert.InDelta(t, tick.Value, s.positions[i], 1e-9, text)
				}
			}
		}
		assert.Equal(t, c.labels, strings.Join(labels, " "), c.values)
		assert.Equal(t, c.origin, s.origin, c.values)
	}
}

func svgTexts(t *testing.T, data []byte) []string {
	var texts []string
	for decoder := xml.NewDecoder(bytes.NewReader(data)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		require.NoError(t, err)
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
}

func TestEveryFormatTakesAnyText(t *testing.T) {
	const name = `</text><script>é&$x^急`
	plot := Curves{Title: "a\x00b", Y: Axis{Log: true}, Curves: []Curve{
		{name, []Point{{"1", "1"}, {"2", "inf"}, {"3", "0"}, {"4", ""}, {"5", "2"}, {"6", "3"}}},
	}}
	assert.Equal(t, 3, plot.Omitted())
	_, _, runs := plot.placeable()
	assert.Equal(t, [][]int{{1, 2}}, runs)

	svg, err := plot.Draw(SVG)
	require.NoError(t, err)
	assert.Subset(t, svgTexts(t, svg), []string{name, `a\x00b`})
	image, err := plot.Draw(PNG)
	require.NoError(t, err)
	_, err = png.Decode(bytes.NewReader(image))
	require.NoError(t, err)
	pdf, err := plot.Draw(PDF)
	require.NoError(t, err)
	assert.True(t, bytes.HasPrefix(pdf, []byte("%PDF-")))
}

func TestZerosShowMultiplicities(t *testing.T) {
	svg, err := Zeros{
		Square:  true,
		Contour: []Point{{"-1", "-1"}, {"1", "-1"}, {"1", "1"}},
		Zeros:   []Zero{{Point{"0", "0"}, 7}, {Point{"0.5", "0"}, 1}},
	}.Draw(SVG)
	require.NoError(t, err)
	assert.Subset(t, svgTexts(t, svg), []string{"real part", "imaginary part", "contour", "7", "multiplicity 7", "multiplicity 1"})
}

func TestRefusals(t *testing.T) {
	_, err := Curves{Curves: []Curve{{Points: []Point{{"1", "inf"}}}}}.Draw(SVG)
	require.ErrorContains(t, err, "no point")
	_, err = Curves{Curves: make([]Curve, MaxCurves+1)}.Draw(SVG)
	require.ErrorContains(t, err, "limit")
	_, err = FormatOf("a.jpg")
	require.ErrorContains(t, err, ".svg")
}
