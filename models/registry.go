package models

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/qmoments/qmoments/internal/suggest"
	"github.com/qmoments/qmoments/spec"
)

// A Kind is a family of queues that model files can name.
type Kind struct {
	// Name is the value of a file's key "model".
	Name string
	// Summary says in one line what the queue is.
	Summary string
	// Keys lists the keys that a file may have besides "model" and "params".
	Keys []string
	// Offers lists the quantities that models of this kind can have.
	Offers []Offer
	// Read makes a model from a file that has no other keys than Keys.
	Read func(file spec.Node) (Model, error)
}

var registry = struct {
	sync.RWMutex
	kinds map[string]Kind
}{kinds: map[string]Kind{}}

// Register adds a kind, usually from an init function. It panics if the name is taken.
func Register(kind Kind) {
	registry.Lock()
	defer registry.Unlock()
	name := suggest.Fold(kind.Name)
	if _, taken := registry.kinds[name]; taken {
		panic("models: the kind " + kind.Name + " is registered twice")
	}
	registry.kinds[name] = kind
}

// Kinds returns the registered kinds in order of name.
func Kinds() []Kind {
	registry.RLock()
	defer registry.RUnlock()
	return slices.SortedFunc(maps.Values(registry.kinds), func(a, b Kind) int { return strings.Compare(a.Name, b.Name) })
}

// Open reads the model file at path. set replaces parameters by formulas, and may be nil.
func Open(path string, set map[string]string) (Model, error) {
	file, err := spec.Open(path, set)
	if err != nil {
		return nil, err
	}
	return Read(file)
}

// Read makes the model that a parsed file describes.
func Read(file spec.Node) (Model, error) {
	var names []string
	kinds := Kinds()
	for _, kind := range kinds {
		names = append(names, kind.Name)
	}
	key := file.Get("model")
	if !key.Exists() {
		return nil, file.Errorf("the key model is missing; it names the kind of queue: %s", strings.Join(names, ", "))
	}
	name, err := key.Text()
	if err != nil {
		return nil, err
	}
	i := indexFolded(names, name)
	if i < 0 {
		return nil, key.Errorf("unknown kind %q; %s", name, choices(name, "kinds", names))
	}
	if err := file.Keys(kinds[i].Keys...); err != nil {
		return nil, err
	}
	return kinds[i].Read(file)
}

func indexFolded(names []string, name string) int {
	if i := slices.Index(names, name); i >= 0 {
		return i
	}
	folded := suggest.Fold(name)
	return slices.IndexFunc(names, func(known string) bool { return suggest.Fold(known) == folded })
}

// choices is the way out of a message about an unknown word.
func choices(word, what string, known []string) string {
	all := fmt.Sprintf("the %s are %s", what, strings.Join(known, ", "))
	if nearest := suggest.Nearest(word, known); nearest != "" {
		return fmt.Sprintf("did you mean %s? %s", nearest, strings.ToUpper(all[:1])+all[1:])
	}
	return all
}
