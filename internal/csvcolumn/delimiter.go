package csvcolumn

import (
	"regexp"
	"slices"
	"strings"

	"github.com/qmoments/qmoments/internal/text"
)

var (
	declared  = regexp.MustCompile(`^"?sep=([,;|\t])"?\n`)
	quoted    = regexp.MustCompile(`"[^"\n]*"`)
	oneNumber = regexp.MustCompile(`^[-+]?[\d. '’]*,?[\d,.]*(?:[eE][-+]?\d+)?$`)
)

// findDelimiter takes the first of tab, semicolon, bar, comma and space that most rows of data have.
func findDelimiter(head string, o Options) (rune, error) {
	if match := declared.FindStringSubmatch(head); match != nil {
		return rune(match[1][0]), nil
	}
	var data, above []string
	for line := range strings.Lines(head) {
		line = strings.Trim(text.Spaces(legacy(line)), " \n")
		if hasNumber(line) {
			data = append(data, quoted.ReplaceAllString(line, `""`))
		} else if len(data) == 0 && strings.Trim(line, ",;\t") != "" {
			above = append(above, line)
		}
	}
	if len(data) == 0 {
		data = above
	}
	common := func(delimiter rune) bool {
		return 2*count(data, func(line string) bool { return strings.ContainsRune(line, delimiter) }) > len(data)
	}
	for _, delimiter := range "\t;|" {
		if common(delimiter) {
			return delimiter, nil
		}
	}
	// A few bad cells must not change the layout: they are to be reported with their rows.
	single := 2*count(data, func(line string) bool { return oneNumber.MatchString(line) && isNumeric(line) }) > len(data)
	switch {
	case single && (common(',') || common(spaces)):
		return oneColumnOrTwo(data, above, o)
	case single:
		return none, nil
	case common(',') && (o.Decimal != ',' || !common(spaces)):
		return ',', nil
	case common(spaces) && !o.names(above):
		return spaces, nil
	}
	return none, nil
}

// oneColumnOrTwo settles rows such as "3,5" and "1 250".
func oneColumnOrTwo(data, above []string, o Options) (rune, error) {
	delimiter, example := ',', slices.IndexFunc(data, func(line string) bool { return strings.Contains(line, ",") })
	if example < 0 {
		delimiter, example = spaces, slices.IndexFunc(data, func(line string) bool { return strings.Contains(line, " ") })
	}
	split := func(line string) bool { return strings.ContainsRune(line, delimiter) }
	headings := len(above) > 0 && split(quoted.ReplaceAllString(above[len(above)-1], `""`))
	index, numbered := o.index()
	switch {
	case o.Decimal == ',' || o.names(above):
		return none, nil
	case index > 0 || !numbered && headings:
		return delimiter, nil
	case !headings && (count(data, split) < len(data) || len(above) > 0 && (o.Column == "" || !numbered)):
		return none, nil
	case o.Decimal == '.' || headings && o.Column != "" && count(data, split) == len(data):
		return delimiter, nil
	}
	return 0, errorAt(0, "%s may be one number, with a decimal comma or a separator of thousands, or two columns; add \"decimal: comma\" for one number, or \"decimal: point\" and \"column: 1\" for two columns", text.Quote(data[example]))
}

// hasNumber reports whether some part of the line is a number, and the line is no prose.
func hasNumber(line string) bool {
	parts := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(",;|\t\"", r) })
	if len(parts) == 1 {
		parts = strings.Fields(parts[0])
		if len(parts) > 1 && count(parts, isNumeric) < (len(parts)+1)/2 {
			return false
		}
	}
	return slices.ContainsFunc(parts, isNumeric) && !strings.HasPrefix(line, "# ")
}
