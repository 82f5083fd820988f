package examples

import (
	"embed"
	"io/fs"
	"slices"
	"strings"
)

const extension = ".yaml"

//go:embed *.yaml
var files embed.FS

// Names lists the examples in alphabetical order.
func Names() []string {
	paths, _ := fs.Glob(files, "*"+extension) // Glob fails only on a malformed pattern.
	names := make([]string, len(paths))
	for i, path := range paths {
		names[i] = strings.TrimSuffix(path, extension)
	}
	slices.Sort(names)
	return names
}

// Open returns the model file of that name. The error for an unknown name wraps [fs.ErrNotExist].
func Open(name string) ([]byte, error) {
	return files.ReadFile(name + extension)
}

// Description is the comment on the first line of an example, or "" for an unknown name.
func Description(name string) string {
	data, _ := Open(name) // An unknown name has no first line.
	line, _, _ := strings.Cut(string(data), "\n")
	if comment, ok := strings.CutPrefix(line, "#"); ok {
		return strings.TrimSpace(comment)
	}
	return ""
}
