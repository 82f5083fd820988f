package csvcolumn

import "github.com/qmoments/qmoments/internal/text"

// marks gathers what the cells of a column say about its decimal mark.
type marks struct {
	declared     byte
	point, comma evidence
	whole        bool // some cell has no mark
}

// evidence holds the first cells in which a mark is surely the decimal one, and in which it may
// separate thousands.
type evidence struct {
	sure, doubtful example
	grouped        bool // the other mark was seen separating thousands
}

type example struct {
	row  int
	text string
}

func (e example) found() bool { return e.row > 0 }

func (m *marks) of(mark byte) (own, other *evidence) {
	if mark == ',' {
		return &m.comma, &m.point
	}
	return &m.point, &m.comma
}

func (m *marks) note(c cell, row int, source string) {
	if c.mark == 0 {
		m.whole = true
		return
	}
	e, _ := m.of(c.mark)
	first := &e.sure
	if c.doubtful {
		first = &e.doubtful
	}
	if !first.found() {
		*first = example{row, text.Quote(source)}
	}
	e.grouped = e.grouped || c.grouped
}

// decide returns the decimal mark; the other one separates thousands.
func (m *marks) decide(delimiter rune) (byte, error) {
	mark := m.declared
	if mark == 0 {
		if mark = '.'; m.comma.sure.found() && (!m.point.sure.found() || m.comma.sure.row < m.point.sure.row) {
			mark = ','
		}
	}
	own, other := m.of(mark)
	switch {
	case other.sure.found() && m.declared != 0:
		return 0, errorAt(other.sure.row, "the cell %s does not have the decimal mark that the key \"decimal\" gives; correct one of them", other.sure.text)
	case other.sure.found():
		return 0, errorAt(other.sure.row, "decimal points and decimal commas are mixed: %s here, and %s in row %d; use one of them", other.sure.text, own.sure.text, own.sure.row)
	case m.declared != 0:
	case other.doubtful.found() && !own.grouped:
		return 0, other.doubtful.ambiguous()
	case delimiter == ';' && !own.sure.found() && own.doubtful.found() && m.whole:
		return 0, own.doubtful.ambiguous()
	}
	return mark, nil
}

func (e example) ambiguous() error {
	return errorAt(e.row, "the cell %s is ambiguous: its mark may be a decimal one or separate thousands; add \"decimal: comma\" or \"decimal: point\"", e.text)
}
