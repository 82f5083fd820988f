// Package cli is the qmoments command: a file for each subcommand, and the parts that they share.
package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/qmoments/qmoments/internal/cli/exit"
	"github.com/qmoments/qmoments/internal/cli/output"
	"github.com/qmoments/qmoments/internal/kernel"
	_ "github.com/qmoments/qmoments/models/all" // Model files may name any kind.
)

// Streams are what a command reads and writes.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
	// Terminal tells that Err is a terminal, where progress can be shown.
	Terminal bool
}

// Main runs the command line of this process and returns its exit status.
func Main() int {
	// A solve makes much garbage and keeps little, so the collector would run all the time. This
	// block spaces its cycles; as it is never written, it takes no resident memory itself.
	defer runtime.KeepAlive(make([]byte, 16<<20))

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // A second Ctrl-C ends the process even if its output is blocked.
	terminal := term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb"
	return Run(ctx, os.Args[1:], Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr, Terminal: terminal})
}

// Run runs one command line and returns its exit status. It returns as soon as ctx ends, and may
// then leave a computation to wind down in the background.
func Run(ctx context.Context, args []string, streams Streams) int {
	a := &app{Streams: streams}
	_, err := exit.Guard(func() (*cobra.Command, error) {
		root := a.root()
		arranged, err := arrange(root, args)
		if err != nil {
			return nil, err
		}
		root.SetArgs(arranged)
		return root.ExecuteContextC(ctx)
	})
	status, message := exit.Of(err)
	if message != "" {
		fmt.Fprintln(a.Err, "qmoments:", output.Lines(message))
	}
	return status
}

// app is the state of one command line.
type app struct {
	Streams
	flags
	progress progress
}

// version is set by scripts/release.
var version string

func currentVersion() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok && info.Main.Version != "" {
		return info.Main.Version
	}
	if version == "" {
		return "(devel)"
	}
	return version
}

const (
	modelGroup   = "models"
	formulaGroup = "formulas"
)

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use: "qmoments",
		Long: `qmoments gives exact answers for single-server queues: moments of any order, distributions and
far tails. It raises its working precision until every digit that it prints is checked.

A MODEL is a YAML or JSON file, - for standard input, or example:NAME.

Exit status: 0 done, 1 internal fault, 2 bad input, 3 unstable model, 4 too few digits,
124 timeout, 130 interrupted.`,
		Example: `  qmoments solve example:mm1
  qmoments solve example:abhishek-1 wait.moment:1..10 --set rho=1-1e-30 --digits 50
  qmoments sweep example:md1 wait.mean wait.std --vary rho=0.1..0.9:9 --plot wait.svg
  qmoments example mm1 > queue.yaml`,
		Version:       currentVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetIn(a.In)
	root.SetOut(a.Out)
	root.SetErr(a.Err)
	root.Flags().Bool("version", false, "print the version, and the arithmetic kernels in use")
	root.SetVersionTemplate(fmt.Sprintf("qmoments {{.Version}}\nkernels: %v\n", kernel.Current()))
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return refuse("%v", err) })
	root.AddGroup(&cobra.Group{ID: modelGroup, Title: "Queues:"}, &cobra.Group{ID: formulaGroup, Title: "Formulas:"})
	root.AddCommand(a.solve(), a.sweep(), a.simulate(), a.zeros(), a.inspect(), a.series(), a.pgf(), a.lst(), a.example(), a.list())
	for _, cmd := range root.Commands() {
		for _, name := range []string{"set", "vary"} {
			if cmd.Flags().Lookup(name) != nil {
				completeFlag(cmd, name, a.completeParameter)
			}
		}
	}
	return root
}

// action adapts a command's work to cobra, under the shared flags and --timeout.
func (a *app) action(work func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		if err := a.check(cmd); err != nil {
			return err
		}
		if err := kernel.Err(); err != nil {
			return refuse("%v", err)
		}
		ctx := cmd.Context()
		if a.timeout > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeoutCause(ctx, a.timeout, exit.TimeoutError(a.timeout))
			defer cancel()
		}
		return work(ctx, args)
	}
}
