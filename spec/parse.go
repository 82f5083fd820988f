package spec

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/qmoments/qmoments/internal/modelfile"
	"github.com/qmoments/qmoments/internal/text"
)

// format is the latest version of the file format.
const format = 1

// document is a parsed file, which any number of bindings share.
type document struct {
	name   string
	root   *modelfile.Value
	shared sharedCache
}

// Open reads the model file at path as [Parse] does.
func Open(path string, set map[string]string) (Node, error) {
	data, err := readFile(path)
	if err != nil {
		var failed *fs.PathError
		if errors.As(err, &failed) {
			err = failed.Err
		}
		return Node{}, &Error{File: path, Message: "cannot read the model file: " + err.Error() + "; check the path"}
	}
	return Parse(path, data, set)
}

// readFile reads no more than it takes to see that a file is past the limit.
func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, modelfile.MaxBytes+1))
}

// Parse reads a model file in YAML or JSON and returns its root. It evaluates the key "params",
// with the formulas of set in place of the parameters that they name. Messages call the file name,
// and files that it refers to are looked for beside name.
func Parse(name string, data []byte, set map[string]string) (Node, error) {
	value, err := modelfile.Parse(data)
	root := Node{binding: &binding{document: &document{name: name, root: value}}, value: value, place: value}
	switch {
	case err != nil:
		return Node{}, root.wrap(err)
	case value.Kind == modelfile.Scalar:
		return Node{}, root.Errorf("want keys and values such as \"model: mg1\", with a space after the colon, but the file has only the text %s", text.Quote(value.Text))
	case value.Kind != modelfile.Map:
		return Node{}, root.Errorf("want keys and values such as \"model: mg1\", but the file is %s", value.Describe())
	}
	if err := checkFormat(root.Get("format")); err != nil {
		return Node{}, err
	}
	return root.With(set)
}

func checkFormat(n Node) error {
	if !n.Exists() {
		return nil
	}
	switch version, err := n.Int(); {
	case err != nil:
		return err
	case version > format:
		return n.Errorf("the file is of format %d, and this version of qmoments reads format %d; install a newer one", version, format)
	case version < 1:
		return n.Errorf("there is no format %d; write \"format: %d\" or leave the key out", version, format)
	}
	return nil
}
