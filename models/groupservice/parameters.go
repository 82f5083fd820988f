package groupservice

import (
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// parameters are a model's numbers at one precision.
type parameters struct {
	p      num.Precision
	d0, d1 matrix.Matrix
	// D1 = trigger restart: an arrival occurs at the rates in trigger (m x q), and the process
	// goes on from one of the q distributions in the rows of restart. Renewal arrivals have q = 1.
	trigger, restart matrix.Matrix
	// services has an entry for each group size, 1 to b.
	services []service
}

// A service is the time (β, S) that a group of one size takes, with S⁰ = -S e. Beside the
// arrival process it runs through pairs (service phase, arrival phase).
type service struct {
	beta, s, exit matrix.Matrix

	between matrix.Matrix // S ⊕ D0, a block of A1 in (5)
	start   matrix.Matrix // V = β ⊗ I
	finish  matrix.Matrix // U = S⁰ ⊗ I
	// A0 = I ⊗ D1 = trigger restart.
	trigger, restart matrix.Matrix
}

func (m *Model) parameters(p num.Precision) parameters {
	q := parameters{
		p:       p,
		d0:      matrix.FromExact(p, m.arrivals.d0),
		d1:      matrix.FromExact(p, m.arrivals.d1),
		trigger: matrix.FromExact(p, m.arrivals.trigger),
		restart: matrix.FromExact(p, m.arrivals.restart),
	}
	for _, time := range m.services {
		q.services = append(q.services, q.service(time))
	}
	return q
}

func (q parameters) service(time phaseType) service {
	beta := matrix.FromExact(q.p, [][]num.Exact{time.start})
	s := matrix.FromExact(q.p, time.rates)
	exit := matrix.FromExact(q.p, [][]num.Exact{time.exit}).T()
	servicePhases, arrivalPhases := q.identity(s.Rows()), q.identity(q.phases())
	return service{
		beta: beta, s: s, exit: exit,
		between: kroneckerSum(s, q.d0),
		start:   beta.Kron(arrivalPhases),
		finish:  exit.Kron(arrivalPhases),
		trigger: servicePhases.Kron(q.trigger),
		restart: servicePhases.Kron(q.restart),
	}
}

// largest is b, the size of a full group.
func (q parameters) largest() int { return len(q.services) }

// phases is m, the order of the arrival process.
func (q parameters) phases() int { return q.d0.Rows() }

func (q parameters) identity(n int) matrix.Matrix { return matrix.Identity(q.p, n) }

func (q parameters) ones(n int) num.Vector { return matrix.Ones(q.p, 1, n).Row(0) }

// inEveryServicePhase returns e ⊗ h for a column h over the arrival phases.
func (s service) inEveryServicePhase(h num.Vector) num.Vector {
	return matrix.Ones(h.Precision(), 1, s.s.Rows()).Kron(matrix.Row(h)).Row(0)
}
