package csvcolumn

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qmoments/qmoments/internal/suggest"
	"github.com/qmoments/qmoments/internal/text"
)

// none is the delimiter of a file of one column; no text has it.
const none = '\x1f'

// layout says where the numbers are.
type layout struct {
	delimiter rune
	column    int // from 0
	start     int // the number of the first row of data
	width     int // the most cells that a row of data may have
	headed    bool
	notes     []string
}

// findLayout works on the head of a file.
func findLayout(head string, o Options) (layout, error) {
	delimiter, err := findDelimiter(head, o)
	if err != nil {
		return layout{}, err
	}
	all, err := firstRows(head, delimiter)
	if err != nil {
		return layout{}, err
	}
	if len(all) == 0 {
		return layout{}, errorAt(0, "the file is empty; it needs a column of measured times")
	}
	l := layout{delimiter: delimiter}
	var first int
	if index, numbered := o.index(); numbered {
		first, err = l.byIndex(all, index, o.Column == "")
	} else {
		first, err = l.byName(all, o.Column)
	}
	if err != nil {
		return l, err
	}
	if first == len(all) {
		return l, errorAt(all[first-1].number, "no numbers follow this row; the file needs at least one measured time")
	}
	l.start, l.width = all[first].number, len(all[first].cells)
	if l.headed {
		l.width = len(all[first-1].cells)
	}
	return l, nil
}

func count[T any](all []T, is func(T) bool) (n int) {
	for _, x := range all {
		if is(x) {
			n++
		}
	}
	return n
}

func sameHeading(heading, name string) bool {
	return suggest.Fold(strings.Trim(heading, `# "'`)) == suggest.Fold(strings.Trim(name, `# "'`))
}

// names reports whether one of the lines is the name of the column, as a whole.
func (o Options) names(lines []string) bool {
	return o.Column != "" && slices.ContainsFunc(lines, func(line string) bool { return sameHeading(line, o.Column) })
}

// index returns the column from 0, if it is not given by name.
func (o Options) index() (int, bool) {
	if o.Column == "" {
		return 0, true
	}
	if n, err := strconv.Atoi(o.Column); err == nil && n > 0 {
		return n - 1, true
	}
	return 0, false
}

// byName finds the last row with the name among those above the numbers, and returns the next.
func (l *layout) byName(all []row, name string) (first int, err error) {
	is := func(heading string) bool { return sameHeading(heading, name) }
	for i, r := range all {
		if l.delimiter == spaces && r.cells[0] == "#" {
			all[i].cells, r.cells = r.cells[1:], r.cells[1:]
		}
		column := slices.Index(r.cells, name)
		if matches := count(r.cells, is); matches > 1 && count(r.cells, func(c string) bool { return c == name }) != 1 {
			return 0, errorAt(r.number, "%d columns are headed %s; give the number of the one that you mean", matches, text.Quote(name))
		} else if column < 0 {
			column = slices.IndexFunc(r.cells, is)
		}
		if column >= 0 {
			l.column, l.headed, first = column, true, i+1
		} else if l.headed && isNumeric(r.at(l.column)) {
			break
		}
	}
	if l.headed {
		return first, nil
	}
	if header := headerRow(all); header != nil {
		return 0, errorAt(header.number, "no column is headed %s; %s", text.Quote(name), suggest.Hint(name, header.shortened()))
	}
	return 0, errorAt(0, "no column is headed %s, since the file has no header; give the column's number, from 1", text.Quote(name))
}

// headerRow returns the row above the first one that is as wide as the data and has a number, or nil.
func headerRow(all []row) *row {
	if i := firstData(all); i > 0 {
		return &all[i-1]
	}
	return nil
}

// firstData skips the title and the header: rows without a number, and rows with some that stand
// right above a row of several headings.
func firstData(all []row) int {
	first := 0
	for i, r := range all[:min(len(all), titleRows)] {
		numbers := slices.ContainsFunc(r.cells, isNumeric) && !r.isComment()
		if !numbers && (i == first || len(r.cells) > 1 && len(r.cells) > len(all[first].cells)) {
			first = i + 1
		}
	}
	for first < len(all) && !slices.ContainsFunc(all[first].cells, isNumeric) {
		first++
	}
	return first
}

// isBadData reports whether the last of the rows above the data belongs to it, with a bad cell.
func isBadData(above []row, data row, column int) bool {
	last := above[len(above)-1]
	if spoiled := isSpoiled(last.at(column)); spoiled || len(above) == 1 {
		return spoiled
	}
	for i, c := range last.cells {
		if startsWithDigit(c) && startsWithDigit(data.at(i)) && len(last.cells) > 1 && len(c) == len(data.at(i)) {
			return true // such as a date
		}
	}
	return last.at(column) == "" && above[len(above)-2].at(column) != "" && !last.isComment()
}

func startsWithDigit(s string) bool { return s != "" && '0' <= s[0] && s[0] <= '9' }

func (r row) shortened() []string {
	cells := make([]string, len(r.cells))
	for i, c := range r.cells {
		cells[i] = text.Shorten(c)
	}
	return cells
}

// byIndex returns the first row of data. Without a column, that row must have only one cell.
func (l *layout) byIndex(all []row, index int, unnamed bool) (first int, err error) {
	first, l.column = firstData(all), index
	if first == len(all) {
		return 0, errorAt(all[len(all)-1].number, "there is no number down to this row, such as %s; the file needs a column of plain numbers, without units", text.Quote(all[len(all)-1].at(index)))
	}
	data := all[first]
	if unnamed {
		if l.column = len(data.cells) - 1; count(data.cells, func(c string) bool { return c != "" }) > 1 || first > 0 && l.column == 0 && len(all[first-1].cells) > 1 && l.delimiter != none {
			return 0, errorAt(data.number, "the file has several columns; say which with \"column\", by its heading or its number from 1")
		}
	}
	for first > 0 && isBadData(all[:first], data, l.column) {
		first--
	}
	l.headed = first > 0 && len(all[first-1].cells) >= len(data.cells)
	if l.column >= len(data.cells) && (!l.headed || l.column >= len(all[first-1].cells)) {
		return 0, errorAt(data.number, "there is no column %d: the row has %d; columns count from 1", l.column+1, len(data.cells))
	}
	l.notes = skippedNotes(slices.DeleteFunc(slices.Clone(all[:first]), row.isComment), l.column, all[first].number)
	return first, nil
}

// skippedNotes tells of rows of text above the data, since a mistyped first value looks the same.
func skippedNotes(skipped []row, column, start int) []string {
	const remedy = "if that is right, give the heading as \"column\" to drop this note"
	switch len(skipped) {
	case 0:
		return nil
	case 1:
		return []string{fmt.Sprintf("row %d: %s was taken for a heading, not a value; %s", skipped[0].number, text.Quote(cmp.Or(skipped[0].at(column), skipped[0].cells[0])), remedy)}
	}
	return []string{fmt.Sprintf("the rows above row %d were taken for a title and a header; %s", start, remedy)}
}
