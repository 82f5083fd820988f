package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// TestManualPrograms builds the Go blocks of a page as the files of a module of their own, which can
// reach only what qmoments exports, and compares the program's output with the page. It needs no network.
func TestManualPrograms(t *testing.T) {
	for _, name := range []string{"tutorial.md", "extending.md"} {
		t.Run(name, func(t *testing.T) {
			blocks := blocksOf(readText(t, filepath.Join(repository(t), "docs", name)))
			root := repository(t)
			t.Chdir(t.TempDir())
			startModule(t, root)
			runs := 0
			for _, b := range blocks {
				saveIfNamed(t, b)
				if first, _, _ := strings.Cut(b.body, "\n"); b.language == "go" {
					require.NoError(t, os.WriteFile(strings.TrimPrefix(first, "// "), []byte(b.body), 0o644))
				}
				if b.body == "go run .\n" {
					run := exec.CommandContext(t.Context(), "go", "run", ".")
					run.Env = append(os.Environ(), "GOPROXY=off", "GOWORK=off", "GOFLAGS=-buildvcs=false")
					output, err := run.CombinedOutput()
					require.NoError(t, err, string(output))
					assertShown(t, b.shown.body, string(output), name)
					runs++
				}
			}
			assert.Positive(t, runs)
		})
	}
}

// startModule makes the current folder a module that requires the one at root.
func startModule(t *testing.T, root string) {
	const module = "github.com/qmoments/qmoments"
	requirements := strings.Replace(readText(t, filepath.Join(root, "go.mod")), "module "+module, "module example.com/user", 1)
	requirements += "\nrequire " + module + " v0.0.0\n\nreplace " + module + ` => "` + filepath.ToSlash(root) + "\"\n"
	require.NoError(t, os.WriteFile("go.mod", []byte(requirements), 0o644))
	require.NoError(t, os.WriteFile("go.sum", []byte(readText(t, filepath.Join(root, "go.sum"))), 0o644))
}
