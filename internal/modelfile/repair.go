package modelfile

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/qmoments/qmoments/internal/text"
)

// The rewritings of this file keep every value on its line and, where they can, in its column.

var (
	arrayCall     = regexp.MustCompile(`([:-]\s+(?:&\S+\s+)?)((?:np\.|numpy\.)?(?:array|matrix)\()(\[[^:{}#"']*?\])((?:,\s*dtype=[\w.]+)?\))`)
	adjacentRows  = regexp.MustCompile(`\](\s*)\[`)
	statementEnd  = regexp.MustCompile(`(?m)\];[ \t]*$`)
	comment       = regexp.MustCompile(`(?m)^([^\n"'#]*)[ \t]#.*$`)
	foreignLine   = regexp.MustCompile("(?m)^(?:```|[ \\t]*//).*$")
	blankLine     = regexp.MustCompile(`(?m)^[ \t]+$`)
	surrogatePair = regexp.MustCompile(`\\\\|\\u[dD][89abAB][[:xdigit:]]{2}\\u[dD][c-fC-F][[:xdigit:]]{2}`)
)

// prepare rewrites what YAML would accept with another meaning: typographic spaces and numpy's
// array(...). The letters of a guessed code page stay as they are, for the builder to refuse.
func prepare(source string, guessed bool) string {
	if !guessed {
		source = text.Spaces(source)
	}
	if !strings.Contains(source, "([") {
		return source
	}
	return arrayCall.ReplaceAllStringFunc(source, func(call string) string {
		part := arrayCall.FindStringSubmatch(call)
		return part[1] + blank(part[2]) + part[3] + blank(part[4])
	})
}

// repair rewrites what YAML refuses although its meaning is plain: numpy's rows without commas
// between them, MATLAB's closing semicolon, comments between its rows, tabs on lines without
// content, Markdown's fences, and JSON's // comments and surrogate pairs.
func repair(source string) string {
	if json.Valid([]byte(source)) {
		return surrogatePair.ReplaceAllStringFunc(strings.TrimRight(strings.ReplaceAll(source, "\t", " "), " \n"), joinSurrogates)
	}
	source = foreignLine.ReplaceAllString(source, "")
	source = comment.ReplaceAllString(source, "$1")
	source = adjacentRows.ReplaceAllStringFunc(source, func(gap string) string {
		return "]," + strings.TrimPrefix(gap[1:], " ")
	})
	return blankLine.ReplaceAllString(statementEnd.ReplaceAllString(source, "]"), "")
}

func joinSurrogates(escape string) string {
	if escape == `\\` {
		return escape
	}
	high, _ := strconv.ParseUint(escape[2:6], 16, 16) // the pattern admits only hexadecimal digits
	low, _ := strconv.ParseUint(escape[8:], 16, 16)
	return fmt.Sprintf(`\U%08X`, utf16.DecodeRune(rune(high), rune(low)))
}

func blank(s string) string {
	return strings.Map(func(r rune) rune {
		if r == '\n' {
			return r
		}
		return ' '
	}, s)
}
