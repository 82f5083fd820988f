package cli

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/qmoments/qmoments/examples"
	"github.com/qmoments/qmoments/internal/modelfile"
	"github.com/qmoments/qmoments/internal/suggest"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/spec"
)

const examplePrefix = "example:"

// readFile parses a MODEL argument, with the parameters of --set.
func (a *app) readFile(argument string) (spec.Node, error) {
	data, err := a.readBytes(argument)
	if err != nil {
		return spec.Node{}, err
	}
	if argument == "-" {
		argument = "stdin"
	}
	return spec.Parse(argument, data, a.parameters())
}

func (a *app) readBytes(argument string) ([]byte, error) {
	if name, ok := strings.CutPrefix(argument, examplePrefix); ok {
		return readExample(name)
	}
	reader := a.In
	if argument != "-" {
		file, err := os.Open(argument)
		if err != nil {
			return nil, unreadable(argument, err)
		}
		defer file.Close()
		reader = file
	}
	// One byte too many is enough for the parser to refuse the file.
	data, err := io.ReadAll(io.LimitReader(reader, modelfile.MaxBytes+1))
	if err != nil {
		return nil, unreadable(argument, err)
	}
	return data, nil
}

func unreadable(path string, err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	hint := "a model is a file, - for standard input, or example:NAME"
	if name := strings.TrimSuffix(path, ".yaml"); slices.Contains(examples.Names(), name) {
		hint = "the built-in model is " + examplePrefix + name
	}
	return refuse("cannot read the model %q: %v; %s", path, err, hint)
}

func readExample(name string) ([]byte, error) {
	names := examples.Names()
	for _, known := range names {
		if suggest.Fold(known) == suggest.Fold(strings.TrimSuffix(name, ".yaml")) {
			return examples.Open(known)
		}
	}
	return nil, refuse("unknown example %.80q; the nearest is %s, and qmoments example lists them all", name, suggest.Nearest(name, names))
}

func (a *app) readModel(argument string) (models.Model, error) {
	file, err := a.readFile(argument)
	if err != nil {
		return nil, err
	}
	return models.Read(file)
}

// model is readModel in the background: standard input may never end, and a data file may be long.
func (a *app) model(ctx context.Context, argument string) (models.Model, error) {
	return await(ctx, a, func() (models.Model, error) { return a.readModel(argument) })
}
