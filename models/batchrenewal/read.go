package batchrenewal

import (
	"slices"

	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/pgf"
	"github.com/qmoments/qmoments/spec"
)

func init() {
	models.Register(models.Kind{
		Name:    kindName,
		Summary: "GI^X/M/1: bounded batches in a renewal process, exponential service (Soloviev and Sobolev)",
		Keys:    []string{"interarrival", "batch", "service_rate"},
		Offers:  slices.Clone(offers),
		Read:    read,
	})
}

func read(file spec.Node) (models.Model, error) {
	var c Config
	var err error
	if c.Interarrival, err = lst.Read(file.Get("interarrival")); err != nil {
		return nil, err
	}
	if batch := file.Get("batch"); batch.Exists() {
		if c.Batch, err = pgf.Read(batch); err != nil {
			return nil, err
		}
	}
	if c.ServiceRate, err = file.Get("service_rate").Number(); err != nil {
		return nil, err
	}
	m, err := New(c)
	if err != nil {
		return nil, file.Locate(err)
	}
	m.bits = max(m.bits, file.Bits())
	return m, nil
}
