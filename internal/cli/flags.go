package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/qmoments/qmoments/internal/confirm"
	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
)

// flags are the flags that the computing commands share.
type flags struct {
	digits      int
	digitsAsked bool
	precision   *num.Precision
	settings    []setting
	timeout     time.Duration
	json, csv   bool
}

// setting is one --set NAME=FORMULA.
type setting struct{ name, formula string }

// parsed is a flag's value that a function reads, for errors in the user's terms.
type parsed struct {
	placeholder string
	read        func(text string) error
}

func (p parsed) String() string        { return "" }
func (p parsed) Type() string          { return p.placeholder }
func (p parsed) Set(text string) error { return p.read(strings.TrimSpace(text)) }

// whole reads a decimal integer from least to most, which may be written as 1e6.
func whole(target *int, least, most int) parsed {
	return parsed{"N", func(text string) error {
		x, err := num.Decimal(text)
		if err == nil && x.Cmp(num.Int(most)) > 0 {
			return fmt.Errorf("that is beyond the limit of %d", most)
		}
		n, isWhole := x.Int()
		if err != nil || !isWhole || n < least {
			return fmt.Errorf("it takes a whole number from %d to the limit of %d", least, most)
		}
		*target = n
		return nil
	}}
}

// register adds the shared flags to a command. about says what --set does there.
func (f *flags) register(cmd *cobra.Command, about string) {
	f.digits = confirm.DefaultDigits
	set := cmd.Flags()
	set.SortFlags = false
	set.Var(parsed{"NAME=FORMULA", f.readSetting}, "set", about+"; may be repeated")
	set.Var(whole(&f.digits, 1, limits.Digits), "digits", fmt.Sprintf("significant digits to check (default %d)", f.digits))
	set.Var(parsed{"float64|BITS", f.readPrecision}, "precision", "run once at this precision, with nothing checked")
	set.Var(parsed{"TIME", f.readTimeout}, "timeout", "stop after this time, as in 30s or 5m")
	f.registerFormats(cmd)
	completeFlag(cmd, "precision", cobra.FixedCompletions([]string{"float64", "128", "256"}, cobra.ShellCompDirectiveNoFileComp))
	for _, name := range []string{"digits", "timeout"} {
		completeFlag(cmd, name, cobra.NoFileCompletions)
	}
}

const replacesParameter = "replace a parameter of the model"

func (f *flags) registerFormats(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.json, "json", false, "write JSON")
	cmd.Flags().BoolVar(&f.csv, "csv", false, "write CSV")
}

func (f *flags) readSetting(text string) error {
	name, formula, _ := strings.Cut(text, "=")
	next := setting{strings.TrimSpace(name), strings.TrimSpace(formula)}
	if next.name == "" || next.formula == "" {
		return errors.New("write NAME=FORMULA without spaces, as in rho=0.9")
	}
	f.settings = append(slices.DeleteFunc(f.settings, func(s setting) bool { return s.name == next.name }), next)
	return nil
}

func (f *flags) readPrecision(text string) error {
	precision, err := num.ParsePrecision(text)
	f.precision = &precision
	return err
}

func (f *flags) readTimeout(text string) (err error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	if f.timeout, err = time.ParseDuration(text); err != nil || f.timeout <= 0 {
		return errors.New("it takes a positive time, such as 30s, 5m or 1h30m")
	}
	return nil
}

// check refuses flags that contradict each other.
func (f *flags) check(cmd *cobra.Command) error {
	f.digitsAsked = cmd.Flags().Changed("digits")
	switch {
	case f.json && f.csv:
		return refuse("--json and --csv exclude each other; give one")
	case f.digitsAsked && f.precision != nil:
		return refuse("--digits asks for checked digits and --precision for an unchecked run; give one")
	}
	return nil
}

func (f *flags) parameters() map[string]string {
	set := make(map[string]string, len(f.settings))
	for _, s := range f.settings {
		set[s.name] = s.formula
	}
	return set
}

// shownDigits is the number of digits that a value is printed with, at most.
func (f *flags) shownDigits() int {
	if f.precision != nil {
		return confirm.Shown(*f.precision)
	}
	return f.digits
}

func (a *app) options() models.Options {
	return models.Options{Digits: a.digits, Precision: a.precision, Progress: a.progress.run}
}
