package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qmoments/qmoments/internal/cli/chart"
	"github.com/qmoments/qmoments/internal/cli/sweep"
	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/internal/suggest"
)

// sweepPlot gathers the rows of a sweep into curves. Its zero value gathers nothing.
type sweepPlot struct {
	plan *sweep.Plan
	// along is the axis of the grid that a curve follows; -1 if it follows the measures' own range.
	along int
	// xColumn is the column that gives x; -1 if that axis or range does.
	xColumn int
	layout  rangeLayout
	set     curveSet
}

func newSweepPlot(f sweepFlags, plan *sweep.Plan, rows int) (*sweepPlot, error) {
	if !f.plot.wanted() {
		if f.x != "" {
			return nil, refuse("--x shapes a plot; add --plot FILE")
		}
		return &sweepPlot{}, nil
	}
	if rows > limits.Plotted/len(plan.Columns) {
		return nil, badFlag("plot", fmt.Errorf("the plot is beyond the limit of %d points; use a coarser grid", limits.Plotted))
	}
	p := &sweepPlot{plan: plan, xColumn: -1}
	if err := p.layOut(f.x); err != nil {
		return nil, err
	}
	if len(p.layout.curves) == 0 {
		return nil, badFlag("x", fmt.Errorf("there is no other measure to plot against %s", f.x))
	}
	curves := len(p.layout.curves) * plan.Len()
	if p.along >= 0 {
		curves /= plan.Grid[p.along].Len()
	}
	return p, checkCurveCount(curves)
}

// layOut decides what runs along the horizontal axis.
func (p *sweepPlot) layOut(x string) (err error) {
	var names []string
	for _, axis := range p.plan.Grid {
		names = append(names, axis.Name())
	}
	for _, column := range p.plan.Columns {
		names = append(names, column.Key)
	}
	chosen := slices.Index(names, x)
	switch {
	case x == "":
		chosen = 0
	case chosen < 0 && x == "range":
		p.along = -1
		p.layout, err = layOutRanges(p.plan.Columns)
		return err
	case chosen < 0:
		return badFlag("x", fmt.Errorf("%.80q is neither varied nor measured; %s", x, suggest.Hint(x, append(names, "range"))))
	}
	if chosen < len(p.plan.Grid) {
		p.along = chosen
	} else {
		p.xColumn = chosen - len(p.plan.Grid)
	}
	p.layout = rangeLayout{places: make([]place, len(p.plan.Columns)), xLabel: names[chosen]}
	for i, column := range p.plan.Columns {
		if i != p.xColumn {
			p.layout.places[i].curve, p.layout.curves = column.Key, append(p.layout.curves, column.Key)
		}
	}
	return nil
}

func (p *sweepPlot) add(row sweep.Row) {
	for i, at := range p.layout.places {
		switch {
		case at.curve == "":
			continue
		case p.xColumn >= 0:
			at.x = row.Values[p.xColumn].Text
		case p.along >= 0:
			at.x = row.Point[p.along].Label
		}
		p.set.add(p.curveName(row, at.curve), chart.Point{X: at.x, Y: row.Values[i].Text})
	}
}

// curveName says what tells a curve from the others.
func (p *sweepPlot) curveName(row sweep.Row, measure string) string {
	var parts []string
	if len(p.plan.Subjects) > 1 {
		parts = append(parts, strings.TrimPrefix(row.Subject, examplePrefix))
	}
	for i, axis := range p.plan.Grid {
		if i != p.along {
			parts = append(parts, axis.Name()+" = "+row.Point[i].Label)
		}
	}
	if len(parts) == 0 || len(p.layout.curves) > 1 {
		parts = slices.Insert(parts, 0, measure)
	}
	return strings.Join(parts, ", ")
}

func (p *sweepPlot) drawing(plot plotFlags) drawing {
	return plot.curves(p.layout.xLabel, commonName(p.layout.curves), p.set)
}
