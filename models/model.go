package models

import (
	"context"

	"github.com/qmoments/qmoments/contour"
	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/pgf"
)

// A Model is a queue with exact, validated parameters.
type Model interface {
	// Info describes the model. It is cheap.
	Info() Info
	// At returns the solution at precision p, which does its work when it is first asked for a
	// quantity. previous is nil, or the model's solution at a lower precision, to start from.
	At(p num.Precision, previous Solution) Solution
}

// Info is what is known of a model before it is solved.
type Info struct {
	// Kind is the name of the model's kind.
	Kind string
	// Types has an entry for each customer type: its name, or "".
	Types []string
	// Phases is the number of values that /PHASE can take.
	Phases int
	// Offers lists the quantities that the model has.
	Offers []Offer
	// Summary lists the measures to give when none is asked for.
	Summary []string
	// Load must be below 1 for stationary measures to exist.
	Load num.Exact
	// InfiniteLoad stands in for Load when a mean is infinite.
	InfiniteLoad bool
	// Bits is the largest [num.Exact.Bits] among the model's numbers; for a model read from a
	// file, at least the Bits of its spec.Node. The first run is fine enough to see them all.
	Bits int
	// FaintBits bounds the bits that it takes to see a rare event which no input shows, such as one
	// of probability exp(-1/load). A moment counts as 0, and a quantile as tied, only beyond them.
	FaintBits int
	// Notes tell of repairs to the input.
	Notes []string
}

// A Solution is a model at one precision. One goroutine uses it at a time.
//
// A step that fails for want of bits returns an error that wraps [num.ErrPrecision].
type Solution interface {
	// Quantity returns what the selector names. It is called once for each selector, only with
	// what the model offers, and only for a stable model unless the offer says otherwise. The
	// load is answered from [Info].
	Quantity(ctx context.Context, what Selector) (Quantity, error)
}

// A Kernel is a [Solution] whose kernel has zeros to report.
type Kernel interface {
	// Zeros returns the zeros, and a region that holds them. A multiple zero may come as
	// several that draw together as the precision rises.
	Zeros(ctx context.Context) ([]contour.Zero, contour.Region, error)
}

// An Inspector is a [Solution] that shows its parts.
type Inspector interface {
	// Parts returns the same parts, of the same sizes, at every precision.
	Parts(ctx context.Context) ([]Part, error)
}

// A Part is a real matrix, row vector or scalar of a solution, named as in its paper.
type Part struct {
	Name, About string
	Value       matrix.Matrix
	// Residual marks the size of an error, which is reported as it is and not confirmed.
	Residual bool
}

// A Selector names a quantity: a measure without its statistic. What is left out is 0.
type Selector struct {
	Name string
	// Type and Counted are k and l of NAME@k,l, from 1.
	Type, Counted int
	// Phase is j of NAME/j, from 1.
	Phase int
	// Step is n of NAME@n or NAME:n.
	Step int
}

// A Quantity is a time, a count or a scalar: the one that its [Offer] announces.
type Quantity struct {
	time        *lst.Variable
	count       *pgf.Variable
	scalar      num.Estimate
	probability *num.Number
}

// TimeOf returns a quantity of form [TimeForm].
func TimeOf(v *lst.Variable) Quantity { return Quantity{time: v} }

// CountOf returns a quantity of form [CountForm].
func CountOf(v *pgf.Variable) Quantity { return Quantity{count: v} }

// ScalarOf returns a quantity of form [ScalarForm] or [MeanForm].
func ScalarOf(x num.Number) Quantity { return Quantity{scalar: num.Estimate{Value: x}} }

// EstimateOf is [ScalarOf] for a value known to be exact or positive.
func EstimateOf(e num.Estimate) Quantity { return Quantity{scalar: e} }

// Given returns q with the probability, above 0, of the type or phase that it is conditional on.
func (q Quantity) Given(probability num.Number) Quantity {
	q.probability = &probability
	return q
}
