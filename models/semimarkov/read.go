package semimarkov

import (
	"slices"

	"github.com/qmoments/qmoments/internal/chain"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/spec"
)

const (
	mg1Name        = "mg1"
	semiMarkovName = "semi-markov"
)

func init() {
	models.Register(models.Kind{
		Name:    mg1Name,
		Summary: "M^X/G/1: Poisson batches and independent service times",
		Keys:    []string{"arrival_rate", "batch", "service", "start"},
		Offers:  slices.Clone(timedOffers),
		Read:    func(file spec.Node) (models.Model, error) { return read(file, readMG1) },
	})
	models.Register(models.Kind{
		Name:    semiMarkovName,
		Summary: "M^X/SM/1: Poisson batches and service times that follow a Markov chain (Abhishek et al., 2017)",
		Keys:    []string{"arrival_rate", "batch", "transitions", "service", "arrivals_per_service", "start"},
		Offers:  slices.Clone(timedOffers),
		Read:    func(file spec.Node) (models.Model, error) { return read(file, readSemiMarkov) },
	})
}

// read reads the keys that both kinds have, and leaves the others to own.
func read(file spec.Node, own func(spec.Node, *Config) error) (models.Model, error) {
	var c Config
	if err := own(file, &c); err != nil {
		return nil, err
	}
	var err error
	if batch := file.Get("batch"); batch.Exists() {
		if c.Batch, err = pgf.Read(batch); err != nil {
			return nil, err
		}
	}
	if start := file.Get("start"); start.Exists() {
		if c.Start, err = readStart(start); err != nil {
			return nil, err
		}
	}
	m, err := New(c)
	if err != nil {
		return nil, file.Locate(err)
	}
	m.bits = max(m.bits, file.Bits())
	return m, nil
}

func readMG1(file spec.Node, c *Config) (err error) {
	if c.ArrivalRate, err = file.Get("arrival_rate").Number(); err != nil {
		return err
	}
	service := file.Get("service")
	if service.IsList() {
		return service.Errorf("mg1 has one service time, not a list; for several types use model: semi-markov")
	}
	d, err := lst.Read(service)
	c.Service = [][]lst.Distribution{{d}}
	return err
}

func readSemiMarkov(file spec.Node, c *Config) (err error) {
	if c.Transitions, err = file.Get("transitions").Matrix(); err != nil {
		return err
	}
	types := len(c.Transitions)
	if err := chain.Square("transitions", c.Transitions, types); err != nil {
		return file.Locate(err)
	}
	if !file.Get("arrivals_per_service").Exists() {
		if c.Service, err = readTable(file, "service", types, lst.Read); err != nil {
			return err
		}
		c.ArrivalRate, err = file.Get("arrival_rate").Number()
		return err
	}
	for _, key := range []string{"service", "arrival_rate"} {
		if node := file.Get(key); node.Exists() {
			return node.Errorf(bothForms)
		}
	}
	c.ArrivalsPerService, err = readTable(file, "arrivals_per_service", types, pgf.Read)
	return err
}

// readTable reads one distribution, a list with one for each type, or a matrix.
func readTable[D any](file spec.Node, key string, types int, read func(spec.Node) (D, error)) ([][]D, error) {
	rows, err := readList(file.Get(key))
	if err != nil {
		return nil, err
	}
	if file.Get(key).IsList() && len(rows) != types {
		return nil, file.Locate(wrongLength(key, len(rows), types))
	}
	table := make([][]D, len(rows))
	for i, row := range rows {
		cells, err := readList(row)
		if err != nil {
			return nil, err
		}
		if row.IsList() && len(cells) != types {
			return nil, file.Locate(wrongRow(key, i, len(cells), types))
		}
		table[i] = make([]D, len(cells))
		for j, cell := range cells {
			if table[i][j], err = read(cell); err != nil {
				return nil, err
			}
		}
	}
	return table, nil
}

// readList returns the entries of a list, or any other node by itself.
func readList(node spec.Node) ([]spec.Node, error) {
	if node.IsList() {
		return node.List()
	}
	return []spec.Node{node}, nil
}

func readStart(node spec.Node) (start Start, err error) {
	if err := node.Keys("customers", "types", "discount"); err != nil {
		return start, err
	}
	if customers := node.Get("customers"); customers.Exists() {
		if start.Customers, err = customers.Int(); err != nil {
			return start, err
		}
	}
	if types := node.Get("types"); types.Exists() {
		if start.Types, err = types.Numbers(); err != nil {
			return start, err
		}
	}
	if discount := node.Get("discount"); discount.Exists() {
		r, err := discount.Number()
		if err != nil {
			return start, err
		}
		start.Discount = &r
	}
	return start, nil
}
