package cli

import (
	"context"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/qmoments/qmoments/examples"
	"github.com/qmoments/qmoments/internal/cli/output"
)

func (a *app) example() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "example [NAME]",
		Short: "List the built-in model files, or print one",
		Long:  "List the built-in model files, or print one. Any command takes one as example:NAME.",
		Example: `  qmoments example
  qmoments example mm1 > queue.yaml`,
		Args: arguments(0, 1),
		ValidArgsFunction: func(_ *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
			if len(args) > 0 {
				return nil, cobra.ShellCompDirectiveNoFileComp
			}
			return exampleCompletions("", typed), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: a.action(func(_ context.Context, args []string) error {
			if len(args) == 0 {
				return a.listExamples()
			}
			if a.json || a.csv {
				return refuse("--json and --csv shape the list of examples; an example itself is YAML")
			}
			data, err := readExample(strings.TrimPrefix(args[0], examplePrefix))
			if err == nil {
				_, err = a.Out.Write(data)
			}
			return err
		}),
	}
	a.registerFormats(cmd)
	return cmd
}

func (a *app) listExamples() error {
	var descriptions output.Object[string]
	rows := [][]string{{"example", "description"}}
	for _, name := range examples.Names() {
		descriptions = append(descriptions, output.Member[string]{Key: name, Value: examples.Description(name)})
		rows = append(rows, []string{name, examples.Description(name)})
	}
	if a.json {
		return output.WriteJSON(a.Out, struct {
			Format   int                   `json:"format"`
			Examples output.Object[string] `json:"examples"`
		}{jsonFormat, descriptions})
	}
	return a.print(report{csv: rows, table: func(w io.Writer) error { return output.WriteTable(w, rows) }})
}
