package spec

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/qmoments/qmoments/internal/modelfile"
	"github.com/qmoments/qmoments/internal/text"
)

// Errorf returns an *Error at the place and with the path of n.
func (n Node) Errorf(format string, args ...any) error {
	return n.errorAt(n.place, fmt.Sprintf(format, args...))
}

// Locate gives an error made by [Invalid] its file, line and column; its path starts at n. If the
// file lacks the end of that path, the place is that of the part that it has. Locate returns any
// other error, one that has its place already, and nil, as they are.
func (n Node) Locate(err error) error {
	var e *Error
	if !errors.As(err, &e) || e.File != "" || e.Line > 0 || n.binding == nil {
		return err
	}
	at := n.follow(e.Key).place
	message := e.Message
	if !strings.Contains(message, "decimal comma") {
		message += commaHint(at)
	}
	return &Error{n.name, at.Line, at.Column, joinPath(n.path.String(), e.Key), message}
}

// follow walks a path such as "service[1][2].mean" as far as the file has it.
func (n Node) follow(path string) Node {
	for part := range strings.SplitSeq(strings.ReplaceAll(path, "[", ".["), ".") {
		if index, isIndex := strings.CutPrefix(part, "["); isIndex {
			i, _ := strconv.Atoi(strings.TrimSuffix(index, "]")) // 0, which no list has, if malformed
			n = n.index(i)
		} else if part != "" {
			n = n.Get(part)
		}
	}
	return n
}

// index returns item i, from 1, and n itself where one value stands for a whole list.
func (n Node) index(i int) Node {
	if n.value == nil || n.IsMap() {
		return n
	}
	items := n.value.Rows()
	if len(items) == 1 && n.value.Text != "" {
		items = items[0].Items
	}
	if i < 1 || i > len(items) {
		return Node{binding: n.binding, place: n.place}
	}
	return n.item(i-1, items[i-1])
}

func (n Node) errorAt(at *modelfile.Value, message string) error {
	e := &Error{Key: n.path.String(), Message: message}
	if n.binding != nil {
		e.File, e.Line, e.Column = n.name, at.Line, at.Column
	}
	return e
}

// wrap gives a fault that the file's reader found the file's name and the path of n.
func (n Node) wrap(err error) error {
	var e *modelfile.Error
	if !errors.As(err, &e) {
		return n.Errorf("%v", err)
	}
	return &Error{n.name, e.Line, e.Column, n.path.String(), e.Message}
}

// mismatch refuses a node that does not hold what is wanted.
func (n Node) mismatch(want string) error {
	switch {
	case n.value == nil:
		return n.Errorf("key required; add it, with %s", want)
	case n.value.Kind == modelfile.Null:
		return n.Errorf("the value is missing; write %s", want)
	case n.value.Kind == modelfile.Scalar:
		return n.Errorf("want %s, but this is %s", want, text.Quote(n.value.Text))
	}
	return n.Errorf("want %s, but this is %s", want, n.value.Describe())
}

func commaHint(v *modelfile.Value) string {
	if v.MayHaveDecimalCommas() {
		return " (if the list has decimal commas, write points instead)"
	}
	return ""
}
