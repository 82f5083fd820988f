package markovdependent

import (
	"slices"

	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/models/internal/mmap"
	"github.com/qmoments/qmoments/spec"
)

const kind = "markov-dependent"

func init() {
	models.Register(models.Kind{
		Name:    kind,
		Summary: "interarrival and service times that depend on one Markov chain (Adan and Kulkarni, 2003)",
		Keys:    []string{"arrival_rates", "transitions", "service"},
		Offers:  mmap.Offers,
		Read:    read,
	})
}

func read(file spec.Node) (models.Model, error) {
	var config Config
	var err error
	if config.ArrivalRates, err = file.Get("arrival_rates").Numbers(); err != nil {
		return nil, err
	}
	if config.Transitions, err = file.Get("transitions").Matrix(); err != nil {
		return nil, err
	}
	if config.Services, err = readServices(file.Get("service"), len(config.Transitions)); err != nil {
		return nil, err
	}
	model, err := build(config, file.Bits())
	if err != nil {
		return nil, file.Locate(err)
	}
	return model, nil
}

// readServices reads a list of distributions, or one that all types share.
func readServices(node spec.Node, types int) ([]lst.Distribution, error) {
	if !node.IsList() {
		service, err := lst.Read(node)
		return slices.Repeat([]lst.Distribution{service}, types), err
	}
	nodes, err := node.List()
	if err != nil {
		return nil, err
	}
	services := make([]lst.Distribution, len(nodes))
	for k, item := range nodes {
		if services[k], err = lst.Read(item); err != nil {
			return nil, err
		}
	}
	return services, nil
}
