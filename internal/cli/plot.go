package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/qmoments/qmoments/internal/cli/chart"
	"github.com/qmoments/qmoments/internal/cli/exit"
	"github.com/qmoments/qmoments/internal/cli/output"
)

// plotFlags say where and how to plot.
type plotFlags struct {
	path, title string
	logX, logY  bool
}

func (p *plotFlags) register(cmd *cobra.Command, what string) {
	cmd.Flags().Var(parsed{"FILE", func(path string) error {
		p.path = path
		_, err := chart.FormatOf(path)
		return err
	}}, "plot", "also draw "+what+", as .svg, .png or .pdf")
	cmd.Flags().StringVar(&p.title, "title", "", "`TEXT` above the plot")
	completeFlag(cmd, "plot", cobra.FixedCompletions([]string{"svg", "png", "pdf"}, cobra.ShellCompDirectiveFilterFileExt))
}

func (p *plotFlags) registerAxes(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&p.logX, "log-x", false, "make the horizontal axis logarithmic")
	cmd.Flags().BoolVar(&p.logY, "log-y", false, "make the vertical axis logarithmic")
}

func (p plotFlags) wanted() bool { return p.path != "" }

// titled gives the plot a title, unless --title did.
func (p plotFlags) titled(title string) plotFlags {
	if p.title == "" && p.wanted() {
		p.title = title
	}
	return p
}

// describe names a model or a formula together with its --set flags.
func (f *flags) describe(subject string) string {
	parts := []string{strings.TrimPrefix(subject, examplePrefix)}
	if subject == "-" {
		parts = nil
	}
	for _, s := range f.settings {
		parts = append(parts, s.name+" = "+s.formula)
	}
	return strings.Join(parts, ", ")
}

// check refuses, before any work is done, a plot that could not be saved.
func (p plotFlags) check() error {
	switch {
	case p.wanted():
		if err := output.CheckWritable(p.path); err != nil {
			return badFlag("plot", fmt.Errorf("cannot write %s: %w", p.path, err))
		}
	case p.logX || p.logY || p.title != "":
		return refuse("--title, --log-x and --log-y shape a plot; add --plot FILE")
	}
	return nil
}

// drawing is a plot that is ready to be drawn.
type drawing interface {
	Draw(chart.Format) ([]byte, error)
}

func (p plotFlags) curves(xLabel, yLabel string, set curveSet) chart.Curves {
	return chart.Curves{
		Title: p.title, Curves: set.curves,
		X: chart.Axis{Label: xLabel, Log: p.logX}, Y: chart.Axis{Label: yLabel, Log: p.logY},
	}
}

// printAndPlot prints a report and then saves its plot, which missing digits do not prevent.
func (a *app) printAndPlot(ctx context.Context, r report, plot plotFlags, figure func() drawing) error {
	printed := a.print(r)
	if plot.wanted() && (printed == nil || errors.Is(printed, exit.ErrShort)) {
		if err := a.save(ctx, plot.path, figure()); err != nil {
			return err
		}
	}
	return printed
}

func (a *app) save(ctx context.Context, path string, figure drawing) error {
	omitted := 0
	data, err := await(ctx, a, func() ([]byte, error) {
		a.progress.announce("drawing")
		if curves, ok := figure.(chart.Curves); ok {
			omitted = curves.Omitted()
		}
		format, _ := chart.FormatOf(path) // The flag has checked it.
		data, err := figure.Draw(format)
		if err != nil {
			return nil, badFlag("plot", err)
		}
		return data, nil
	})
	if err != nil {
		return err
	}
	if omitted > 0 {
		a.warn(fmt.Sprintf("points left out of the plot, as they are missing, infinite, or not positive on a logarithmic axis: %d", omitted))
	}
	if err := output.ReplaceFile(path, data); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

// curveSet gathers points into curves, which keep the order in which they first appear.
type curveSet struct {
	curves []chart.Curve
	index  map[string]int
}

func (s *curveSet) add(name string, point chart.Point) {
	i, known := s.index[name]
	if !known {
		if s.index == nil {
			s.index = map[string]int{}
		}
		i = len(s.curves)
		s.index[name], s.curves = i, append(s.curves, chart.Curve{Name: name})
	}
	s.curves[i].Points = append(s.curves[i].Points, point)
}

func checkCurveCount(count int) error {
	if count > chart.MaxCurves {
		return badFlag("plot", fmt.Errorf("%d curves are beyond the limit of %d; name fewer measures or values", count, chart.MaxCurves))
	}
	return nil
}

// commonName labels the axis of some measures: by the one measure, or the statistic that they share.
func commonName(measures []string) string {
	if len(measures) == 1 {
		return measures[0]
	}
	statistic := func(measure string) string {
		_, after, _ := strings.Cut(measure, ".")
		return after
	}
	for _, measure := range measures {
		if statistic(measure) == "" || statistic(measure) != statistic(measures[0]) {
			return "value"
		}
	}
	return statistic(measures[0])
}
