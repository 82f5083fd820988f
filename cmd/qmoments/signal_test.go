//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// TestMain lets a test start its own binary as the command.
func TestMain(m *testing.M) {
	if os.Getenv("QMOMENTS_TEST_AS_COMMAND") != "" {
		main()
	}
	os.Exit(m.Run())
}

func TestCtrlCEndsASweepWithWholeRows(t *testing.T) {
	cmd := exec.CommandContext(t.Context(), os.Args[0], "sweep", "example:mm1", "wait.mean", "--vary", "rho=0.1..0.9:100000001", "--csv")
	cmd.Env = append(os.Environ(), "QMOMENTS_TEST_AS_COMMAND=1")
	pipe, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	out := bufio.NewReader(pipe)
	for range 2 { // The headings and a row.
		_, err = out.ReadString('\n')
		require.NoError(t, err)
	}
	require.NoError(t, cmd.Process.Signal(os.Interrupt))
	rest, err := io.ReadAll(out)
	require.NoError(t, err)
	require.Error(t, cmd.Wait())

	assert.Equal(t, 130, cmd.ProcessState.ExitCode())
	for row := range strings.Lines(string(rest)) {
		require.Regexp(t, `^0\.\d+,\d\.\d+,ok,\n$`, row)
	}
}
