package cli

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/qmoments/qmoments/internal/cli/exit"
	"github.com/qmoments/qmoments/internal/cli/sweep"
)

// tally counts the rows of a sweep.
type tally struct {
	rows     int
	statuses map[sweep.Status]int
	missing  bool // some value that exists has no digit
}

func (t *tally) add(row sweep.Row) {
	t.rows++
	t.statuses[row.Status]++
	t.missing = t.missing || row.Status == sweep.Short && anyMissing(row.Values)
}

// warnings tell how many of the wanted rows are marked or absent.
func (t *tally) warnings(wanted int) []string {
	var marked, warnings []string
	for _, status := range []sweep.Status{sweep.Unstable, sweep.Invalid, sweep.Short, sweep.Failed} {
		if count := t.statuses[status]; count > 0 {
			marked = append(marked, fmt.Sprintf("%d %s", count, status))
		}
	}
	if len(marked) > 0 {
		warnings = append(warnings, fmt.Sprintf("marked among the %d rows: %s", t.rows, strings.Join(marked, ", ")))
	}
	if t.rows < wanted {
		warnings = append(warnings, fmt.Sprintf("the sweep ended after %d of %d rows", t.rows, wanted))
	}
	return warnings
}

// span is the part of a sweep to run, and on how many cores.
type span struct{ start, end, jobs int }

// streamSweep writes rows as they come, and hands each to keep. However it ends, the output is a whole
// table or document.
func (a *app) streamSweep(ctx context.Context, plan *sweep.Plan, part span, keep func(sweep.Row)) (tally, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	wanted, count := part.end-part.start, tally{statuses: map[sweep.Status]int{}}
	screen := sweepScreen{app: a, total: wanted}
	format := a.sweepFormat(&screen.pending, plan)
	ticker := time.NewTicker(refresh)
	defer ticker.Stop()
	err := format.begin()
	for rows := plan.Rows(ctx, part.start, part.end, part.jobs); rows != nil; {
		select {
		case row, open := <-rows:
			if !open {
				rows = nil
			} else if err == nil {
				count.add(row)
				keep(row)
				err = cmp.Or(format.row(row), screen.flushIfFull())
			}
		case <-ticker.C:
			err = cmp.Or(err, screen.flush())
			screen.showProgress(count.rows)
		}
		if err != nil {
			cancel()
		}
	}
	warnings := append(a.caveats(), count.warnings(wanted)...)
	if err = cmp.Or(err, format.end(count.rows == wanted, warnings), screen.flush()); err != nil {
		return count, err
	}
	a.warn(warnings...)
	if count.rows < wanted {
		return count, exit.Stopped(ctx)
	}
	return count, nil
}

// sweepScreen keeps a progress bar below the rows, which may go to the same terminal.
type sweepScreen struct {
	*app
	total   int
	pending bytes.Buffer // whole rows only
	bar     *progressbar.ProgressBar
}

func (s *sweepScreen) flushIfFull() error {
	const full = 1 << 16
	if s.pending.Len() < full {
		return nil
	}
	return s.flush()
}

func (s *sweepScreen) flush() error {
	if s.bar != nil {
		_ = s.bar.Clear() // Progress is a courtesy; a terminal that fails must not end the sweep.
	}
	_, err := s.pending.WriteTo(s.Out)
	return err
}

func (s *sweepScreen) showProgress(done int) {
	if !s.Terminal {
		return
	}
	if s.bar == nil {
		s.bar = newBar(s.Err, s.total)
	}
	_ = s.bar.Set(done) // As in flush.
}

func newBar(terminal io.Writer, total int) *progressbar.ProgressBar {
	return progressbar.NewOptions(total, progressbar.OptionSetWriter(terminal), progressbar.OptionSetWidth(30),
		progressbar.OptionShowCount(), progressbar.OptionClearOnFinish())
}
