package models

import (
	"context"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/pgf"
)

// Time returns a model that is nothing but the distribution d. Its measures are bare statistics,
// such as "mean" or "tail:10".
func Time(d lst.Distribution) Model {
	info := singleInfo("lst", TimeForm, law.Bits(d), law.Notes(d))
	return single{info, func(p num.Precision) Quantity { return TimeOf(lst.Of(p, d)) }}
}

// Count is [Time] for the distribution of a count.
func Count(d pgf.Distribution) Model {
	info := singleInfo("pgf", CountForm, law.Bits(d), law.Notes(d))
	return single{info, func(p num.Precision) Quantity { return CountOf(pgf.Of(p, d)) }}
}

func singleInfo(kind string, form Form, bits int, notes []string) Info {
	return Info{
		Kind: kind, Bits: bits, Notes: notes,
		Offers:  []Offer{{Form: form, Unstable: true}},
		Summary: []string{"mean", "variance", "std"},
	}
}

type single struct {
	info     Info
	quantity func(num.Precision) Quantity
}

func (m single) Info() Info { return m.info }

func (m single) At(p num.Precision, _ Solution) Solution { return singleSolution{m.quantity(p)} }

type singleSolution struct{ quantity Quantity }

func (s singleSolution) Quantity(context.Context, Selector) (Quantity, error) { return s.quantity, nil }
