package cli

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/qmoments/qmoments/internal/confirm"
	"github.com/qmoments/qmoments/internal/formula"
	"github.com/qmoments/qmoments/internal/limits"
	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
)

func (a *app) series() *cobra.Command {
	at, order := "", 10
	cmd := &cobra.Command{
		Use:     "series FORMULA",
		GroupID: formulaGroup,
		Short:   "Taylor coefficients of a formula in x",
		Long: `Compute the Taylor coefficients of a formula in x, of orders 0 to N. A removable singularity
costs no order; a pole or a branch point is refused. A complex coefficient is written a+bi.`,
		Example: `  qmoments series 'x/(exp(x) - 1)' --order 12
  qmoments series '(1 - x^k)/(1 - x)' --set k=5 --at 1 --order 4 --digits 30`,
		Args:              arguments(1, 1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: a.action(func(ctx context.Context, args []string) error {
			coefficients, err := await(ctx, a, func() ([]models.Value, error) {
				expansion, err := a.expand(args[0], at)
				if err != nil {
					return nil, err
				}
				return a.coefficients(ctx, expansion, order)
			})
			if err != nil {
				return err
			}
			return a.print(valueReport("series", "order", resultOf(coefficients, nil)))
		}),
	}
	cmd.Flags().StringVar(&at, "at", "0", "expand around the point `X`, which may be complex")
	cmd.Flags().Var(whole(&order, 0, limits.Order), "order", "the highest order (default 10)")
	a.register(cmd, definesName)
	return cmd
}

func (a *app) expand(text, at string) (*formula.Expansion, error) {
	names, err := a.definitions("x")
	if err != nil {
		return nil, err
	}
	f, err := formula.Parse(text)
	if err != nil {
		return nil, err
	}
	point, err := formula.Parse(at)
	if err != nil {
		return nil, badFlag("at", err)
	}
	return f.Expand("x", point, names)
}

// coefficients confirms the real part of coefficient k as value 2k, and its imaginary part as 2k + 1.
func (a *app) coefficients(ctx context.Context, expansion *formula.Expansion, order int) ([]models.Value, error) {
	depth, err := expansion.Depth(ctx)
	if err != nil {
		return nil, err
	}
	options := a.checking(expansion.Bits())
	options.Order = func(k int) int { return k }
	options.Depth = func(int) int { return depth }
	parts, err := confirm.Values(ctx, options, 2*(order+1), func(p num.Precision, open []int) ([]confirm.Outcome, error) {
		coefficients, err := expansion.Coefficients(ctx, p, slices.Max(open)/2)
		if err != nil {
			return nil, err
		}
		outcomes := make([]confirm.Outcome, len(open))
		for k, i := range open {
			c := coefficients[i/2]
			switch {
			case i%2 == 0:
				c.Value = c.Value.Re()
			case c.Value.IsReal():
				c = num.Estimate{Value: p.Int(0), Exact: true}
			default:
				c.Value = c.Value.Im()
			}
			outcomes[k].Estimate = c
		}
		return outcomes, nil
	})
	if err != nil {
		return nil, err
	}
	values := make([]models.Value, order+1)
	for k := range values {
		re, im := parts[2*k], parts[2*k+1]
		values[k] = models.Value{
			Key: strconv.Itoa(k), Text: complexText(re.Text, im.Text), Digits: min(re.Digits, im.Digits), Why: cmp.Or(re.Why, im.Why),
		}
	}
	return values, nil
}

func complexText(re, im string) string {
	switch {
	case re == "" || im == "":
		return ""
	case im == "0":
		return re
	case re == "0":
		return im + "i"
	case strings.HasPrefix(im, "-"):
		return re + im + "i"
	default:
		return re + "+" + im + "i"
	}
}
