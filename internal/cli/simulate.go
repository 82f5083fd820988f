package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/qmoments/qmoments/internal/cli/output"
	"github.com/qmoments/qmoments/internal/decimal"
	"github.com/qmoments/qmoments/internal/simulate"
	"github.com/qmoments/qmoments/models"
)

// simulation is how a run was made.
type simulation struct {
	Seed       uint64  `json:"seed"`
	Customers  int     `json:"customers"`
	Confidence float64 `json:"confidence"`
	warmUp     int
}

func (a *app) simulate() *cobra.Command {
	run := simulation{Customers: simulate.DefaultCustomers, Confidence: simulate.DefaultConfidence}
	cmd := &cobra.Command{
		Use:     "simulate MODEL [MEASURE...]",
		GroupID: modelGroup,
		Short:   "Estimate measures by simulation, beside their exact values",
		Long: `Estimate measures by a discrete-event simulation that shares no code with the solvers, and show
their confidence intervals beside the exact values. The same seed gives the same estimates.`,
		Example: `  qmoments simulate example:mm1
  qmoments simulate example:he-2 wait@leading.mean wait.tail:10 --customers 1e7 --seed 7`,
		Args:              arguments(1, unlimited),
		ValidArgsFunction: a.completeModelAndMeasures,
		RunE: a.action(func(ctx context.Context, args []string) error {
			model, err := a.model(ctx, args[0])
			if err != nil {
				return err
			}
			r, err := await(ctx, a, func() (report, error) { return a.compare(ctx, model, args[1:], run) })
			if err != nil {
				return err
			}
			return a.print(r)
		}),
	}
	cmd.Flags().Var(whole(&run.Customers, 1, math.MaxInt), "customers", fmt.Sprintf("customers to observe (default %d)", run.Customers))
	cmd.Flags().Var(whole(&run.warmUp, 1, math.MaxInt), "warm-up", "customers to discard first (default: a tenth of those observed)")
	cmd.Flags().Var(parsed{"N", run.readSeed}, "seed", "seed of the random numbers (default 0)")
	cmd.Flags().Var(parsed{"LEVEL", run.readConfidence}, "confidence", fmt.Sprintf("level of the intervals (default %v)", run.Confidence))
	a.register(cmd, replacesParameter)
	return cmd
}

func (s *simulation) readSeed(text string) (err error) {
	if s.Seed, err = strconv.ParseUint(text, 10, 64); err != nil {
		return errors.New("it takes a whole number from 0 to the limit of 2^64 - 1")
	}
	return nil
}

func (s *simulation) readConfidence(text string) (err error) {
	if s.Confidence, err = strconv.ParseFloat(text, 64); err != nil || !(s.Confidence > 0 && s.Confidence < 1) {
		return errors.New("it takes a level strictly between 0 and 1, such as 0.99")
	}
	return nil
}

// compare simulates a model and solves it.
func (a *app) compare(ctx context.Context, model models.Model, measures []string, run simulation) (report, error) {
	simulated, err := simulate.Run(ctx, model, measures, simulate.Options{
		Seed: run.Seed, Customers: int64(run.Customers), WarmUp: int64(run.warmUp), Confidence: run.Confidence,
		Progress: func(fraction float64) { a.progress.announce(fmt.Sprintf("simulating, %.0f%% done", 100*fraction)) },
	})
	if err != nil {
		return report{}, err
	}
	exact, err := models.Solve(ctx, model, measures, a.options())
	if err != nil {
		return report{}, err
	}
	r := valueReport(model.Info().Kind, "measure", exact)
	r.Simulation, r.Warnings = &run, append(r.Warnings, simulated.Warnings...)
	r.csv[0] = append(r.csv[0], "estimate", "low", "high", "note")
	table := [][]string{{"measure", "exact", "estimate", strconv.FormatFloat(100*run.Confidence, 'g', 10, 64) + "% interval"}}
	for i, estimate := range simulated.Estimates {
		value, e := exact.Values[i], spellEstimate(estimate, exact.Values[i])
		r.Estimates = append(r.Estimates, output.Member[jsonEstimate]{Key: value.Key, Value: e})
		r.csv[i+1] = append(r.csv[i+1], e.Value, e.Low, e.High, e.Note)
		if e.Value == "" {
			table = append(table, []string{value.Key, shown(value), "-", "-", e.Note})
		} else {
			table = append(table, []string{value.Key, shown(value), e.Value, e.Low + " to " + e.High, e.Note})
		}
	}
	r.table = func(w io.Writer) error { return output.WriteTable(w, table) }
	return r, nil
}

type jsonEstimate struct {
	Value string `json:"value,omitempty"`
	Low   string `json:"low,omitempty"`
	High  string `json:"high,omitempty"`
	Note  string `json:"note,omitempty"`
}

// spellEstimate rounds an estimate and its bounds to the second digit of the interval's half-width.
func spellEstimate(e simulate.Estimate, exact models.Value) jsonEstimate {
	if e.Why != "" {
		return jsonEstimate{Note: e.Why}
	}
	if exact.Float != nil && exact.Float.IsInf() {
		return jsonEstimate{Note: "the exact value is infinite, so no estimate settles"}
	}
	place := math.Floor(math.Log10((e.High-e.Low)/2)) - 1
	spelt := jsonEstimate{Value: roundedAt(e.Value, place), Low: roundedAt(e.Low, place), High: roundedAt(e.High, place)}
	if exact.Float != nil {
		const rounding = 1e-12
		if x, _ := exact.Float.Float64(); x < e.Low-rounding*math.Abs(e.Low) || x > e.High+rounding*math.Abs(e.High) {
			spelt.Note = "the exact value is outside"
		}
	}
	return spelt
}

// roundedAt spells x down to the digit of 10^place.
func roundedAt(x, place float64) string {
	const mostDigits = 12
	digits := math.Floor(math.Log10(math.Abs(x))) - place + 1
	if !(digits <= mostDigits) {
		return decimal.Trim(big.NewFloat(x), mostDigits)
	}
	return decimal.Text(big.NewFloat(x), int(max(digits, 1)))
}
