package simulate

import (
	"math"
	"math/rand/v2"

	"github.com/qmoments/qmoments/spec"
)

// maxPresent is the most customers that the simulated system can hold.
const maxPresent = 1 << 22

var (
	errCrowd = spec.Invalid("", "the simulated system grew beyond the limit of %d customers; lower the load or the size of the batches", maxPresent)
	errRange = spec.Invalid("", "a simulated time is beyond the limit of float64; choose another unit of time")
	errCount = spec.Invalid("", "a simulated count is beyond the limit of %d", maxCount)
)

// A queue is the discrete-event simulation of a server that takes its customers in order, one at
// a time or in groups. The clock restarts with each idle and each busy period, which keeps short
// times accurate in a long run.
type queue struct {
	*system
	probes *probes
	start  opening
	// idleShare sums the idle and the busy time.
	idleShare *ledger

	run     *run
	random  *rand.Rand
	arrival source
	coming  event
	phase   int

	now, nextEvent, nextEnd float64
	line                    line[ticket]
	served                  []ticket
	// present and waiting count by type, as does inPeriod those served in this busy period.
	present, waiting, inPeriod []int64

	arrived, arrivedAtStart, arrivedAtOpening, services, periods int64
	// elapsed is the time before the clock's last restart, and lastIdle the last idle period.
	elapsed, lastIdle float64

	inspector inspector
}

// A ticket is a customer in the system.
type ticket struct {
	customer
	// since is the time of arrival, and phase the one just before it.
	since float64
	phase int32
	first bool
}

func (q *queue) perform(r *run) {
	q.run, q.random, q.arrival = r, r.random(q.start.purpose()), q.source()
	q.present, q.waiting, q.inPeriod = make([]int64, q.types), make([]int64, q.types), make([]int64, q.types)
	q.nextEnd, q.inspector.next = math.Inf(1), math.Inf(1)
	if q.start.kind != every {
		r.inBatches(q.replicate)
		return
	}
	q.expect()
	r.inBatches(func(customers int64) {
		for goal := q.arrived + customers; (q.arrived < goal || q.elapsed+q.now == 0) && r.alive(); {
			q.step()
		}
		if r.batch == 0 {
			q.periods = 0
			q.hireInspector()
		}
	})
	r.checkPeriods(q.periods)
}

// replicate runs busy periods from the given start until enough customers were served.
func (q *queue) replicate(customers int64) {
	for goal := q.arrived + customers; q.arrived < goal && q.run.batch > 0 && q.run.alive(); {
		q.now, q.phase, q.arrivedAtOpening = 0, q.start.phase, q.arrived
		q.admit(q.arrival.open(q.random, q.start), true)
		q.begin()
		for q.expect(); len(q.served) > 0 && q.run.alive(); {
			q.step()
		}
	}
}

func (q *queue) expect() {
	q.coming = q.arrival.next(q.random)
	q.nextEvent = q.now + q.coming.gap
}

// step handles the next event. A service that ends as customers arrive ends first.
func (q *queue) step() {
	q.now = min(q.nextEnd, q.nextEvent)
	if !(q.now < math.Inf(1)) {
		q.run.err = errRange
		return
	}
	for q.inspector.next < q.now && q.run.alive() {
		q.inspect()
	}
	if q.nextEnd <= q.nextEvent {
		q.end()
		return
	}
	if q.coming.size > 0 {
		q.arrive()
	}
	q.phase = q.coming.phase
	q.expect()
}

func (q *queue) restartClock() {
	q.elapsed += q.now
	q.nextEvent -= q.now
	q.inspector.next -= q.now
	q.now = 0
}

func (q *queue) observe(v variable, x float64, kind, phase int32) {
	q.probes.observe(q.run.batch, v, x, int(kind), int(phase))
}

func (q *queue) inSystem() int { return q.line.length + len(q.served) }

func (q *queue) arrive() {
	if q.coming.size > maxPresent-q.inSystem() {
		q.run.err = errCrowd
		return
	}
	idle := len(q.served) == 0
	if idle {
		q.lastIdle, q.arrivedAtOpening = q.now, q.arrived
		q.observe(idlePeriod, q.now, every, every)
		q.restartClock()
	}
	q.observe(atBatchArrival, float64(q.inSystem()), every, int32(q.phase))
	for i := range q.coming.size {
		q.admit(q.arrival.member(q.random, i), i == 0)
	}
	if idle {
		q.begin()
	}
}

func (q *queue) admit(c customer, first bool) {
	q.observe(atArrival, float64(q.inSystem()), c.kind, int32(q.phase))
	q.line.push(ticket{customer: c, since: q.now, phase: int32(q.phase), first: first})
	q.present[c.kind]++
	q.waiting[c.kind]++
	q.arrived++
}

// begin starts a service.
func (q *queue) begin() {
	size := min(q.line.length, q.capacity())
	service := q.line.front().service
	if q.groups != nil {
		service = q.groups[size-1](q.random)
	}
	for range size {
		t := q.line.pop()
		waited := q.now - t.since
		q.served = append(q.served, t)
		q.waiting[t.kind]--
		q.observe(wait, waited, t.kind, t.phase)
		q.observe(sojourn, waited+service, t.kind, t.phase)
		if t.first {
			q.observe(batchWait, waited, t.kind, t.phase)
		}
	}
	q.nextEnd, q.arrivedAtStart = q.now+service, q.arrived
}

// end finishes a service. The members of a group leave one by one.
func (q *queue) end() {
	q.observe(perService, float64(q.arrived-q.arrivedAtStart), q.served[0].kind, every)
	left := q.inSystem()
	for _, t := range q.served {
		left--
		q.present[t.kind]--
		q.inPeriod[t.kind]++
		if t.follower == every {
			t.follower = int32(q.phase)
		}
		q.observe(atDeparture, float64(left), t.kind, t.follower)
	}
	q.served = q.served[:0]
	q.services++
	q.releaseVisitors()
	if left > 0 {
		q.begin()
		return
	}
	q.observe(periodLength, q.now, every, every)
	q.observe(cycleLength, q.lastIdle+q.now, every, every)
	q.probes.count(q.run.batch, periodServed, q.arrived-q.arrivedAtOpening, q.inPeriod, every)
	if q.start.kind == every {
		share := q.idleShare.rows[q.run.batch]
		share[0], share[1] = share[0]+q.lastIdle, share[1]+q.now
	}
	clear(q.inPeriod)
	q.nextEnd = math.Inf(1)
	q.periods++
	q.restartClock()
}
