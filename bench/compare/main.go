// Command compare runs the benchmarks beside their peers, on every kernel path, and prints the ratios as Markdown.
//
//	go run ./bench/compare [-rounds N] [-only arb|models] PEERS
//
// PEERS is a folder that holds arb.c and doubling.py. Run it from the root of the module.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"github.com/qmoments/qmoments/internal/kernel"
)

type options struct {
	peers, python, only string
	rounds              int
}

func main() {
	var o options
	flag.IntVar(&o.rounds, "rounds", 3, "how often to run everything; the best time counts")
	flag.StringVar(&o.only, "only", "", "compare only arb or only models")
	flag.StringVar(&o.python, "python", "/usr/bin/python3", "a Python that has scipy")
	flag.Parse()
	o.peers = flag.Arg(0)
	if err := compare(os.Stdout, o); err != nil {
		fmt.Fprintln(os.Stderr, "compare:", err)
		os.Exit(1)
	}
}

func compare(out io.Writer, o options) error {
	if o.rounds < 1 || o.only != "" && o.only != "arb" && o.only != "models" {
		return errors.New("-rounds must be positive, and -only is arb or models")
	}
	if _, err := os.Stat(o.peers); err != nil {
		return fmt.Errorf("name the folder that holds arb.c and doubling.py: %w", err)
	}
	folder, err := os.MkdirTemp("", "compare")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	r := results{peers: times{}, paths: kernel.Available(), ours: map[kernel.Path]times{}}
	jobs, err := prepare(o, folder, &r)
	if err != nil {
		return err
	}
	// The programs take turns, so that a busy spell of the machine does not fall on one of them alone.
	for round := range o.rounds {
		fmt.Fprintf(os.Stderr, "round %d of %d\n", round+1, o.rounds)
		for _, job := range jobs {
			if err := job(); err != nil {
				return err
			}
		}
	}
	r.print(out)
	return nil
}
