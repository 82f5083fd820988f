package csvcolumn

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/qmoments/qmoments/internal/sample"
	"github.com/qmoments/qmoments/internal/text"
)

// cell is a number as a spreadsheet writes it.
type cell struct {
	value sample.Decimal
	long  string // the number in full, if it has more digits than value holds

	mark     byte // the decimal mark that the cell has or that its separators imply, or 0
	doubtful bool // the mark could also separate thousands, as in 1,234
	grouped  bool // it surely has separators of thousands
}

var (
	errNotANumber = errors.New("is not a number")
	errNegative   = errors.New("is negative, and a time cannot be")
	errRange      = fmt.Errorf("is beyond the limit of 1e-%[1]d to 1e%[1]d", sample.Exponent)

	// thousands matches digits in groups of three, with an optional fraction.
	thousands = regexp.MustCompile(`^[1-9]\d{0,2}(?:(?:,\d{3})+(?:\.\d*)?|(?:\.\d{3})+(?:,\d*)?|(?:[ '’]\d{3})+(?:[.,]\d*)?)$`)
)

func parseCell(s string) (cell, error) {
	s = text.Plain(s)
	unsigned := strings.TrimPrefix(strings.TrimPrefix(s, "-"), "+")
	c, err := parseUngrouped(unsigned)
	if errors.Is(err, errNotANumber) && thousands.MatchString(unsigned) {
		separator, _ := utf8.DecodeRuneInString(strings.TrimLeft(unsigned, "0123456789"))
		c, err = parseUngrouped(strings.ReplaceAll(unsigned, string(separator), ""))
		c.doubtful, c.grouped = false, true
		if other := strings.IndexRune(".,", separator); other >= 0 {
			c.mark = ",."[other]
		}
	}
	if err == nil && strings.HasPrefix(s, "-") && c.value.Mantissa != 0 {
		err = errNegative
	}
	return c, err
}

// parseUngrouped reads digits with at most one mark, and an optional exponent.
func parseUngrouped(s string) (c cell, err error) {
	digits, exponent := s, 0
	if i := strings.IndexAny(s, "eE"); i >= 0 {
		digits = s[:i]
		if exponent, err = strconv.Atoi(s[i+1:]); err != nil && !errors.Is(err, strconv.ErrRange) {
			return c, errNotANumber
		}
		exponent = max(-1e9, min(exponent, 1e9))
	}
	whole, fraction := digits, ""
	if i := strings.IndexAny(digits, ".,"); i >= 0 {
		whole, fraction, c.mark = digits[:i], digits[i+1:], digits[i]
		c.doubtful = len(fraction) == 3 && 1 <= len(whole) && len(whole) <= 3 && whole[0] != '0' && digits == s
	}
	all := whole + fraction
	if all == "" || strings.ContainsFunc(all, func(r rune) bool { return r < '0' || r > '9' }) {
		return c, errNotANumber
	}
	significant := strings.TrimRight(all, "0")
	exponent += len(whole) - len(significant)
	significant = strings.TrimLeft(significant, "0")
	switch size := exponent + len(significant); {
	case significant == "":
		return c, nil
	case size > sample.Exponent || size <= -sample.Exponent || len(significant) > 1000:
		return c, errRange
	case len(significant) > sample.Digits:
		c.long, significant = significant+"e"+strconv.Itoa(exponent), "1"
	}
	c.value.Exponent = int16(exponent)
	c.value.Mantissa, err = strconv.ParseUint(significant, 10, 64)
	return c, err
}

// isNumeric reports whether s is a number, even one that is no valid time.
func isNumeric(s string) bool {
	_, err := parseCell(s)
	return !errors.Is(err, errNotANumber)
}

var spoiled = regexp.MustCompile(`(?i)^(?:[-+<>~]?[.,]?\d\S*(?: \S{1,3})?|\pL+\.? \d+[.,]\d+|n/?a|nan|null|none|-?inf|-+|\?+|#\S+[!?]|#n/a)$`)

// isSpoiled reports whether s is rather a bad or missing number than a heading.
func isSpoiled(s string) bool { return spoiled.MatchString(text.Plain(s)) }
