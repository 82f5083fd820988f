package chart

import (
	"errors"
	"image/color"
	"maps"
	"slices"
	"strconv"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Zero is a point of the complex plane with its multiplicity.
type Zero struct {
	Point
	Multiplicity int
}

// Zeros is a plot of zeros in the complex plane.
type Zeros struct {
	Title   string
	Contour []Point // the edge of the region searched, as a polygon
	Square  bool    // the contour is a circle, and should look like one
	Zeros   []Zero
}

// Draw returns the contents of the plot's file.
func (z Zeros) Draw(format Format) ([]byte, error) {
	all := slices.Clone(z.Contour)
	for _, zero := range z.Zeros {
		all = append(all, zero.Point)
	}
	xs, ys, _ := Curves{Curves: []Curve{{Points: all}}}.placeable()
	if len(xs) == 0 || len(xs) != len(all) {
		return nil, errors.New("the zeros and their contour must be finite")
	}
	x, y := linearScale(xs), linearScale(ys)
	points := make(plotter.XYs, len(all))
	for i := range points {
		points[i] = plotter.XY{X: x.positions[i], Y: y.positions[i]}
	}
	f := newFigure(format, z.Title)
	edge := &plotter.Line{XYs: points[:len(z.Contour)], LineStyle: draw.LineStyle{Color: color.Gray{Y: 110}, Width: 1}}
	f.Add(edge)
	f.explain("contour", edge)
	if err := z.mark(f, points[len(z.Contour):]); err != nil {
		return nil, err
	}
	x.apply(&f.X, "real part")
	y.apply(&f.Y, "imaginary part")
	if z.Square {
		return f.render(height+20, true)
	}
	return f.render(420, false)
}

// mark gives each multiplicity its own marker, and writes it beside each multiple zero.
func (z Zeros) mark(f *figure, points plotter.XYs) error {
	groups := map[int]plotter.XYs{}
	var multiple plotter.XYLabels
	for i, zero := range z.Zeros {
		groups[zero.Multiplicity] = append(groups[zero.Multiplicity], points[i])
		if zero.Multiplicity > 1 {
			multiple.XYs = append(multiple.XYs, points[i])
			multiple.Labels = append(multiple.Labels, strconv.Itoa(zero.Multiplicity))
		}
	}
	for i, multiplicity := range slices.Sorted(maps.Keys(groups)) {
		_, glyph := style(i)
		if multiplicity > 1 {
			glyph.Radius = 4
		}
		group := markers(groups[multiplicity], glyph)
		f.Add(group)
		if i < MaxCurves-1 {
			f.explain("multiplicity "+strconv.Itoa(multiplicity), group)
		}
	}
	labels, err := plotter.NewLabels(multiple)
	if err != nil {
		return err
	}
	labels.Offset = vg.Point{X: 5, Y: 3}
	for i := range labels.TextStyle {
		labels.TextStyle[i].Font = f.legend.TextStyle.Font
	}
	f.Add(labels)
	return nil
}
