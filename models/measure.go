package models

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/internal/suggest"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// A Measure is one number to compute, as NAME[@TYPE][/PHASE][.STAT][:ARG] names it.
type Measure struct {
	// Key is the measure as it was typed, with a range spelled out.
	Key string
	Selector
	Offer Offer
	// Stat is the statistic, such as "mean" or "tail"; "" for a scalar.
	Stat string
	// Arg is the statistic's order or argument, if it has one.
	Arg num.Exact
}

// Measures parses measures for a model, spells out their ranges and drops repetitions. With no
// texts it returns the model's summary.
func Measures(model Model, texts []string) ([]Measure, error) {
	info := model.Info()
	if len(texts) == 0 {
		texts = info.Summary
	}
	var all []Measure
	seen := map[string]bool{}
	for _, text := range texts {
		measures, err := info.parse(strings.TrimSpace(text))
		if err != nil {
			return nil, spec.Invalid("", "measure %.80q: %v", text, info.orJoined(text, err))
		}
		for _, measure := range measures {
			if !seen[measure.Key] {
				seen[measure.Key], all = true, append(all, measure)
			}
		}
		if len(all) > limits.Measures {
			return nil, spec.Invalid("", "%v", errTooMany)
		}
	}
	return all, nil
}

// orJoined gives a better reason than err if text is several measures joined by commas.
func (info Info) orJoined(text string, err error) error {
	parts := strings.Split(text, ",")
	if slices.ContainsFunc(parts, func(part string) bool {
		_, err := info.parse(strings.TrimSpace(part))
		return err != nil
	}) {
		return err
	}
	return errors.New("give each measure as an argument of its own, without commas")
}

var errTooMany = fmt.Errorf("the request is beyond the limit of %d values", limits.Measures)

func (info Info) parse(text string) ([]Measure, error) {
	heads, rest, err := info.parseSelector(text)
	if err != nil {
		return nil, err
	}
	tails, err := parseStatistic(heads[0].Offer, rest)
	if err != nil {
		return nil, err
	}
	if len(heads)*len(tails) > limits.Measures {
		return nil, errTooMany
	}
	var measures []Measure
	for _, head := range heads {
		for _, tail := range tails {
			measure := head
			measure.Key, measure.Stat, measure.Arg = head.Key+tail.Key, tail.Stat, tail.Arg
			if head.Offer.takes(":n") {
				measure.Step, _ = tail.Arg.Int()
			}
			measures = append(measures, measure)
		}
	}
	return measures, nil
}

// cutAny splits text before the first of the separators.
func cutAny(text, separators string) (word, rest string) {
	if i := strings.IndexAny(text, separators); i >= 0 {
		return text[:i], text[i:]
	}
	return text, ""
}

// parseSelector reads NAME[@TYPE][/PHASE]. It returns more than one measure for a range of steps.
func (info Info) parseSelector(text string) (heads []Measure, rest string, err error) {
	if len(info.Offers) == 1 && info.Offers[0].Pattern == "" {
		return []Measure{{Offer: info.Offers[0]}}, text, nil
	}
	name, rest := cutAny(text, "@/.:")
	offer, err := info.find(name)
	if err != nil {
		return nil, "", err
	}
	head := Measure{Offer: offer, Selector: Selector{Name: offer.Name()}}
	steps := []argument{{}}
	if offer.takes("@n") {
		steps, rest, err = parseSteps(offer, rest)
	} else if after, ok := strings.CutPrefix(rest, "@"); ok {
		rest, err = info.parseTypes(&head, after)
	}
	if after, ok := strings.CutPrefix(rest, "/"); ok && err == nil {
		head.Phase, rest, err = info.parsePhase(offer, after)
	}
	if err != nil {
		return nil, "", err
	}
	head.Key = text[:len(text)-len(rest)]
	for _, step := range steps {
		if head.Step, _ = step.value.Int(); len(steps) > 1 {
			_, phase := cutAny(head.Key, "/")
			head.Key = name + "@" + step.text + phase
		}
		heads = append(heads, head)
	}
	return heads, rest, nil
}

func (info Info) find(name string) (Offer, error) {
	names := make([]string, len(info.Offers))
	for i, offer := range info.Offers {
		names[i] = offer.Name()
	}
	if i := indexFolded(names, name); i >= 0 {
		return info.Offers[i], nil
	}
	for known := range standard {
		if suggest.Fold(known) == suggest.Fold(name) {
			return Offer{}, fmt.Errorf("this %s model has no %s; its measures are %s", info.Kind, known, strings.Join(names, ", "))
		}
	}
	return Offer{}, fmt.Errorf("unknown name %.40q; %s", name, choices(name, "measures of this model", names))
}

func parseSteps(offer Offer, text string) (steps []argument, rest string, err error) {
	after, ok := strings.CutPrefix(text, "@")
	length := len(after) - len(strings.TrimLeft(after, "0123456789."))
	span := strings.TrimRight(after[:length], ".")
	if !ok || span == "" {
		return nil, "", fmt.Errorf("%[1]s needs a step, as in %[1]s@10.mean", offer.Name())
	}
	steps, err = parseArguments(span, wholeArgument("the step", 0, limits.Step))
	return steps, after[len(span):], err
}

func (info Info) parseTypes(head *Measure, text string) (rest string, err error) {
	if !head.Offer.takes("@k") {
		return "", fmt.Errorf("%s takes no @TYPE in this model; its form is %s", head.Name, head.Offer.Pattern)
	}
	if head.Type, rest, err = info.parseType(text); err != nil {
		return "", err
	}
	after, second := strings.CutPrefix(rest, ",")
	if !second {
		return rest, nil
	}
	if !head.Offer.takes(",l") {
		return "", fmt.Errorf("%s takes one type; its form is %s", head.Name, head.Offer.Pattern)
	}
	head.Counted, rest, err = info.parseType(after)
	return rest, err
}

// parseType reads a type's number or name. A name may itself hold separators, so the longest
// one that fits is taken.
func (info Info) parseType(text string) (k int, rest string, err error) {
	const separators = ",/.:"
	longest := 0
	for i, name := range info.Types {
		if after, ok := strings.CutPrefix(text, name); ok && len(name) > longest && (after == "" || strings.Contains(separators, after[:1])) {
			k, rest, longest = i+1, after, len(name)
		}
	}
	if k > 0 {
		return k, rest, nil
	}
	word, rest := cutAny(text, separators)
	if k, err := strconv.Atoi(word); err == nil {
		if k < 1 || k > len(info.Types) {
			return 0, "", fmt.Errorf("there is no type %d; the types count from 1 to %d", k, len(info.Types))
		}
		return k, rest, nil
	}
	if i := indexFolded(info.Types, word); i >= 0 && word != "" {
		return i + 1, rest, nil
	}
	if named := slices.DeleteFunc(slices.Clone(info.Types), func(name string) bool { return name == "" }); len(named) > 0 {
		return 0, "", fmt.Errorf("unknown type %.40q; %s", word, choices(word, "types", named))
	}
	return 0, "", fmt.Errorf("unknown type %.40q; the types have no names, and count from 1 to %d", word, len(info.Types))
}

func (info Info) parsePhase(offer Offer, text string) (j int, rest string, err error) {
	if !offer.takes("/j") {
		return 0, "", fmt.Errorf("%s takes no /PHASE in this model; its form is %s", offer.Name(), offer.Pattern)
	}
	word, rest := cutAny(text, ".:@")
	if strings.HasPrefix(rest, "@") {
		return 0, "", errors.New("@TYPE comes before /PHASE")
	}
	if j, err = strconv.Atoi(word); err != nil || j < 1 || j > info.Phases {
		return 0, "", fmt.Errorf("there is no phase %.40q; the phases count from 1 to %d", word, info.Phases)
	}
	return j, rest, nil
}
