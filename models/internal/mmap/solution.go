package mmap

import (
	"context"
	"fmt"

	"github.com/qmoments/qmoments/contour"
	"github.com/qmoments/qmoments/internal/solvent"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// A solution is the queue at one precision. Its parts are computed when first needed.
type solution struct {
	*stream
	// start holds the zeros at a lower precision, if they were found.
	start, zeros *solvent.Solvent
	// phases is the stationary vector θ of the arrival phase, as a constant row.
	phases *series.Matrix
	// idle is y, the probability of an empty system in each phase.
	idle num.Vector
	// moments is the longest expansion of the workload at 0 so far.
	moments expansion
	decays  decays
}

// Quantity implements [models.Solution].
func (so *solution) Quantity(ctx context.Context, what models.Selector) (models.Quantity, error) {
	if err := so.findPhases(); err != nil {
		return models.Quantity{}, err
	}
	switch what.Name {
	case "arrival_rate":
		return positive(so.rate(arrivals{of: selection(what.Type)})), nil
	case "idle_probability":
		return positive(so.slack.At(so.p)), nil
	case "service_autocorrelation", "interarrival_autocorrelation", "cross_correlation", "cross_correlation_of_means":
		return so.correlation(what)
	}
	if so.instant(0) {
		return models.Quantity{}, spec.Invalid("", "all service times are 0, so no queue ever forms; give some type a positive service time")
	}
	if err := so.findIdle(ctx); err != nil {
		return models.Quantity{}, err
	}
	return so.stationary(ctx, what)
}

func (so *solution) stationary(ctx context.Context, what models.Selector) (models.Quantity, error) {
	k, j := selection(what.Type), what.Phase
	switch what.Name {
	case "workload":
		return so.workloadIn(ctx, j), nil
	case "wait":
		return so.delay(ctx, arrivals{of: k, phase: j}, untilService)
	case "sojourn":
		return so.delay(ctx, arrivals{of: k, phase: j}, untilDeparture)
	case "batch_wait":
		return so.delay(ctx, arrivals{phase: j, firstOnly: true}, untilService)
	case "customers":
		return so.present(ctx, k, j, untilDeparture), nil
	case "queue":
		return so.present(ctx, k, j, untilService), nil
	case "customers_at_departure":
		return so.leftBehind(ctx, k, j)
	case "customers_at_arrival":
		return so.found(ctx, arrivals{of: k, phase: j})
	case "customers_at_batch_arrival":
		return so.found(ctx, arrivals{phase: j, firstOnly: true})
	case "arrivals_per_service":
		return so.arrivalsPerService(ctx, k)
	case "busy_period":
		return so.periodLength(ctx, so.arbitraryStart()), nil
	case "busy_period_served":
		return so.periodServed(ctx, so.arbitraryStart(), k), nil
	case "fundamental_period", "fundamental_served":
		return so.fundamental(ctx, what)
	case "idle_period":
		return so.idlePeriod(), nil
	case "busy_cycle":
		return positive(so.idleStarts().Sum().Inv()), nil
	}
	return models.Quantity{}, fmt.Errorf("%s is offered but not implemented", what.Name)
}

func positive(x num.Number) models.Quantity {
	return models.EstimateOf(num.Estimate{Value: x, Positive: true})
}

func (so *solution) findPhases() error {
	if so.phases != nil {
		return nil
	}
	theta, err := matrix.FromExact(so.p, so.Generator).Stationary()
	if err != nil {
		return err
	}
	row := constantRow(theta, 0)
	so.phases = &row
	return nil
}

// findIdle finds y = (1 - load) g, where g is the stationary vector of Q. He (1996), (32).
func (so *solution) findIdle(ctx context.Context) error {
	if so.zeros != nil {
		return nil
	}
	origin, fastest := so.p.Int(0), so.fastest.At(so.p)
	problem := solvent.Problem{
		Kernel: so.kernel, Region: solvent.HalfPlane(origin, fastest, fastest),
		Known: &origin, Real: true, Precision: so.p,
	}
	if so.whole != nil {
		problem.Kernel, problem.Matrices = nil, so.whole
		problem.Terms = func(s series.Series) []series.Series { return terms(s, so.work(so.services(s))) }
	}
	zeros, err := solvent.Solve(ctx, problem, so.start)
	if err != nil {
		return err
	}
	g, err := zeros.Boundary()
	if err != nil {
		return err
	}
	so.zeros, so.idle = zeros, g.Scale(so.slack.At(so.p))
	return nil
}

// Zeros implements [models.Kernel]. The disc is that of Adan and Kulkarni (2003), Remark 6.2.
func (so *solution) Zeros(ctx context.Context) ([]contour.Zero, contour.Region, error) {
	fastest := so.fastest.At(so.p)
	disc := contour.Circle(fastest, fastest)
	if err := so.findIdle(ctx); err != nil {
		return nil, disc, err
	}
	zeros, err := so.zeros.Zeros(ctx)
	return zeros, disc, err
}

// Parts implements [models.Inspector].
func (so *solution) Parts(ctx context.Context) ([]models.Part, error) {
	if err := so.findPhases(); err != nil {
		return nil, err
	}
	if err := so.findIdle(ctx); err != nil {
		return nil, err
	}
	q := so.zeros.Matrix().Neg()
	g, err := so.d0.Neg().Solve(q.Sub(so.d0))
	if err != nil {
		return nil, err
	}
	idle, customers := matrix.Row(so.idle), so.rate(arrivals{})
	scalar := func(x num.Number) matrix.Matrix { return matrix.Row(num.VectorOf(x)) }
	return []models.Part{
		{Name: "theta", About: "stationary vector of the arrival phase", Value: so.phases.Coef(0)},
		{Name: "Q", About: "D0 + sum of D_k G_k: generator of the phase with busy periods cut out", Value: q},
		{Name: "G", About: "phase at the end of a busy cycle, given that at its start", Value: g},
		{Name: "y0", About: "boundary vector: probability of an empty system in each phase", Value: idle},
		{Name: "x0", About: "probability that a departure leaves nobody, in each phase", Value: matrix.Row(so.idleStarts().Scale(customers.Inv()))},
		{Name: "kernel_residual", About: "residual of the kernel at its zeros", Value: scalar(so.zeros.Residual()), Residual: true},
		{Name: "row_sum_residual", About: "G e - e", Value: scalar(largest(g.AddDiagonal(so.p.Int(-1)).RowSums())), Residual: true},
		{Name: "boundary_residual", About: "y0 Q", Value: scalar(largest(q.VecMul(so.idle))), Residual: true},
	}, nil
}

func largest(v num.Vector) num.Number {
	most := v.At(0).Abs()
	for i := range v.Len() {
		if size := v.At(i).Abs(); size.Cmp(most) > 0 {
			most = size
		}
	}
	return most
}
