package main

import (
	"bytes"
	"cmp"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/internal/cli"
)

var update = flag.Bool("update", false, "rewrite the outputs and the figures that the manual shows")

// TestManual runs the qmoments commands in the sh blocks of each page, in order, in an empty folder.
//
//   - A block whose first line is "# NAME.yaml" (or .csv) is saved under that name first.
//   - A command must succeed, unless it ends in a comment such as "# exit 2".
//   - A text block right after a sh block must be its output.
//   - A figure that the page shows must have the labels of the one just drawn.
func TestManual(t *testing.T) {
	commands := 0
	for _, path := range pages(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			page := readText(t, path)
			t.Chdir(t.TempDir())
			rewritten, copied := "", 0
			for _, b := range blocksOf(page) {
				saveIfNamed(t, b)
				output, count := runBlock(t, b)
				switch commands += count; {
				case b.shown == nil || count == 0:
				case *update && !strings.Contains(b.shown.body, "...\n"):
					rewritten, copied = rewritten+page[copied:b.shown.start]+output, b.shown.end
				default:
					assertShown(t, b.shown.body, output, b.body)
				}
			}
			if *update {
				require.NoError(t, os.WriteFile(path, []byte(rewritten+page[copied:]), 0o644))
			}
			compareFigures(t, page, filepath.Dir(path))
		})
	}
	assert.Positive(t, commands)
}

var fileName = regexp.MustCompile(`^# ([\w-]+\.(?:yaml|csv))\n`)

func saveIfNamed(t *testing.T, b *block) {
	if match := fileName.FindStringSubmatch(b.body); match != nil {
		require.NoError(t, os.WriteFile(match[1], []byte(b.body), 0o644))
	}
}

var (
	commandLine = regexp.MustCompile(`^(?:go run \./cmd/)?(qmoments .*?)(?:\s+# (?:exit (\d+))?.*)?$`)
	shellWord   = regexp.MustCompile(`(?:'[^']*'|"[^"]*"|[^\s'"])+`)
	quoted      = regexp.MustCompile(`'([^']*)'|"([^"]*)"`)
)

func runBlock(t *testing.T, b *block) (output string, commands int) {
	if b.language != "sh" {
		return "", 0
	}
	var screen bytes.Buffer
	for _, command := range b.commands() {
		line := commandLine.FindStringSubmatch(command)
		if line == nil {
			assert.Regexp(t, "^go ", command, "no test runs this line") // TestManualGoCommands runs these.
			continue
		}
		commands++
		before := screen.Len()
		status := runPipeline(t, shellWord.FindAllString(line[1], -1), nil, &screen)
		assert.Equal(t, cmp.Or(line[2], "0"), strconv.Itoa(status), "%s\n%s", line[0], screen.String()[before:])
	}
	return screen.String(), commands
}

// runPipeline understands as much of the shell as the manual uses: quotes, | and >.
func runPipeline(t *testing.T, words []string, input []byte, screen *bytes.Buffer) int {
	require.Equal(t, "qmoments", words[0], "only qmoments can be run")
	end := slices.IndexFunc(words, func(word string) bool { return word == "|" || word == ">" })
	out := new(bytes.Buffer)
	if end < 0 {
		end, out = len(words), screen
	}
	var args []string
	for _, word := range words[1:end] {
		require.False(t, strings.ContainsAny(quoted.ReplaceAllString(word, ""), "()*;&<>|$[]"), "a shell would not pass on %s", word)
		args = append(args, quoted.ReplaceAllString(word, "$1$2"))
	}
	status := cli.Run(t.Context(), args, cli.Streams{In: bytes.NewReader(input), Out: out, Err: screen})
	switch {
	case end == len(words) || status != 0:
	case words[end] == "|":
		return runPipeline(t, words[end+1:], out.Bytes(), screen)
	default:
		require.NoError(t, os.WriteFile(words[end+1], out.Bytes(), 0o644))
	}
	return status
}

var (
	figure      = regexp.MustCompile(`!\[[^\]]*\]\(([^):]+\.svg)\)`)
	figureLabel = regexp.MustCompile(`>[^<>]+</text>`)
)

func compareFigures(t *testing.T, page, folder string) {
	for _, match := range figure.FindAllStringSubmatch(page, -1) {
		kept, drawn := filepath.Join(folder, match[1]), readText(t, filepath.Base(match[1]))
		if *update {
			require.NoError(t, os.WriteFile(kept, []byte(drawn), 0o644))
		}
		assert.Equal(t, figureLabel.FindAllString(readText(t, kept), -1), figureLabel.FindAllString(drawn, -1), kept)
	}
}
