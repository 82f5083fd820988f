package law

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/qmoments/qmoments/internal/suggest"
	"github.com/qmoments/qmoments/internal/text"
	"github.com/qmoments/qmoments/spec"
)

// Family has the fields of lst.Family and pgf.Family.
type Family[D any] struct {
	Name    string
	Summary string
	Keys    []string
	Read    func(spec.Node) (D, error)
}

// Registry holds the families of times, or those of counts.
type Registry[D any] struct {
	Noun    string // "time" or "count"
	Example string // a distribution as a file has it
	// Meant holds the way out for names that are no misspellings, by their folded form.
	Meant map[string]string

	mu       sync.RWMutex
	families []Family[D]
}

// Register adds a family. It panics if the family is incomplete or its name is taken.
func (r *Registry[D]) Register(family Family[D]) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if family.Name == "" || family.Read == nil {
		panic("qmoments: a family of distributions needs a Name and a Read function")
	}
	if r.index(family.Name) >= 0 {
		panic(fmt.Sprintf("qmoments: the distribution %q is registered twice", family.Name))
	}
	family.Keys = slices.Clone(family.Keys)
	at := slices.IndexFunc(r.families, func(f Family[D]) bool { return f.Name > family.Name })
	if at < 0 {
		at = len(r.families)
	}
	r.families = slices.Insert(r.families, at, family)
}

func (r *Registry[D]) index(name string) int {
	if i := slices.IndexFunc(r.families, func(f Family[D]) bool { return f.Name == name }); i >= 0 {
		return i
	}
	folded := suggest.Fold(name)
	return slices.IndexFunc(r.families, func(f Family[D]) bool { return suggest.Fold(f.Name) == folded })
}

// Families returns the families in the order of their names.
func (r *Registry[D]) Families() []Family[D] {
	r.mu.RLock()
	defer r.mu.RUnlock()
	families := slices.Clone(r.families)
	for i := range families {
		families[i].Keys = slices.Clone(families[i].Keys)
	}
	return families
}

// Read reads the distribution of n, without its shift.
func (r *Registry[D]) Read(n spec.Node) (d D, err error) {
	family, err := r.family(n)
	if err != nil {
		return d, err
	}
	if err := n.Keys(slices.Concat([]string{"dist"}, family.Keys, []string{"shift"})...); err != nil {
		return d, err
	}
	if d, err = family.Read(n); err == nil {
		err = Check("", d)
	}
	return d, n.Locate(err)
}

func (r *Registry[D]) family(n spec.Node) (family Family[D], err error) {
	switch {
	case !n.Exists():
		return family, n.Errorf("key required; add it, with a distribution such as %s", r.Example)
	case !n.IsMap():
		return family, n.Errorf("want one distribution, which is a map such as %s", r.Example)
	case !n.Get("dist").Exists():
		if near := suggest.Nearest("dist", n.Names()); suggest.Close("dist", []string{near}) {
			return family, n.Get(near).Errorf("unknown key; did you mean \"dist\"?")
		}
		return family, n.Get("dist").Errorf("key required; it names the distribution, as in %s", r.Example)
	}
	name, err := n.Get("dist").Text()
	if err != nil {
		return family, err
	}
	r.mu.RLock()
	defer r.mu.RUnlock()
	if i := r.index(name); i >= 0 {
		return r.families[i], nil
	}
	names := make([]string, len(r.families))
	for i, f := range r.families {
		names[i] = f.Name
	}
	return family, n.Get("dist").Errorf("%s is not a distribution of a %s; %s", text.Quote(name), r.Noun, cmp.Or(r.Meant[suggest.Fold(name)], suggest.Hint(name, names)))
}
