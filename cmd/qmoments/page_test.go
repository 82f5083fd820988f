package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// block is a fenced block of a page.
type block struct {
	language, body string
	start, end     int    // of the body, in the page
	shown          *block // the text block right after it, which shows its output
}

// commands returns the lines of a sh block, without its comments.
func (b *block) commands() (commands []string) {
	for line := range strings.Lines(strings.ReplaceAll(b.body, "\\\n", " ")) {
		if line = strings.TrimSpace(line); b.language == "sh" && line != "" && line[0] != '#' {
			commands = append(commands, line)
		}
	}
	return commands
}

var fence = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")

func blocksOf(page string) []*block {
	var blocks []*block
	for _, at := range fence.FindAllStringSubmatchIndex(page, -1) {
		next := &block{language: page[at[2]:at[3]], body: page[at[4]:at[5]], start: at[4], end: at[5]}
		if n := len(blocks); n > 0 && next.language == "text" && strings.TrimSpace(page[blocks[n-1].end:at[0]]) == "```" {
			blocks[n-1].shown = next
		}
		blocks = append(blocks, next)
	}
	return blocks
}

func repository(t *testing.T) string {
	root, err := filepath.Abs("../..")
	require.NoError(t, err)
	return root
}

// pages lists the README and all of the manual.
func pages(t *testing.T) []string {
	paths := []string{filepath.Join(repository(t), "README.md")}
	require.NoError(t, filepath.WalkDir(filepath.Join(repository(t), "docs"), func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == ".md" {
			paths = append(paths, path)
		}
		return err
	}))
	return paths
}

func readText(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// assertShown compares output with what a page shows, where a line "..." stands for any lines.
func assertShown(t *testing.T, shown, output, command string) {
	if !strings.Contains("\n"+shown, "\n...\n") {
		assert.Equal(t, shown, output, command)
		return
	}
	pattern := strings.ReplaceAll(regexp.QuoteMeta("\n"+shown), "\n\\.\\.\\.\n", "\n(?:.*\n)*")
	assert.Regexp(t, "^"+pattern+"$", "\n"+output, command)
}

var link = regexp.MustCompile(`\]\(([^)#:\s]+\.\w+)(#[^)]*)?\)`)

func TestLinksLeadToFiles(t *testing.T) {
	for _, path := range pages(t) {
		for _, match := range link.FindAllStringSubmatch(readText(t, path), -1) {
			assert.FileExists(t, filepath.Join(filepath.Dir(path), match[1]), "linked from %s", path)
		}
	}
}
