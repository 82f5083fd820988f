package spec

import (
	"path/filepath"
	"strings"
	"sync"
)

// Path returns the text of n as the path of a file. A relative one starts at the model file's folder.
func (n Node) Path() (string, error) {
	path, err := n.Text()
	if err != nil {
		return "", err
	}
	if path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/")); filepath.IsAbs(path) {
		return path, nil
	}
	return filepath.Join(filepath.Dir(n.name), path), nil
}

// sharedCache holds what Once has loaded, of whatever type.
type sharedCache = sync.Map

// onceKey tells apart what is loaded under one name as different types.
type onceKey[T any] string

// Once returns the result of load, which it calls once for each key among all the roots that
// [Node.With] makes of the file of n. A sweep then reads a large data file a single time.
func Once[T any](n Node, key string, load func() (T, error)) (T, error) {
	if n.binding == nil {
		return load()
	}
	stored, _ := n.shared.LoadOrStore(onceKey[T](key), sync.OnceValues(load))
	return stored.(func() (T, error))()
}
