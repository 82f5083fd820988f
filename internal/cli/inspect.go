package cli

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/qmoments/qmoments/internal/cli/output"
	"github.com/qmoments/qmoments/models"
)

func (a *app) inspect() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "inspect MODEL",
		GroupID: modelGroup,
		Short:   "Show the parts of a solution: G or R, the boundary vector, residuals",
		Long: `Show the parts of a model's solution under the names of its paper: the matrix G or R, the
boundary vector, and how well they solve their equations.
In JSON and CSV an entry's key is NAME[ROW,COLUMN].`,
		Example: `  qmoments inspect example:abhishek-1
  qmoments inspect example:adan-a --digits 30 --json`,
		Args:              arguments(1, 1),
		ValidArgsFunction: completeModel,
		RunE: a.action(func(ctx context.Context, args []string) error {
			model, err := a.model(ctx, args[0])
			if err != nil {
				return err
			}
			parts, err := await(ctx, a, func() ([]models.Table, error) { return models.Inspect(ctx, model, a.options()) })
			if err != nil {
				return err
			}
			return a.print(partsReport(model.Info(), parts))
		}),
	}
	a.register(cmd, replacesParameter)
	return cmd
}

func partsReport(info models.Info, parts []models.Table) report {
	var entries []models.Value
	for _, part := range parts {
		entries = append(entries, slices.Concat(part.Rows...)...)
	}
	r := valueReport(info.Kind, "part", resultOf(entries, info.Notes))
	r.table = func(w io.Writer) error { return writeParts(w, parts) }
	return r
}

func writeParts(w io.Writer, parts []models.Table) error {
	for i, part := range parts {
		if i > 0 {
			fmt.Fprintln(w)
		}
		fmt.Fprintf(w, "%s: %s\n", output.Line(part.Name), output.Line(part.About))
		rows := make([][]string, len(part.Rows))
		for i, row := range part.Rows {
			rows[i] = []string{""}
			for _, value := range row {
				rows[i] = append(rows[i], shown(value))
			}
		}
		if err := output.WriteTable(w, rows); err != nil {
			return err
		}
	}
	return nil
}
