package sweep

import (
	"context"
	"sync/atomic"
)

// Rows solves the rows from start up to end, jobs at a time, and delivers them in order. It closes the
// channel after the last row, or, if ctx ends, at once after the rows that are finished by then. The
// caller reads until it is closed. The work keeps a bounded distance ahead of the caller, so memory
// does not grow with the grid.
func (p *Plan) Rows(ctx context.Context, start, end, jobs int) <-chan Row {
	const aheadPerJob = 16
	// Row i waits in slot i mod len(slots). A permit to begin a row is a promise that its slot is free.
	slots, permits := make([]chan Row, aheadPerJob*jobs), make(chan struct{}, aheadPerJob*jobs)
	for i := range slots {
		slots[i] = make(chan Row, 1)
		permits <- struct{}{}
	}
	var begun atomic.Int64
	for range jobs {
		go func() {
			for range permits {
				index := start + int(begun.Add(1)) - 1
				if index >= end || ctx.Err() != nil {
					return
				}
				if row := p.solve(ctx, index); ctx.Err() == nil {
					slots[index%len(slots)] <- row
				}
			}
		}()
	}
	rows := make(chan Row)
	go func() {
		defer close(rows)
		defer close(permits)
		for index := start; index < end; index++ {
			row, ok := receive(ctx, slots[index%len(slots)])
			if !ok {
				return
			}
			permits <- struct{}{}
			rows <- row
		}
	}()
	return rows
}

// receive waits for a row until ctx ends. A row that is there already is never dropped.
func receive(ctx context.Context, slot <-chan Row) (Row, bool) {
	select {
	case row := <-slot:
		return row, true
	case <-ctx.Done():
		if len(slot) > 0 {
			return <-slot, true
		}
		return Row{}, false
	}
}
