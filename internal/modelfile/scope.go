package modelfile

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/qmoments/qmoments/internal/suggest"
	"github.com/qmoments/qmoments/num"
)

// Scope holds the values of parameters.
type Scope map[string]num.Exact

// Match returns the known name that is name, or else the only one that differs from it in letter
// case, hyphens and underscores alone.
func Match(name string, known []string) (string, bool) {
	if slices.Contains(known, name) {
		return name, true
	}
	match, count, folded := "", 0, suggest.Fold(name)
	for _, other := range known {
		if suggest.Fold(other) == folded {
			match, count = other, count+1
		}
	}
	return match, count == 1
}

var nameSyntax = regexp.MustCompile(`^[\pL_][\pL\pN_]*(-[\pL\pN_]+)*$`)

// CheckName returns the reason why name cannot be that of a parameter, or "".
func CheckName(name string) string {
	if !nameSyntax.MatchString(name) {
		return "a parameter's name is a letter followed by letters, digits and underscores; rename it"
	}
	return ""
}

func (s Scope) has(name string) bool {
	if _, spelt := s[name]; spelt {
		return true
	}
	_, alike := Match(name, slices.Collect(maps.Keys(s)))
	return alike
}

var hyphenated = regexp.MustCompile(`[\pL_][\pL\pN_]*(-[\pL\pN_]+)+`)

// Spell writes the names that have a hyphen with underscores, so that a formula does not take
// "mean-service" for a difference. It is one if "mean" is a parameter too.
func (s Scope) Spell(formula string) string {
	if !strings.Contains(formula, "-") {
		return formula
	}
	return hyphenated.ReplaceAllStringFunc(formula, func(run string) string {
		first, _, _ := strings.Cut(run, "-")
		if !s.has(first) && s.has(run) {
			return strings.ReplaceAll(run, "-", "_")
		}
		return run
	})
}
