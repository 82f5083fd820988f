package simulate

import "math/rand/v2"

// An inspector looks at the queue at the moments of a Poisson process of its own, and so sees what
// holds at an arbitrary time.
type inspector struct {
	random        *rand.Rand
	next, meanGap float64
	visitors      line[visitor]
}

// A visitor measures the virtual wait: it joins the line, takes no room in it, and is released at
// the end of the service after which a customer in its place would have been taken.
type visitor struct {
	since   float64
	service int64
	phase   int
}

// hireInspector starts the inspections after the warm-up, about one for each customer, if any
// variable needs them.
func (q *queue) hireInspector() {
	if len(q.probes[workload])+len(q.probes[present])+len(q.probes[waiting])+len(q.probes[groupSize]) == 0 {
		return
	}
	i := &q.inspector
	i.random, i.meanGap = q.run.random(forInspections), (q.elapsed+q.now)/float64(q.arrived)
	i.next = q.now + i.meanGap*i.random.ExpFloat64()
}

func (q *queue) inspect() {
	i := &q.inspector
	q.probes.count(q.run.batch, present, int64(q.inSystem()), q.present, q.phase)
	q.probes.count(q.run.batch, waiting, int64(q.line.length), q.waiting, q.phase)
	switch {
	case len(q.served) == 0:
		q.observe(workload, 0, every, int32(q.phase))
	case i.visitors.length == maxPresent:
		q.run.err = errCrowd
	default:
		q.observe(groupSize, float64(len(q.served)), every, every)
		if len(q.probes[workload]) > 0 {
			i.visitors.push(visitor{since: i.next, service: q.services + 1 + int64(q.line.length/q.capacity()), phase: q.phase})
		}
	}
	i.next += i.meanGap * i.random.ExpFloat64()
}

func (q *queue) releaseVisitors() {
	for visitors := &q.inspector.visitors; visitors.length > 0 && visitors.front().service <= q.services; {
		v := visitors.pop()
		q.observe(workload, q.now-v.since, every, int32(v.phase))
	}
}
