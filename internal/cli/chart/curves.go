package chart

import (
	"errors"
	"fmt"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

// MaxCurves is the most curves that a legend has room for.
const MaxCurves = 20

// mostMarkers is the most points of a curve that are marked one by one.
const mostMarkers = 25

// Point is a pair of printed values.
type Point struct{ X, Y string }

// Curve is a named run of points. One that cannot be placed (missing, infinite, or not positive on a
// logarithmic axis) leaves a gap.
type Curve struct {
	Name   string
	Points []Point
}

// Axis describes an axis of a plot of curves.
type Axis struct {
	Label string
	Log   bool
}

func (a Axis) place(text string) (decimal, bool) {
	value, ok := parseDecimal(text)
	return value, ok && (!a.Log || value.mantissa.Sign() > 0)
}

func (a Axis) scale(values []decimal) scale {
	if a.Log {
		return logScale(values)
	}
	return linearScale(values)
}

// Curves is a plot of curves.
type Curves struct {
	Title  string
	X, Y   Axis
	Curves []Curve
}

// Omitted counts the points that cannot be placed.
func (c Curves) Omitted() int {
	xs, _, _ := c.placeable()
	omitted := -len(xs)
	for _, curve := range c.Curves {
		omitted += len(curve.Points)
	}
	return omitted
}

// placeable lists the points that can be drawn, and for each curve the lengths of its unbroken runs.
func (c Curves) placeable() (xs, ys []decimal, runs [][]int) {
	runs = make([][]int, len(c.Curves))
	for i, curve := range c.Curves {
		broken := true
		for _, point := range curve.Points {
			x, okX := c.X.place(point.X)
			y, okY := c.Y.place(point.Y)
			if okX && okY {
				if broken {
					runs[i] = append(runs[i], 0)
				}
				runs[i][len(runs[i])-1]++
				xs, ys = append(xs, x), append(ys, y)
			}
			broken = !okX || !okY
		}
	}
	return xs, ys, runs
}

// Draw returns the contents of the plot's file.
func (c Curves) Draw(format Format) ([]byte, error) {
	if len(c.Curves) > MaxCurves {
		return nil, fmt.Errorf("%d curves exceed the limit of %d in one plot", len(c.Curves), MaxCurves)
	}
	xs, ys, runs := c.placeable()
	if len(xs) == 0 {
		return nil, errors.New("no point can be drawn: values must be finite, and positive on a logarithmic axis")
	}
	x, y := c.X.scale(xs), c.Y.scale(ys)
	points := make(plotter.XYs, len(xs))
	for i := range points {
		points[i] = plotter.XY{X: x.positions[i], Y: y.positions[i]}
	}
	f := newFigure(format, c.Title)
	for i, curve := range c.Curves {
		line, glyph := style(i)
		marked := len(curve.Points) <= mostMarkers
		for _, length := range runs[i] {
			f.Add(&plotter.Line{XYs: points[:length], LineStyle: line})
			if marked || length == 1 {
				f.Add(markers(points[:length], glyph))
			}
			points = points[length:]
		}
		key := []plot.Thumbnailer{&plotter.Line{LineStyle: line}}
		if marked {
			key = append(key, markers(nil, glyph))
		}
		f.explain(curve.Name, key...)
	}
	x.apply(&f.X, format.label(c.X.Label))
	y.apply(&f.Y, format.label(c.Y.Label))
	return f.render(420, false)
}

func markers(points plotter.XYs, glyph draw.GlyphStyle) *plotter.Scatter {
	return &plotter.Scatter{XYs: points, GlyphStyle: glyph}
}
