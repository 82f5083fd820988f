// Package chart draws curves and zeros as SVG, PNG or PDF. It takes values as they were printed, so
// they may lie beyond the range and the digits of float64.
package chart

import (
	"bytes"
	"fmt"
	"image/color"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/qmoments/qmoments/internal/cli/output"
)

// Format is a file format, named by its extension.
type Format string

// The formats that can be drawn.
const (
	SVG Format = ".svg"
	PNG Format = ".png"
	PDF Format = ".pdf"
)

// FormatOf tells the format from a file's name.
func FormatOf(path string) (Format, error) {
	switch format := Format(strings.ToLower(filepath.Ext(path))); format {
	case SVG, PNG, PDF:
		return format, nil
	default:
		return "", fmt.Errorf("the name %q does not tell the format; end it in .svg, .png or .pdf", path)
	}
}

const (
	height       vg.Length = 300
	border       vg.Length = 8
	dotsPerInch            = 150
	longestLabel           = 80
)

func (f Format) canvas(width vg.Length) vg.CanvasWriterTo {
	switch f {
	case PNG:
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
	case PDF:
		return vgpdf.New(width, height)
	default:
		return vgsvg.New(width, height)
	}
}

// label makes a user's text fit for the drawing. PDF fonts are embedded with a one-byte encoding, so
// there all that is not ASCII is spelled out.
func (f Format) label(text string) string {
	text = output.Line(text)
	if runes := []rune(text); len(runes) > longestLabel {
		text = string(runes[:longestLabel-3]) + "..."
	}
	if f != PDF {
		return text
	}
	var ascii strings.Builder
	for _, r := range text {
		if r > '~' {
			fmt.Fprintf(&ascii, `\u%04x`, r)
		} else {
			ascii.WriteRune(r)
		}
	}
	return ascii.String()
}

// figure is a plot with its legend to the right, where it can hide no data.
type figure struct {
	*plot.Plot
	format      Format
	legend      plot.Legend
	legendWidth vg.Length
}

func newFigure(format Format, title string) *figure {
	f := &figure{Plot: plot.New(), format: format, legend: plot.NewLegend()}
	sans := font.Font{Typeface: "Liberation", Variant: "Sans"}
	f.Title.Text, f.Title.Padding = format.label(title), 6
	f.Title.TextStyle.Font = font.From(sans, 11)
	for _, axis := range []*plot.Axis{&f.X, &f.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = font.From(sans, 10), font.From(sans, 9)
		axis.Padding, axis.Label.Padding, axis.Tick.Length = 0, 4, 5
	}
	f.legend.TextStyle.Font = font.From(sans, 9)
	f.legend.Top, f.legend.Left = true, true
	f.legend.ThumbnailWidth, f.legend.Padding, f.legend.YOffs = 28, 2, -20
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	f.Add(grid)
	return f
}

func (f *figure) explain(name string, thumbnails ...plot.Thumbnailer) {
	name = f.format.label(name)
	f.legend.Add(name, thumbnails...)
	f.legendWidth = max(f.legendWidth, f.legend.TextStyle.Width(name)+f.legend.ThumbnailWidth+2*border)
}

// render draws the figure with a plot of the given width. With square set, the data area is a square.
func (f *figure) render(plotWidth vg.Length, square bool) ([]byte, error) {
	canvas := f.format.canvas(plotWidth + f.legendWidth)
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	area := draw.Crop(page, border, -f.legendWidth-border, border, -border)
	if square {
		size := f.DataCanvas(area).Size()
		area = draw.Crop(area, 0, min(0, size.Y-size.X), 0, min(0, size.X-size.Y))
	}
	f.Draw(area)
	f.legend.Draw(draw.Crop(page, area.Max.X+2*border, 0, border, -border))
	var file bytes.Buffer
	_, err := canvas.WriteTo(&file)
	return file.Bytes(), err
}

// style tells a curve from its neighbours in three ways, so that it survives grey print: the colours
// alternate between dark and light, and dashes and markers differ.
func style(i int) (draw.LineStyle, draw.GlyphStyle) {
	colours := []color.RGBA{
		{0, 68, 136, 255}, {221, 132, 0, 255}, {0, 0, 0, 255}, {68, 170, 153, 255},
		{153, 34, 68, 255}, {102, 153, 221, 255}, {85, 102, 17, 255},
	}
	dashes := [][]vg.Length{nil, {6, 2}, {1.5, 2}, {7, 2, 1.5, 2}, {3, 3}}
	shapes := []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.SquareGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{}, draw.RingGlyph{}, draw.BoxGlyph{},
	}
	colour := colours[i%len(colours)]
	return draw.LineStyle{Color: colour, Width: 1.3, Dashes: dashes[i%len(dashes)]},
		draw.GlyphStyle{Color: colour, Radius: 2.2, Shape: shapes[i%len(shapes)]}
}
