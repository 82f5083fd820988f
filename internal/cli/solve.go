package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/qmoments/qmoments/internal/cli/chart"
	"github.com/qmoments/qmoments/models"
)

func (a *app) solve() *cobra.Command {
	var plot plotFlags
	cmd := &cobra.Command{
		Use:     "solve MODEL [MEASURE...]",
		GroupID: modelGroup,
		Short:   "Compute measures of a model",
		Long: `Compute measures of a model; with none, a short summary.

A MODEL is a YAML or JSON file, - for standard input, or example:NAME.
A MEASURE is NAME[@TYPE][/PHASE][.STAT][:ARG], such as load, wait.mean or sojourn@2.quantile:0.99.
An ARG may be a range: 1..10 takes every integer, and 0..2.5:11 takes 11 even steps.
"qmoments list" shows the names and the statistics.`,
		Example: `  qmoments solve example:mm1
  qmoments solve example:abhishek-1 wait.moment:1..10 --set rho=1-1e-30 --digits 50
  qmoments solve example:md1 wait.quantile:0.999 customers.tail:1000 --json
  qmoments solve example:mm1 customers.pmf:0..40 --plot pmf.svg --log-y`,
		Args:              arguments(1, unlimited),
		ValidArgsFunction: a.completeModelAndMeasures,
		RunE: a.action(func(ctx context.Context, args []string) error {
			model, err := a.model(ctx, args[0])
			if err != nil {
				return err
			}
			return a.printMeasures(ctx, model, args[1:], "measure", plot.titled(a.describe(args[0])))
		}),
	}
	a.register(cmd, replacesParameter)
	plot.register(cmd, "the ranges among the measures")
	plot.registerAxes(cmd)
	return cmd
}

// printMeasures solves a model, prints the values under a heading, and plots them if asked to.
func (a *app) printMeasures(ctx context.Context, model models.Model, texts []string, heading string, plot plotFlags) error {
	if err := plot.check(); err != nil {
		return err
	}
	var layout rangeLayout
	result, err := await(ctx, a, func() (*models.Result, error) {
		if plot.wanted() {
			measures, err := models.Measures(model, texts)
			if err != nil {
				return nil, err
			}
			if layout, err = layOutRanges(measures); err != nil {
				return nil, err
			}
		}
		return models.Solve(ctx, model, texts, a.options())
	})
	if err != nil {
		return err
	}
	return a.printAndPlot(ctx, valueReport(model.Info().Kind, heading, result), plot, func() drawing {
		var curves curveSet
		for i, value := range result.Values {
			if place := layout.places[i]; place.curve != "" {
				curves.add(place.curve, chart.Point{X: place.x, Y: value.Text})
			}
		}
		return plot.curves(layout.xLabel, commonName(layout.curves), curves)
	})
}
