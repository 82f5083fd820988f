package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
)

func (a *app) pgf() *cobra.Command {
	return transformCommand(a, transform[pgf.Distribution]{"z", "z = 1", pgf.Formula, pgf.NormalizedFormula, models.Count}, &cobra.Command{
		Use:   "pgf FORMULA [STAT...]",
		Short: "Statistics of the count whose generating function is a formula in z",
		Long: `Compute statistics of the count whose probability generating function is a formula in z.

A STAT is mean, variance, std, skewness, kurtosis, moment:r, central:r, cumulant:r, factorial:r,
pmf:n, cdf:x, tail:x, quantile:q, decay or transform:x. An argument may be a range, as in pmf:0..10.`,
		Example: `  qmoments pgf 'exp(5*(z/(3 - 2*z) - 1))' mean variance pmf:0..5
  qmoments pgf '(1 - z)/(1 - z*exp(rho*(1 - z)))' tail:100 --set rho=3/4 --normalize`,
		ValidArgsFunction: completeStatistics(models.CountForm),
	})
}

func (a *app) lst() *cobra.Command {
	return transformCommand(a, transform[lst.Distribution]{"s", "s = 0", lst.Formula, lst.NormalizedFormula, models.Time}, &cobra.Command{
		Use:   "lst FORMULA [STAT...]",
		Short: "Statistics of the time whose Laplace-Stieltjes transform is a formula in s",
		Long: `Compute statistics of the time whose Laplace-Stieltjes transform is a formula in s.

A STAT is mean, variance, std, skewness, kurtosis, moment:r, central:r, cumulant:r, cdf:x, tail:x,
pdf:x, quantile:q, decay or transform:x. An argument may be a range, as in moment:1..10 or cdf:0..2:21.`,
		Example: `  qmoments lst '(1 + s/k)^(-k)' mean moment:2..4 quantile:0.99 --set k=2.5
  qmoments lst '(1 - rho)*s/(s - rho + rho*exp(-s))' tail:10 --set rho=0.9`,
		ValidArgsFunction: completeStatistics(models.TimeForm),
	})
}

// transform is what sets the commands pgf and lst apart.
type transform[Distribution any] struct {
	variable, origin  string
	plain, normalized func(formula string, names map[string]num.Exact) (Distribution, error)
	model             func(Distribution) models.Model
}

func transformCommand[Distribution any](a *app, t transform[Distribution], cmd *cobra.Command) *cobra.Command {
	var normalize bool
	var plot plotFlags
	cmd.GroupID, cmd.Args = formulaGroup, arguments(1, unlimited)
	cmd.RunE = a.action(func(ctx context.Context, args []string) error {
		model, err := await(ctx, a, func() (models.Model, error) {
			names, err := a.definitions(t.variable)
			if err != nil {
				return nil, err
			}
			read := t.plain
			if normalize {
				read = t.normalized
			}
			distribution, err := read(args[0], names)
			if err != nil {
				return nil, err
			}
			return t.model(distribution), nil
		})
		if err != nil {
			return err
		}
		return a.printMeasures(ctx, model, args[1:], "statistic", plot.titled(a.describe(args[0])))
	})
	cmd.Flags().BoolVar(&normalize, "normalize", false, "divide the formula by its value at "+t.origin)
	a.register(cmd, definesName)
	plot.register(cmd, "the ranges among the statistics")
	plot.registerAxes(cmd)
	return cmd
}
