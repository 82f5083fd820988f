package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/qmoments/qmoments"

// TestManualGoCommands runs the go commands of each page, without a network. Those that name a
// package of this module run in its root. The others run in a module of their own, which has the
// page's Go blocks as files and can reach only what qmoments exports.
func TestManualGoCommands(t *testing.T) {
	root, runs := repository(t), 0
	for _, path := range pages(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			blocks := blocksOf(readText(t, path))
			t.Chdir(t.TempDir())
			for _, b := range blocks {
				saveIfNamed(t, b)
				if first, _, _ := strings.Cut(b.body, "\n"); b.language == "go" {
					require.Regexp(t, `^// \w+\.go$`, first, "a Go block begins with the name of its file")
					require.NoError(t, os.WriteFile(first[len("// "):], []byte(b.body), 0o644))
				}
				for _, command := range b.commands() {
					if !commandLine.MatchString(command) {
						runGoCommand(t, root, command, b.shown)
						runs++
					}
				}
			}
		})
	}
	assert.Positive(t, runs)
}

func runGoCommand(t *testing.T, root, command string, shown *block) {
	switch args := strings.Fields(command)[1:]; {
	case command == "go test ./...": // This test is a part of it.
	case args[0] == "test": // A long run: see that its flags exist, and that it selects a test.
		selected := args[max(slices.Index(args, "-run"), slices.Index(args, "-bench"))+1]
		assert.Regexp(t, "(?m)^(Test|Benchmark)", runGo(t, root, nil, append(args, "-list", selected)...), command)
	case args[0] == "install":
		bin := t.TempDir()
		runGo(t, root, []string{"GOBIN=" + bin}, args...)
		output, err := exec.CommandContext(t.Context(), filepath.Join(bin, "qmoments"), "solve", "example:mm1", "load").Output()
		require.NoError(t, err)
		assert.Contains(t, string(output), "0.800")
	case args[0] == "mod":
		runGo(t, ".", nil, args...)
	case args[0] == "get": // scripts/check-install fetches the module; here the checkout stands in.
		requireCheckout(t, root)
		runGo(t, ".", nil, "list", args[1])
	default:
		requireCheckout(t, root)
		require.NotNil(t, shown, "the page does not show the output of %s", command)
		assertShown(t, shown.body, runGo(t, ".", nil, args...), command)
	}
}

func runGo(t *testing.T, folder string, environment []string, args ...string) string {
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Dir = folder
	cmd.Env = append(cmd.Environ(), append(environment, "GOPROXY=off", "GOWORK=off", "GOFLAGS=-buildvcs=false")...)
	output, err := cmd.CombinedOutput()
	require.NoError(t, err, "go %v\n%s", args, output)
	return string(output)
}

// requireCheckout makes the current folder a module that requires the one at root.
func requireCheckout(t *testing.T, root string) {
	requirements := strings.Replace(readText(t, filepath.Join(root, "go.mod")), "module "+module, "module example.com/user", 1)
	requirements += "\nrequire " + module + " v0.0.0\n\nreplace " + module + ` => "` + filepath.ToSlash(root) + "\"\n"
	require.NoError(t, os.WriteFile("go.mod", []byte(requirements), 0o644))
	require.NoError(t, os.WriteFile("go.sum", []byte(readText(t, filepath.Join(root, "go.sum"))), 0o644))
}
