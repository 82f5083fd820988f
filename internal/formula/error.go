package formula

import (
	"fmt"
	"strings"
	"unicode"
)

// An Error is a fault at a place in a formula.
type Error struct {
	// Text is the formula.
	Text string
	// Offset is the place, in bytes from the start of Text.
	Offset int
	// Message says what is wrong, in one line.
	Message string

	cause error
}

func (at place) errorf(format string, args ...any) *Error {
	return &Error{Text: at.text, Offset: at.offset, Message: fmt.Sprintf(format, args...)}
}

// singular reports a point at which the formula has no Taylor series.
func (at place) singular(cause error, why string) *Error {
	err := at.errorf("%v: %s", cause, why)
	err.cause = cause
	return err
}

// Error returns the message, the formula, and a caret under the place.
func (e *Error) Error() string {
	const reach, ellipsis = 60, "..."
	before, after := printable(e.Text[:e.Offset]), printable(e.Text[e.Offset:])
	if len(before) > reach {
		before = append([]rune(ellipsis), before[len(before)-reach:]...)
	}
	if len(after) > reach {
		after = append(after[:reach], []rune(ellipsis)...)
	}
	return fmt.Sprintf("%s\n  %s%s\n  %s^", e.Message, string(before), string(after), strings.Repeat(" ", len(before)))
}

// Unwrap returns the error of package series that a singularity stands for, or nil.
func (e *Error) Unwrap() error { return e.cause }

func printable(text string) []rune {
	runes := []rune(text)
	for i, r := range runes {
		if unicode.IsSpace(r) {
			runes[i] = ' '
		} else if !unicode.IsGraphic(r) {
			runes[i] = '?'
		}
	}
	return runes
}
