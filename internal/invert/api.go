package invert

import (
	"context"
	"errors"
	"github.com/qmoments/qmoments/internal/moments"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

type Part = interface {
	LST(series.Series) series.Series
}
type Inverse interface {
	CDF(context.Context, num.Exact) (num.Estimate, error)
	Tail(context.Context, num.Exact) (num.Estimate, error)
	PDF(context.Context, num.Exact) (num.Estimate, error)
	Quantile(context.Context, num.Exact) (num.Estimate, error)
	Transform(context.Context, num.Exact) (num.Estimate, error)
	Decay(context.Context) (num.Estimate, error)
}
type pending struct{}

var errPending = errors.New("distributions are not implemented yet")

type Time struct {
	pending
	Moments    *moments.Table
	Rate, Atom func() (num.Number, error)
	Unbounded  bool
	Kinks      string
	Parts      []Part
	Compose    func(series.Series, []series.Series) series.Series
}
type Count struct {
	pending
	Moments           *moments.Table
	Rate              func() (num.Number, error)
	Unbounded, Stable bool
	Min, Max          int64
}
type Lattice struct {
	pending
	Precision num.Precision
	Step      num.Exact
	Count     interface{}
}

func (*Time) Describe(Part) {}
func (*Count) Describe(interface {
	PGF(series.Series) series.Series
}) {}
func (pending) CDF(context.Context, num.Exact) (num.Estimate, error) {
	return num.Estimate{}, errPending
}
func (pending) Tail(context.Context, num.Exact) (num.Estimate, error) {
	return num.Estimate{}, errPending
}
func (pending) PDF(context.Context, num.Exact) (num.Estimate, error) {
	return num.Estimate{}, errPending
}
func (pending) Quantile(context.Context, num.Exact) (num.Estimate, error) {
	return num.Estimate{}, errPending
}
func (pending) Transform(context.Context, num.Exact) (num.Estimate, error) {
	return num.Estimate{}, errPending
}
func (pending) PMF(context.Context, int64) (num.Estimate, error) { return num.Estimate{}, errPending }
func (pending) Decay(context.Context) (num.Estimate, error)      { return num.Estimate{}, errPending }
