package main

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/kernel"
)

func TestReportUsesTheBestTimesInOneUnit(t *testing.T) {
	peers, ours := times{}, times{}
	for _, line := range []string{"mul 128 256 80", "mul 128 256 90", "mul 32 256 4", "mul 1024 256 100"} {
		peers.readArb(strings.Fields(line))
	}
	peers.readDoubling(strings.Fields("marked-64 100.0 7.2"))
	for line := range strings.Lines(`cpu: some processor
		BenchmarkArb/mul/128/256 10 20000 ns/op
		BenchmarkArb/mul/128/256 10 10000 ns/op
		BenchmarkArb/mul/32/256 10 2000 ns/op
		BenchmarkArb/mul/1024/256 10 400000 ns/op
		BenchmarkBigFloat 10 500000 ns/op
		BenchmarkModel/semi-markov-64/checked 1 250000000 ns/op
		BenchmarkModel/adan-c/checked 1 3000000 ns/op`) {
		ours.readGo(strings.Fields(line))
	}
	r := results{peers: peers, paths: []kernel.Path{kernel.Generic}, ours: map[kernel.Path]times{kernel.Generic: ours}}
	var out strings.Builder
	r.print(&out)
	for _, want := range []string{
		"| mul/32/256 | 4 | 2.00 |\n| mul/128/256 | 80 | 8.00 |\n| mul/1024/256 | 100 | 0.25 |",
		"| sizes to 128 | geometric mean (least) | 4.00 (2.00) |",
		"big.Float loop | 50.0 |",
		"| semi-markov-64/checked | 100.00 | 250.00 (2.50) |",
		"| adan-c/checked |  | 3.00 |",
	} {
		require.Contains(t, out.String(), want)
	}
}

func TestMissingPeersAreNamed(t *testing.T) {
	require.ErrorContains(t, compare(io.Discard, options{peers: t.TempDir() + "/none", rounds: 1}), "arb.c and doubling.py")
}
