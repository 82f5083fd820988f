package cli

import (
	"context"
	"errors"
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/qmoments/qmoments/internal/cli/grid"
	"github.com/qmoments/qmoments/internal/cli/sweep"
	"github.com/qmoments/qmoments/internal/formula"
	"github.com/qmoments/qmoments/internal/suggest"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
)

// sweepFlags are the flags that only sweep has.
type sweepFlags struct {
	vary, compare []string
	shard, x      string
	jobs          int
	plot          plotFlags
}

func (a *app) sweep() *cobra.Command {
	const mostJobs = 4096
	f := sweepFlags{jobs: runtime.GOMAXPROCS(0)}
	cmd := &cobra.Command{
		Use:     "sweep MODEL [MEASURE...] --vary NAME=VALUES",
		GroupID: modelGroup,
		Short:   "Tabulate or plot measures over a grid of parameters",
		Long: `Tabulate measures over a grid of parameters, on all cores. Rows come in a fixed order, with the
last --vary running fastest. A point that fails gets a row that says why.

  --vary rho=0.1..0.9:9             9 even steps, both ends included
  --vary k=1..5                     every integer
  --vary rho=1/2,0.9,0.99           a list, which may also hold ranges
  --vary mean=0.01..100:5:log       even steps in the logarithm
  --vary 1-rho=1e-1..1e-12:12:log   the same for 1 - rho

A plot has the first --vary along its horizontal axis, and a curve for each measure, each model
and each value of the other parameters.`,
		Example: `  qmoments sweep example:mm1 wait.mean wait.std --vary rho=0.1..0.9:9
  qmoments sweep example:md1 wait.mean --vary 1-rho=1e-1..1e-12:12:log --csv
  qmoments sweep example:abhishek-1 wait.mean --vary rho=0.1..0.9:17 --vary p11=0.1,0.5 --plot wait.svg
  qmoments sweep example:mm1 wait.mean --compare example:md1 --vary rho=0.01..0.99:99 --shard 2/8`,
		Args:              arguments(1, unlimited),
		ValidArgsFunction: a.completeModelAndMeasures,
		RunE:              a.action(func(ctx context.Context, args []string) error { return a.runSweep(ctx, f, args) }),
	}
	cmd.Flags().StringArrayVar(&f.vary, "vary", nil, "vary a parameter, as `NAME=VALUES`; may be repeated")
	cmd.Flags().StringArrayVar(&f.compare, "compare", nil, "sweep another `MODEL` too; may be repeated")
	cmd.Flags().StringVar(&f.shard, "shard", "1/1", "do only the I-th of N consecutive parts, as `I/N`")
	cmd.Flags().Var(whole(&f.jobs, 1, mostJobs), "jobs", "points to solve at a time (default: one for each core)")
	a.register(cmd, replacesParameter)
	f.plot.register(cmd, "the measures")
	f.plot.registerAxes(cmd)
	cmd.Flags().StringVar(&f.x, "x", "", "plot against `WHAT`: a varied name, a measure, or \"range\" for the measures' own range")
	completeFlag(cmd, "compare", func(cmd *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		return completeModel(cmd, nil, typed)
	})
	return cmd
}

func (a *app) runSweep(ctx context.Context, f sweepFlags, args []string) error {
	if err := f.plot.check(); err != nil {
		return err
	}
	plan, err := await(ctx, a, func() (*sweep.Plan, error) { return a.planSweep(f, args) })
	if err != nil {
		return err
	}
	start, end, err := grid.Shard(f.shard, plan.Len())
	if err != nil {
		return badFlag("shard", err)
	}
	figure, err := newSweepPlot(f, plan, end-start)
	if err != nil {
		return err
	}
	tally, err := a.streamSweep(ctx, plan, span{start, end, f.jobs}, figure.add)
	if err != nil {
		return err
	}
	if faults := tally.statuses[sweep.Failed]; faults > 0 {
		return fmt.Errorf("internal fault at %d points; see their rows", faults)
	}
	if f.plot.wanted() {
		subject := args[0]
		if len(f.compare) > 0 {
			subject = "-" // The legend names the models.
		}
		if err := a.save(ctx, f.plot.path, figure.drawing(f.plot.titled(a.describe(subject)))); err != nil {
			return err
		}
	}
	return a.shortfall(tally.statuses[sweep.Short] > 0, tally.missing)
}

func (a *app) planSweep(f sweepFlags, args []string) (*sweep.Plan, error) {
	points, err := a.readGrid(f.vary)
	if err != nil {
		return nil, err
	}
	var subjects []sweep.Subject
	for _, argument := range append([]string{args[0]}, f.compare...) {
		file, err := a.readFile(argument)
		if err != nil {
			return nil, err
		}
		subjects = append(subjects, sweep.Subject{Name: argument, File: file})
	}
	return sweep.New(sweep.Request{
		Subjects: subjects, Grid: points, Measures: args[1:],
		Options: models.Options{Digits: a.digits, Precision: a.precision},
	})
}

func (a *app) readGrid(texts []string) (grid.Grid, error) {
	if len(texts) == 0 {
		return nil, refuse("sweep needs a grid, such as --vary rho=0.1..0.9:9 or --vary rho=0.5,0.9")
	}
	reader := grid.Reader{Evaluate: gridConstant(a.shownDigits()), Digits: max(a.shownDigits(), 15)}
	axes := make([]grid.Axis, len(texts))
	for i, text := range texts {
		var err error
		if axes[i], err = reader.Axis(text); err != nil {
			return nil, badFlag("vary", err)
		}
		for _, s := range a.settings {
			if suggest.Fold(s.name) == suggest.Fold(axes[i].Parameter) {
				return nil, badFlag("vary", errors.New(s.name+" is also fixed by --set; leave out one of the two"))
			}
		}
	}
	points, err := grid.New(axes...)
	if err != nil {
		return nil, badFlag("vary", err)
	}
	return points, nil
}

// gridConstant evaluates the formulas of a grid, the irrational ones to well over that many digits.
func gridConstant(digits int) func(string) (grid.Constant, error) {
	return func(text string) (grid.Constant, error) {
		f, err := formula.Parse(text)
		if err != nil {
			return grid.Constant{}, err
		}
		x, err := f.Exact(nil)
		switch {
		case err != nil && len(f.Names()) > 0:
			return grid.Constant{}, grid.ErrNotConstant
		case err != nil:
			return grid.Constant{}, err
		}
		value, exact := x.Rat()
		if !exact {
			value, _ = x.At(num.Bits(4 * (digits + grid.ApproximateDigits))).BigFloat().Rat(nil)
		}
		return grid.Constant{Value: value, Exact: exact}, nil
	}
}
