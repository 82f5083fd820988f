package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/qmoments/qmoments/internal/kernel"
)

// times holds the best time of each benchmark, in microseconds.
type times map[string]float64

func (t times) note(name, number string, unit float64) {
	x, err := strconv.ParseFloat(number, 64)
	if best, seen := t[name]; err == nil && (!seen || x*unit < best) {
		t[name] = x * unit
	}
}

// readArb reads lines such as "mul 32 128 10.25".
func (t times) readArb(f []string) {
	if len(f) == 4 {
		t.note("Arb/"+strings.Join(f[:3], "/"), f[3], 1)
	}
}

// readDoubling reads lines such as "marked-4 0.812 111.05", in milliseconds.
func (t times) readDoubling(f []string) {
	if len(f) == 3 {
		t.note(f[0], f[1], 1e3)
	}
}

// readGo reads lines such as "BenchmarkArb/mul/32/128 5000 3120 ns/op".
func (t times) readGo(f []string) {
	if len(f) >= 4 && f[3] == "ns/op" {
		t.note(strings.TrimPrefix(f[0], "Benchmark"), f[2], 1e-3)
	}
}

// run passes each line of a command's output, split into fields, to read.
func run(command *exec.Cmd, read func(fields []string)) error {
	output, err := command.CombinedOutput()
	if err != nil {
		return fmt.Errorf("%s: %w\n%s", command, err, output)
	}
	for line := range strings.Lines(string(output)) {
		read(strings.Fields(line))
	}
	return nil
}

// oneCore returns a command that keeps to one thread, and in which OpenBLAS chooses its own kernels.
func oneCore(name string, args ...string) *exec.Cmd {
	command := exec.Command(name, args...)
	command.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "OPENBLAS_") })
	command.Env = append(command.Env, "OPENBLAS_NUM_THREADS=1", "GOMAXPROCS=1")
	return command
}

// prepare builds the programs in folder, and returns the jobs of one round, which fill in r.
func prepare(o options, folder string, r *results) (jobs []func() error, err error) {
	arb, ours := filepath.Join(folder, "arb"), filepath.Join(folder, "bench.test")
	builds := []*exec.Cmd{exec.Command("go", "test", "-c", "-o", ours, "./bench")}
	var patterns []string
	if o.only != "models" {
		source := filepath.Join(o.peers, "arb.c")
		builds = append(builds, exec.Command("cc", "-O2", source, "-o", arb, "-lflint-arb", "-lflint", "-lgmp", "-lmpfr"))
		jobs = append(jobs, func() error { return run(oneCore(arb), r.peers.readArb) })
		patterns = append(patterns, "Arb", "BigFloat")
	}
	if o.only != "arb" {
		script := filepath.Join(o.peers, "doubling.py")
		jobs = append(jobs, func() error { return run(oneCore(o.python, script, folder), r.peers.readDoubling) })
		patterns = append(patterns, "Model")
	}
	for _, build := range builds {
		if err := run(build, func([]string) {}); err != nil {
			return nil, err
		}
	}
	for _, path := range r.paths {
		r.ours[path] = times{}
		jobs = append(jobs, func() error { return r.benchmark(ours, path, strings.Join(patterns, "|")) })
	}
	return jobs, nil
}

// benchmark times as arb.c does: the best of five runs of 20 ms at least.
func (r *results) benchmark(binary string, path kernel.Path, pattern string) error {
	command := oneCore(binary, "-test.run=^$", "-test.bench=^Benchmark("+pattern+")$", "-test.benchtime=20ms", "-test.count=5")
	command.Dir, command.Env = "bench", append(command.Env, kernel.Variable+"="+path.String())
	return run(command, func(f []string) {
		if len(f) > 0 && f[0] == "cpu:" {
			r.processor = strings.Join(f[1:], " ")
		}
		r.ours[path].readGo(f)
	})
}
