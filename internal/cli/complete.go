package cli

import (
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/qmoments/qmoments/examples"
	"github.com/qmoments/qmoments/internal/cli/output"
	"github.com/qmoments/qmoments/models"
)

func completeFlag(cmd *cobra.Command, name string, complete cobra.CompletionFunc) {
	if err := cmd.RegisterFlagCompletionFunc(name, complete); err != nil {
		panic(err) // The flag does not exist.
	}
}

func exampleCompletions(prefix, typed string) []cobra.Completion {
	var all []cobra.Completion
	for _, name := range examples.Names() {
		all = append(all, cobra.CompletionWithDesc(prefix+name, examples.Description(name)))
	}
	return beginning(typed, all)
}

func beginning(typed string, all []cobra.Completion) []cobra.Completion {
	return slices.DeleteFunc(all, func(c cobra.Completion) bool { return !strings.HasPrefix(c, typed) })
}

// completeModel offers the examples once the word could be one, and files otherwise.
func completeModel(_ *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	if typed == "" {
		return nil, cobra.ShellCompDirectiveDefault
	}
	return exampleCompletions(examplePrefix, typed), cobra.ShellCompDirectiveDefault
}

// completeModelAndMeasures offers the measures of the model that the command line names.
func (a *app) completeModelAndMeasures(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return completeModel(cmd, args, typed)
	}
	info := models.Info{Offers: allOffers()}
	if args[0] != "-" {
		if model, err := a.readModel(args[0]); err == nil {
			info = model.Info()
		}
	}
	return beginning(typed, measureCompletions(info, typed)), cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}

// completeParameter offers the parameters of the model that the command line names.
func (a *app) completeParameter(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var all []cobra.Completion
	if cmd.GroupID == modelGroup && len(args) > 0 && args[0] != "-" {
		if file, err := a.readFile(args[0]); err == nil {
			for _, name := range file.Get("params").Names() {
				all = append(all, name+"=")
			}
		}
	}
	return beginning(typed, all), cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}

// measureCompletions goes a part at a time: names, then types after @, then statistics after the dot.
func measureCompletions(info models.Info, typed string) []cobra.Completion {
	var all []cobra.Completion
	head, _, dotted := strings.Cut(typed, ".")
	for _, offer := range info.Offers {
		named := offer.Name() == models.Offer{Pattern: head}.Name()
		switch {
		case named && dotted:
			for _, statistic := range models.Statistics(offer.Form) {
				all = append(all, head+"."+statistic)
			}
		case named && strings.Contains(head, "@") && strings.Contains(offer.Pattern, "@k"):
			for k, name := range info.Types {
				if name == "" || output.Line(name) != name {
					name = strconv.Itoa(k + 1)
				}
				all = append(all, offer.Name()+"@"+name)
			}
		default:
			all = append(all, cobra.CompletionWithDesc(offer.Name(), offer.About))
		}
	}
	return all
}

// allOffers lists each quantity of any kind once.
func allOffers() []models.Offer {
	var offers []models.Offer
	for _, kind := range models.Kinds() {
		for _, offer := range kind.Offers {
			if !slices.ContainsFunc(offers, func(known models.Offer) bool { return known.Name() == offer.Name() }) {
				offers = append(offers, offer)
			}
		}
	}
	return offers
}

func completeStatistics(form models.Form) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		if len(args) == 0 {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return beginning(typed, models.Statistics(form)), cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	}
}
