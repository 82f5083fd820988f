package marked

import (
	"slices"
	"strconv"
	"strings"

	"github.com/qmoments/qmoments/internal/suggest"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/models/internal/mmap"
	"github.com/qmoments/qmoments/spec"
)

const kind = "marked"

func init() {
	models.Register(models.Kind{
		Name:    kind,
		Summary: "MMAP[K]/G[K]/1: marked Markovian arrivals, also in batches, general service per type (He, 1996)",
		Keys:    []string{"D0", "types", "batches"},
		Offers:  mmap.Offers,
		Read:    read,
	})
}

func read(file spec.Node) (models.Model, error) {
	var config Config
	var err error
	if config.D0, err = file.Get("D0").Matrix(); err != nil {
		return nil, err
	}
	if config.Types, err = readEach(file.Get("types"), readType); err != nil {
		return nil, err
	}
	if batches := file.Get("batches"); batches.Exists() {
		if config.Batches, err = readEach(batches, config.readBatch); err != nil {
			return nil, err
		}
	}
	model, err := build(config, file.Bits())
	if err != nil {
		return nil, file.Locate(err)
	}
	return model, nil
}

func readEach[T Type | Batch | int](list spec.Node, read func(spec.Node) (T, error)) ([]T, error) {
	nodes, err := list.List()
	if err != nil {
		return nil, err
	}
	items := make([]T, len(nodes))
	for i, node := range nodes {
		if items[i], err = read(node); err != nil {
			return nil, err
		}
	}
	return items, nil
}

func readType(node spec.Node) (t Type, err error) {
	if err = node.Keys("name", "D", "service"); err != nil {
		return t, err
	}
	if name := node.Get("name"); name.Exists() {
		if t.Name, err = name.Text(); err != nil {
			return t, err
		}
	}
	if rates := node.Get("D"); rates.Exists() {
		if t.D, err = rates.Matrix(); err != nil {
			return t, err
		}
	}
	t.Service, err = lst.Read(node.Get("service"))
	return t, err
}

func (c Config) readBatch(node spec.Node) (b Batch, err error) {
	if err = node.Keys("D", "types"); err != nil {
		return b, err
	}
	if b.D, err = node.Get("D").Matrix(); err != nil {
		return b, err
	}
	b.Types, err = readEach(node.Get("types"), c.readCustomer)
	return b, err
}

// readCustomer reads a type's name or number.
func (c Config) readCustomer(node spec.Node) (int, error) {
	word, err := node.Text()
	if err != nil {
		return 0, err
	}
	var names []string
	for _, t := range c.Types {
		names = append(names, t.Name)
	}
	k := slices.Index(names, word)
	if k < 0 {
		k = slices.IndexFunc(names, func(name string) bool { return suggest.Fold(name) == suggest.Fold(word) })
	}
	if k >= 0 && word != "" {
		return k + 1, nil
	}
	if number, err := strconv.Atoi(word); err == nil {
		return number, nil
	}
	names = slices.DeleteFunc(names, func(name string) bool { return name == "" })
	if nearest := suggest.Nearest(word, names); nearest != "" {
		return 0, node.Errorf("unknown type %q; did you mean %s?", word, nearest)
	}
	return 0, node.Errorf("unknown type %q; give a number from 1 to %d, or a name from types: %s", word, len(c.Types), strings.Join(names, ", "))
}
