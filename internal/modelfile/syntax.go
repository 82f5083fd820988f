package modelfile

import (
	"errors"
	"regexp"
	"sort"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/internal/text"
)

var (
	yamlMessage  = regexp.MustCompile(`(?s)^yaml: (?:line (\d+): )?(.*)$`)
	tightColon   = regexp.MustCompile(`^\s*(?:- )?[\w-]+(:)[^\s]`)
	assignment   = regexp.MustCompile(`^\s*[\w-]+\s*(=)`)
	otherComment = regexp.MustCompile(`(?:^|\s)(//|/\*|%)`)
)

// explain turns a complaint of the YAML library into a place, a cause and a way out.
func explain(source string, err error) error {
	var known *Error
	if errors.As(err, &known) {
		return err
	}
	problem, near := err.Error(), 1
	if part := yamlMessage.FindStringSubmatch(problem); part != nil {
		reported, _ := strconv.Atoi(part[1]) // 0 where the library gives no line
		problem, near = part[2], max(reported, 1)
	}
	if strings.Contains(problem, "max depth") {
		return tooDeep(near, 1)
	}
	lines := strings.SplitAfter(source, "\n")
	at := faultyLine(lines, near, err)
	for line := at; line >= max(1, min(near, at-1)); line-- {
		if column, cause := typingSlip(lines[line-1]); cause != "" {
			return errorAt(line, 1+utf8.RuneCountInString(lines[line-1][:column]), "%s", cause)
		}
	}
	indent := len(lines[at-1]) - len(strings.TrimLeft(lines[at-1], " "))
	return errorAt(at, indent+1, "not valid YAML or JSON: %s; %s", text.Shorten(problem), wayOut(problem))
}

// faultyLine finds the shortest run of lines that gets the same complaint as the whole file. The
// library names the line where the enclosing list or map began, which can be far above the slip.
func faultyLine(lines []string, near int, err error) int {
	const searched = 5000
	near = min(near, len(lines))
	if len(lines) > searched || len(strings.Join(lines, "")) > 1<<18 {
		return near
	}
	return near + sort.Search(len(lines)-near, func(more int) bool {
		_, again := document(strings.Join(lines[:near+more], ""))
		return again != nil && again.Error() == err.Error()
	})
}

// typingSlip recognises the usual mistakes in one line, and returns the offset of the first.
func typingSlip(line string) (offset int, cause string) {
	line = strings.TrimSuffix(line, "\n")
	if i := strings.IndexFunc(line, func(r rune) bool { return unicode.IsControl(r) && r != '\t' }); i >= 0 {
		return i, "a control character stands here; remove it, and save the file as plain text in UTF-8"
	}
	line, _, _ = strings.Cut(line, "#")
	content := strings.TrimLeft(line, " \t-")
	if i := strings.IndexByte(line[:len(line)-len(content)], '\t'); i >= 0 && !strings.HasPrefix(content, `"`) {
		return i, "a tab is used as indentation, and YAML cannot tell how wide it is; indent with spaces"
	}
	if at := tightColon.FindStringSubmatchIndex(line); at != nil {
		return at[2], "a colon needs a space after it; write \"key: value\""
	}
	if at := assignment.FindStringSubmatchIndex(line); at != nil {
		return at[2], "a key takes a colon, not \"=\"; write \"key: value\""
	}
	if at := otherComment.FindStringSubmatchIndex(line); at != nil {
		return at[2], "a comment begins with \"#\", not with " + strconv.Quote(line[at[2]:at[3]])
	}
	return 0, ""
}

func wayOut(problem string) string {
	switch {
	case strings.Contains(problem, "anchor"):
		return "define &name before *name"
	case strings.Contains(problem, "']'"), strings.Contains(problem, "'}'"), strings.Contains(problem, "node content"):
		return "check the commas, and that every bracket is closed"
	case strings.Contains(problem, "escape"), strings.Contains(problem, "hexdecimal"):
		return "write a path with \"/\", or put it in single quotes"
	case strings.Contains(problem, "end of stream"):
		return "close the quotes"
	}
	return "check the indentation, and that each line has one \"key: value\""
}

func tooDeep(line, column int) error {
	return errorAt(line, column, "lists and maps are nested deeper than the limit of %d levels", limits.Nesting)
}
