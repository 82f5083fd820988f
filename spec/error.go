package spec

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Error is a refusal of bad input, or of input past a limit.
type Error struct {
	File         string // "" for a model built in code
	Line, Column int    // from 1; 0 where unknown
	Key          string // a path such as "service[1][2].mean", with indices from 1, or ""
	Message      string // the cause and the way out
}

// Error returns "FILE:LINE:COLUMN: key: message", without the parts that are unknown.
func (e *Error) Error() string {
	place := e.File
	if e.Line > 0 {
		place += ":" + strconv.Itoa(e.Line)
		if e.Column > 0 {
			place += ":" + strconv.Itoa(e.Column)
		}
	}
	var parts []string
	for _, part := range []string{place, e.Key, e.Message} {
		if part != "" {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, ": ")
}

// Invalid returns an *Error about the value at the path key. Constructors use it, since they know
// no file; Node.Locate adds the place.
func Invalid(key, format string, args ...any) error {
	return &Error{Key: key, Message: fmt.Sprintf(format, args...)}
}

// Under puts key before the path of an error made by Invalid. It returns any other error, one
// that has its place already, and nil, as they are.
func Under(key string, err error) error {
	var e *Error
	if !errors.As(err, &e) || e.File != "" {
		return err
	}
	return &Error{Key: joinPath(key, e.Key), Message: e.Message}
}

func joinPath(outer, inner string) string {
	if outer == "" || inner == "" || inner[0] == '[' {
		return outer + inner
	}
	return outer + "." + inner
}
