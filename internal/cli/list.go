package cli

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/qmoments/qmoments/internal/cli/output"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/pgf"
)

func (a *app) list() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the kinds of model, their measures, and the distributions",
		Example: `  qmoments list
  qmoments list --json`,
		Args:              arguments(0, 0),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: a.action(func(context.Context, []string) error {
			switch c := newCatalogue(); {
			case a.json:
				return output.WriteJSON(a.Out, c)
			case a.csv:
				return output.WriteRows(output.NewCSV(a.Out), c.rows())
			default:
				return c.write(a.Out)
			}
		}),
	}
	a.registerFormats(cmd)
	return cmd
}

// catalogue is what the registries hold.
type catalogue struct {
	Format          int         `json:"format"`
	Kinds           []kindEntry `json:"kinds"`
	Measures        []entry     `json:"measures"`
	TimeStatistics  []string    `json:"time_statistics"`
	CountStatistics []string    `json:"count_statistics"`
	Times           []entry     `json:"times"`
	Counts          []entry     `json:"counts"`
}

type entry struct {
	Name    string   `json:"name"`
	Summary string   `json:"summary"`
	Form    string   `json:"form,omitempty"`
	Keys    []string `json:"keys,omitempty"`
}

type kindEntry struct {
	entry
	Measures []string `json:"measures"`
}

var formNames = map[models.Form]string{
	models.ScalarForm: "number", models.TimeForm: "time", models.CountForm: "count", models.MeanForm: "mean only",
}

func newCatalogue() catalogue {
	c := catalogue{
		Format: jsonFormat, TimeStatistics: models.Statistics(models.TimeForm), CountStatistics: models.Statistics(models.CountForm),
	}
	for _, kind := range models.Kinds() {
		next := kindEntry{entry: entry{Name: kind.Name, Summary: kind.Summary, Keys: kind.Keys}}
		for _, offer := range kind.Offers {
			next.Measures = append(next.Measures, offer.Pattern)
		}
		c.Kinds = append(c.Kinds, next)
	}
	for _, offer := range allOffers() {
		c.Measures = append(c.Measures, entry{Name: offer.Name(), Summary: offer.About, Form: formNames[offer.Form]})
	}
	for _, family := range lst.Families() {
		c.Times = append(c.Times, entry{Name: family.Name, Summary: family.Summary, Keys: family.Keys})
	}
	for _, family := range pgf.Families() {
		c.Counts = append(c.Counts, entry{Name: family.Name, Summary: family.Summary, Keys: family.Keys})
	}
	return c
}

func (e entry) cells() []string {
	return []string{e.Name, e.Form + strings.Join(e.Keys, " "), e.Summary}
}

func (c catalogue) rows() [][]string {
	rows := [][]string{{"section", "name", "takes", "summary"}}
	add := func(section string, entries ...entry) {
		for _, e := range entries {
			rows = append(rows, append([]string{section}, e.cells()...))
		}
	}
	for _, kind := range c.Kinds {
		add("kind", kind.entry)
		add("measures of kind", entry{Name: kind.Name, Keys: kind.Measures})
	}
	add("measure", c.Measures...)
	add("statistics", entry{Name: "time", Keys: c.TimeStatistics}, entry{Name: "count", Keys: c.CountStatistics})
	add("time", c.Times...)
	add("count", c.Counts...)
	return rows
}

func (c catalogue) write(to io.Writer) error {
	w := bufio.NewWriter(to) // It keeps the first error for Flush.
	section := func(title string, entries []entry) {
		fmt.Fprintf(w, "\n%s\n", title)
		var rows [][]string
		for _, e := range entries {
			rows = append(rows, append([]string{""}, e.cells()...))
		}
		_ = output.WriteTable(w, rows)
	}
	fmt.Fprintln(w, "Kinds of model (@k is a type, /j a phase, n a step)")
	for _, kind := range c.Kinds {
		fmt.Fprintf(w, "\n  %s: %s\n", kind.Name, kind.Summary)
		writeWrapped(w, "    keys:     ", kind.Keys)
		writeWrapped(w, "    measures: ", kind.Measures)
	}
	section("Measures", c.Measures)
	fmt.Fprintln(w, "\nStatistics, as in wait.mean; an argument follows the colon")
	writeWrapped(w, "  of a time:  ", c.TimeStatistics)
	writeWrapped(w, "  of a count: ", c.CountStatistics)
	section("Distributions of times, with their keys; any may add shift", c.Times)
	section("Distributions of counts", c.Counts)
	return w.Flush()
}

func writeWrapped(w io.Writer, lead string, words []string) {
	const width = 100
	line := lead
	for _, word := range words {
		if len(line)+len(word) > width {
			fmt.Fprintln(w, strings.TrimRight(line, " "))
			line = strings.Repeat(" ", len(lead))
		}
		line += word + " "
	}
	fmt.Fprintln(w, strings.TrimRight(line, " "))
}
