package cli

import (
	"context"
	"fmt"
	"io"
	"strings"
	"sync/atomic"
	"time"

	"github.com/qmoments/qmoments/internal/cli/exit"
	"github.com/qmoments/qmoments/num"
)

// refresh is the time between updates of progress; quicker work shows none.
const refresh = 250 * time.Millisecond

// await runs work in the background, so that the command can show progress, and can stop at once
// even while the work is busy in a kernel or waits for input. work must write to no stream.
func await[T any](ctx context.Context, a *app, work func() (T, error)) (T, error) {
	type outcome struct {
		result T
		err    error
	}
	done := make(chan outcome, 1)
	go func() {
		result, err := exit.Guard(work)
		done <- outcome{result, err}
	}()
	ticker := time.NewTicker(refresh)
	defer ticker.Stop()
	defer a.progress.clear(a.Err)
	for start := time.Now(); ctx.Err() == nil; {
		select {
		case o := <-done:
			if o.err == nil || ctx.Err() == nil {
				return o.result, o.err
			}
		case <-ticker.C:
			if a.Terminal {
				a.progress.show(a.Err, time.Since(start))
			}
		case <-ctx.Done():
		}
	}
	var none T
	return none, exit.Stopped(ctx)
}

// progress is a line on the terminal that says what a long computation is doing.
type progress struct {
	activity atomic.Pointer[string]
	width    int // of the line now shown
}

func (p *progress) announce(activity string) { p.activity.Store(&activity) }

// run announces a run of the checking loop.
func (p *progress) run(precision num.Precision, open int) {
	p.announce(fmt.Sprintf("computing at %d bits, %d to confirm", precision.Bits(), open))
}

func (p *progress) show(terminal io.Writer, elapsed time.Duration) {
	if activity := p.activity.Load(); activity != nil {
		line := fmt.Sprintf("%s (%.0f s)", *activity, elapsed.Seconds())
		p.width = max(p.width, len(line))
		fmt.Fprintf(terminal, "\r%-*s", p.width, line)
	}
}

func (p *progress) clear(terminal io.Writer) {
	if p.width > 0 {
		fmt.Fprintf(terminal, "\r%s\r", strings.Repeat(" ", p.width))
	}
	p.width = 0
	p.activity.Store(nil)
}
