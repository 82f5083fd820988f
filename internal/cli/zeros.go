package cli

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/qmoments/qmoments/contour"
	"github.com/qmoments/qmoments/internal/cli/chart"
	"github.com/qmoments/qmoments/internal/cli/output"
	"github.com/qmoments/qmoments/internal/formula"
	"github.com/qmoments/qmoments/internal/formula/roots"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
)

// zerosFlags are the flags that only zeros has.
type zerosFlags struct {
	formula, circle, rectangle string
	plot                       plotFlags
}

func (a *app) zeros() *cobra.Command {
	var f zerosFlags
	cmd := &cobra.Command{
		Use:     "zeros {MODEL | --formula F --circle C,R | --formula F --rectangle x0,x1,y0,y1}",
		GroupID: modelGroup,
		Short:   "Locate the zeros of a model's kernel, or of a formula in z",
		Long: `Locate the zeros of a model's kernel, or those of a formula in z inside a region, with their
multiplicities. A zero's digits count relative to its modulus, and zeros that agree in all of them
are one zero. A formula with a zero on the edge of the region, or a pole or a branch cut inside,
is refused.`,
		Example: `  qmoments zeros example:abhishek-1
  qmoments zeros --formula 'z^12 - exp(9*(z - 1))' --circle 0,1.2 --plot zeros.svg
  qmoments zeros --formula 'sin(z) - z/10' --rectangle -10,10,-1,1 --digits 30`,
		Args:              arguments(0, 1),
		ValidArgsFunction: completeModel,
		RunE:              a.action(func(ctx context.Context, args []string) error { return a.runZeros(ctx, f, args) }),
	}
	cmd.Flags().StringVar(&f.formula, "formula", "", "find the zeros of `F`, a formula in z")
	cmd.Flags().StringVar(&f.circle, "circle", "", "search the disc with center and radius `C,R`")
	cmd.Flags().StringVar(&f.rectangle, "rectangle", "", "search the rectangle `x0,x1,y0,y1`")
	a.register(cmd, replacesParameter+", or "+definesName)
	f.plot.register(cmd, "the zeros and the contour")
	return cmd
}

func (f zerosFlags) check(args []string) error {
	switch {
	case len(args) == 1 && f.formula+f.circle+f.rectangle != "":
		return refuse("give either a MODEL, which has its own region, or --formula F with --circle or --rectangle")
	case len(args) == 0 && f.formula == "":
		return refuse("zeros needs a MODEL, or --formula F with --circle C,R or --rectangle x0,x1,y0,y1")
	case len(args) == 0 && (f.circle == "") == (f.rectangle == ""):
		return refuse("--formula needs one region: --circle C,R or --rectangle x0,x1,y0,y1")
	}
	return f.plot.check()
}

// zeroSet is the result of a search.
type zeroSet struct {
	kind, subject string
	zeros         []jsonZero
	region        contour.Region
	notes         []string
	short         bool
}

type jsonZero struct {
	Re           string `json:"re"`
	Im           string `json:"im"`
	Multiplicity int    `json:"multiplicity"`
	Digits       int    `json:"digits"`
}

func (s *zeroSet) add(zero jsonZero, why string) {
	s.zeros = append(s.zeros, zero)
	if note := fmt.Sprintf("only %d digits are confirmed: %s", zero.Digits, why); why != "" && !slices.Contains(s.notes, note) {
		s.notes, s.short = append(s.notes, note), true
	}
}

func (a *app) runZeros(ctx context.Context, f zerosFlags, args []string) error {
	if err := f.check(args); err != nil {
		return err
	}
	set, err := await(ctx, a, func() (*zeroSet, error) {
		if len(args) == 1 {
			return a.kernelZeros(ctx, args[0])
		}
		return a.formulaZeros(ctx, f)
	})
	if err != nil {
		return err
	}
	return a.printAndPlot(ctx, set.report(), f.plot, func() drawing {
		return set.drawing(f.plot.titled(a.describe(set.subject)).title)
	})
}

func (a *app) kernelZeros(ctx context.Context, argument string) (*zeroSet, error) {
	model, err := a.readModel(argument)
	if err != nil {
		return nil, err
	}
	found, err := models.Zeros(ctx, model, a.options())
	if err != nil {
		return nil, err
	}
	set := &zeroSet{kind: model.Info().Kind, subject: argument, region: found.Region, notes: slices.Clone(model.Info().Notes)}
	for _, zero := range found.Zeros {
		set.add(jsonZero{zero.Re.Text, zero.Im.Text, zero.Multiplicity, zero.Digits}, zero.Why)
	}
	return set, nil
}

func (a *app) formulaZeros(ctx context.Context, f zerosFlags) (*zeroSet, error) {
	names, err := a.definitions("z")
	if err != nil {
		return nil, err
	}
	expression, err := formula.Parse(f.formula)
	if err != nil {
		return nil, err
	}
	function, err := expression.Bind("z", names)
	if err != nil {
		return nil, err
	}
	flag, text, read := "circle", f.circle, readCircle
	if text == "" {
		flag, text, read = "rectangle", f.rectangle, readRectangle
	}
	region, err := read(text, names)
	if err != nil {
		return nil, badFlag(flag, err)
	}
	found, err := roots.Find(ctx, a.checking(region.bits), function, region.at)
	if err != nil {
		return nil, err
	}
	set := &zeroSet{kind: "formula", subject: f.formula, region: region.at(num.Bits(64 + 2*region.bits))}
	for _, zero := range found {
		set.add(jsonZero{zero.Re.Text, zero.Im.Text, zero.Multiplicity, zero.Digits}, zero.Why)
	}
	return set, nil
}

func (s *zeroSet) report() report {
	r := report{
		document: document{Model: s.kind, Zeros: append([]jsonZero{}, s.zeros...), Warnings: s.notes},
		csv:      [][]string{{"re", "im", "multiplicity", "digits"}},
		short:    s.short,
	}
	if len(s.zeros) == 0 {
		r.Warnings = append(r.Warnings, "the region holds no zero")
	}
	table := [][]string{r.csv[0][:3]}
	for _, zero := range s.zeros {
		row := []string{zero.Re, zero.Im, strconv.Itoa(zero.Multiplicity), strconv.Itoa(zero.Digits)}
		r.csv, table = append(r.csv, row), append(table, row[:3])
	}
	r.table = func(w io.Writer) error { return output.WriteTable(w, table) }
	return r
}

func (s *zeroSet) drawing(title string) drawing {
	plot := chart.Zeros{Title: title}
	plot.Contour, plot.Square = outline(s.region)
	for _, zero := range s.zeros {
		plot.Zeros = append(plot.Zeros, chart.Zero{Point: chart.Point{X: zero.Re, Y: zero.Im}, Multiplicity: zero.Multiplicity})
	}
	return plot
}
