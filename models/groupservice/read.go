package groupservice

import (
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/spec"
)

const kind = "group-service"

var offers = models.Standard(
	"load", "arrival_rate", "idle_probability", "caudal", "interarrival_autocorrelation:n",
	"wait/j", "batch_wait/j", "sojourn/j", "workload/j",
	"queue/j", "customers/j", "customers_at_arrival/j", "customers_at_batch_arrival/j", "customers_at_departure/j",
	"group_size", "arrivals_per_service", "idle_period", "busy_period", "busy_period_served", "busy_cycle",
)

var summary = []string{"load", "idle_probability", "caudal", "wait", "queue", "customers", "group_size.mean"}

func init() {
	models.Register(models.Kind{
		Name:    kind,
		Summary: "MAP arrivals served in groups of up to b, with a phase-type time for each size (Chakravarthy, 2022)",
		Keys:    []string{"arrivals", "service"},
		Offers:  offers,
		Read:    read,
	})
}

func read(file spec.Node) (models.Model, error) {
	c, err := readArrivals(file.Get("arrivals"))
	if err != nil {
		return nil, err
	}
	if c.Service, err = readServices(file.Get("service")); err != nil {
		return nil, err
	}
	m, err := New(c)
	if err != nil {
		return nil, file.Locate(err)
	}
	m.info.Bits = max(m.info.Bits, file.Bits())
	return m, nil
}

func readArrivals(node spec.Node) (c Config, err error) {
	if !node.IsMap() {
		return c, node.Errorf("give the arrivals as {D0: ..., D1: ...}, or as a phase-type distribution such as {dist: exponential, rate: 1}")
	}
	if node.Get("dist").Exists() {
		c.Interarrival, err = lst.Read(node)
		return c, err
	}
	if err := node.Keys("D0", "D1", "dist"); err != nil {
		return c, err
	}
	if c.D0, err = node.Get("D0").Matrix(); err != nil {
		return c, err
	}
	c.D1, err = node.Get("D1").Matrix()
	return c, err
}

func readServices(node spec.Node) ([]lst.Distribution, error) {
	if node.IsMap() {
		return nil, node.Errorf("one distribution does not tell the largest group; give a list, with a distribution for each group size from 1 up")
	}
	entries, err := node.List()
	if err != nil {
		return nil, err
	}
	times := make([]lst.Distribution, len(entries))
	for j, entry := range entries {
		if times[j], err = lst.Read(entry); err != nil {
			return nil, err
		}
	}
	return times, nil
}
