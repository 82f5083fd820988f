package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/qmoments/qmoments/internal/suggest"
	"github.com/qmoments/qmoments/spec"
)

// arrange rewrites a command line as COMMAND FLAGS -- ARGUMENTS. Flags may then stand anywhere, and
// an argument such as -x^2 is not mistaken for a cluster of short flags, of which there is only -h.
func arrange(root *cobra.Command, args []string) ([]string, error) {
	builtIn := []string{"help", "completion", cobra.ShellCompRequestCmd, cobra.ShellCompNoDescRequestCmd}
	if len(args) > 0 && slices.Contains(builtIn, args[0]) {
		return args, checkTopic(root, args)
	}
	options, words := separate(root, args)
	if len(words) == 0 {
		return append([]string{}, options...), checkOptions(root, options) // Cobra takes nil for os.Args.
	}
	cmd, err := findCommand(root, words[0])
	if err != nil {
		return nil, err
	}
	if slices.Contains(options, "--version") {
		return []string{"--version"}, nil
	}
	for _, word := range words[1:] {
		if name, _, _ := strings.Cut(word, "="); len(name) > 3 && name[0] == '-' && cmd.Flags().Lookup(name[1:]) != nil {
			return nil, refuse("%s needs two hyphens: -%s", name, word)
		}
	}
	return slices.Concat([]string{cmd.Name()}, options, []string{"--"}, words[1:]), checkOptions(cmd, options)
}

// checkTopic refuses an unknown word after help or completion, where cobra would print its usage
// and succeed.
func checkTopic(root *cobra.Command, args []string) error {
	if len(args) < 2 || strings.HasPrefix(args[1], "-") {
		return nil
	}
	shells := []string{"bash", "fish", "powershell", "zsh"}
	switch topic := args[1]; {
	case args[0] == "completion" && !slices.Contains(shells, topic):
		return refuse("unknown shell %.80q; %s", topic, suggest.Hint(topic, shells))
	case args[0] == "help" && topic != "help" && topic != "completion":
		_, err := findCommand(root, topic)
		return err
	}
	return nil
}

// separate tells flags, each joined with its value, from all other words.
func separate(root *cobra.Command, args []string) (options, words []string) {
	for i := 0; i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--":
			return options, append(words, args[i+1:]...)
		case arg == "-h":
			options = append(options, "--help")
		case !strings.HasPrefix(arg, "--"):
			words = append(words, arg)
		case takesValue(root, arg[2:]) && i+1 < len(args):
			i++
			options = append(options, arg+"="+args[i])
		default:
			options = append(options, arg)
		}
	}
	return options, words
}

func takesValue(root *cobra.Command, name string) bool {
	return slices.ContainsFunc(root.Commands(), func(cmd *cobra.Command) bool {
		flag := cmd.Flags().Lookup(name)
		return flag != nil && flag.NoOptDefVal == ""
	})
}

func findCommand(root *cobra.Command, name string) (*cobra.Command, error) {
	var names []string
	for _, cmd := range root.Commands() {
		if cmd.Name() == suggest.Fold(name) {
			return cmd, nil
		}
		names = append(names, cmd.Name())
	}
	if strings.ContainsAny(name, ".:/") {
		return nil, refuse("unknown command %.80q; a command comes first, as in: qmoments solve %.80s", name, name)
	}
	return nil, refuse("unknown command %.80q; %s", name, suggest.Hint(name, names))
}

func checkOptions(cmd *cobra.Command, options []string) error {
	known := []string{"--help", "--version"}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { known = append(known, "--"+flag.Name) })
	for _, option := range options {
		name, _, _ := strings.Cut(option, "=")
		switch {
		case option == name && takesValue(cmd.Root(), name[2:]) && slices.Contains(known, name):
			placeholder, usage := pflag.UnquoteUsage(cmd.Flags().Lookup(name[2:]))
			return refuse("%[1]s needs a value; write %[1]s %s (%s)", name, placeholder, usage)
		case slices.Contains(known, name):
		case !cmd.HasParent():
			return refuse("%.80s needs a command; see qmoments --help", name)
		default:
			return refuse("%s has no flag %.80s; the nearest is %s, and %s --help lists them all",
				cmd.Name(), name, suggest.Nearest(name, known), cmd.CommandPath())
		}
	}
	return nil
}

const unlimited = -1

// arguments accepts from least to most arguments, and otherwise shows how the command is used.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		example, _, _ := strings.Cut(strings.TrimSpace(cmd.Example), "\n")
		switch {
		case len(args) < least:
			return refuse("an argument is missing; write qmoments %s, as in: %s", cmd.Use, example)
		case most != unlimited && len(args) > most:
			return refuse("unexpected argument %.80q; write qmoments %s, with quotes around anything that has spaces", args[most], cmd.Use)
		}
		return nil
	}
}

// refuse reports bad input on the command line.
func refuse(format string, args ...any) error { return spec.Invalid("", format, args...) }

// badFlag reports err as a fault in the value of a flag.
func badFlag(name string, err error) error { return spec.Invalid("--"+name, "%v", err) }
