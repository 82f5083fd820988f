package main

import (
	"fmt"
	"io"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/qmoments/qmoments/internal/kernel"
)

type results struct {
	processor string
	peers     times
	paths     []kernel.Path
	ours      map[kernel.Path]times
}

func (r *results) print(out io.Writer) {
	fmt.Fprintf(out, "Processor: %s, one core.\n", r.processor)
	if names := r.names("Arb/"); len(names) > 0 {
		r.printArb(out, names)
	}
	if names := r.names("Model/"); len(names) > 0 {
		r.printModels(out, names)
	}
}

var number = regexp.MustCompile(`\d+`)

// names returns the benchmarks with the given prefix, with the numbers in them in order of size.
func (r *results) names(prefix string) []string {
	key := func(name string) string {
		return number.ReplaceAllStringFunc(name, func(n string) string { return fmt.Sprintf("%9s", n) })
	}
	names := slices.SortedFunc(maps.Keys(r.ours[r.paths[0]]), func(a, b string) int { return strings.Compare(key(a), key(b)) })
	return slices.DeleteFunc(names, func(name string) bool { return !strings.HasPrefix(name, prefix) })
}

// row prints two cells, and then one for each path, the fastest first.
func (r *results) row(out io.Writer, first, second string, cell func(path kernel.Path) string) {
	cells := []string{first, second}
	for _, path := range slices.Backward(r.paths) {
		cells = append(cells, cell(path))
	}
	fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | "))
}

func (r *results) header(out io.Writer, caption, first, second string) {
	fmt.Fprintf(out, "\n%s\n\n", caption)
	r.row(out, first, second, kernel.Path.String)
	r.row(out, "---", "---:", func(kernel.Path) string { return "---:" })
}

// speeds returns the geometric mean and the least of the ratios of the peer's times to ours.
func (r *results) speeds(path kernel.Path, names []string) (mean, least float64) {
	least = math.Inf(1)
	for _, name := range names {
		ratio := r.peers[name] / r.ours[path][name]
		mean, least = mean+math.Log(ratio), min(least, ratio)
	}
	return math.Exp(mean / float64(len(names))), least
}

func (r *results) printArb(out io.Writer, names []string) {
	r.header(out, "Speed as a multiple of Arb's; above 1, qmoments is faster.", "operation/size/bits", "Arb, µs")
	for _, name := range names {
		r.row(out, strings.TrimPrefix(name, "Arb/"), fmt.Sprintf("%.0f", r.peers[name]), func(path kernel.Path) string {
			return fmt.Sprintf("%.2f", r.peers[name]/r.ours[path][name])
		})
	}
	var short, long []string
	for _, name := range names {
		if strings.Contains(name, "/1024/") {
			long = append(long, name)
		} else {
			short = append(short, name)
		}
	}
	for i, group := range [][]string{short, long} {
		r.row(out, [...]string{"sizes to 128", "order 1024"}[i], "geometric mean (least)", func(path kernel.Path) string {
			mean, least := r.speeds(path, group)
			return fmt.Sprintf("%.2f (%.2f)", mean, least)
		})
	}
	r.row(out, "mul/128/256", "against a big.Float loop", func(path kernel.Path) string {
		return fmt.Sprintf("%.1f", r.ours[path]["BigFloat"]/r.ours[path]["Arb/mul/128/256"])
	})
}

// peerOf returns the time of doubling.py for a model. It cannot solve a semi-Markov model, which is therefore held
// against the marked one of its size.
func (r *results) peerOf(name string) (float64, bool) {
	model := strings.Split(name, "/")[1]
	time, ok := r.peers[strings.Replace(model, "semi-markov", "marked", 1)]
	return time, ok
}

func (r *results) printModels(out io.Writer, names []string) {
	r.header(out, "Milliseconds, and in brackets the time as a multiple of doubling.py's; below 1, qmoments is faster.",
		"model", "doubling.py")
	for _, name := range names {
		peer, ok := r.peerOf(name)
		text := ""
		if ok {
			text = fmt.Sprintf("%.2f", peer/1e3)
		}
		r.row(out, strings.TrimPrefix(name, "Model/"), text, func(path kernel.Path) string {
			time := r.ours[path][name]
			if !ok {
				return fmt.Sprintf("%.2f", time/1e3)
			}
			return fmt.Sprintf("%.2f (%.2f)", time/1e3, time/peer)
		})
	}
}
