// Package exit tells the command's exit status from an error.
package exit

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/qmoments/qmoments/contour"
	"github.com/qmoments/qmoments/internal/formula"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// The exit statuses. The last two are those of timeout(1) and of shells.
const (
	Done        = 0
	Fault       = 1
	BadInput    = 2
	Unstable    = 3
	Short       = 4
	Timeout     = 124
	Interrupted = 130
)

// ErrShort ends a command that has printed its values and has warned of their missing digits.
var ErrShort = errors.New("fewer digits than were asked for")

// TimeoutError is the time after which --timeout ended a command.
type TimeoutError time.Duration

func (e TimeoutError) Error() string {
	return fmt.Sprintf("stopped by --timeout after %v; allow more time, or ask for fewer digits or values", time.Duration(e))
}

// Stopped tells why ctx has ended.
func Stopped(ctx context.Context) error {
	if cause := context.Cause(ctx); holds[TimeoutError](cause) {
		return cause
	}
	return ctx.Err()
}

// Of returns the exit status for an error, and what there is to say about it.
func Of(err error) (status int, message string) {
	switch {
	case err == nil:
		return Done, ""
	case errors.Is(err, ErrShort):
		return Short, ""
	case holds[TimeoutError](err), errors.Is(err, context.DeadlineExceeded):
		return Timeout, err.Error()
	case errors.Is(err, context.Canceled):
		return Interrupted, "interrupted"
	case holds[*models.UnstableError](err):
		return Unstable, err.Error()
	case holds[*spec.Error](err), holds[*formula.Error](err), isBadSearch(err):
		return BadInput, err.Error()
	case errors.Is(err, num.ErrPrecision):
		return Short, "no digit is known: " + err.Error()
	default:
		return Fault, err.Error()
	}
}

// isBadSearch tells a search for zeros that cannot succeed at any precision.
func isBadSearch(err error) bool {
	return errors.Is(err, contour.ErrRegion) || errors.Is(err, contour.ErrBoundary) ||
		errors.Is(err, contour.ErrNotAnalytic) || errors.Is(err, contour.ErrLimit)
}

func holds[E error](err error) bool {
	_, found := errors.AsType[E](err)
	return found
}

// Guard turns a panic in work into an error of one line, whose status is [Fault].
func Guard[T any](work func() (T, error)) (result T, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			line, _, _ := strings.Cut(fmt.Sprint(fault), "\n")
			err = fmt.Errorf("internal fault: %s; please report it, with the command and the model", line)
		}
	}()
	return work()
}
