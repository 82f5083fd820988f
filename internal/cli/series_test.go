package cli

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// In each formula large parts cancel, and rounding may have swallowed a small one. The values are the
// leading terms of the closed forms, such as 4 exp(-200) for the first.
func TestSwallowedPartsCount(t *testing.T) {
	for line, want := range map[string]string{
		"series log(cosh(x))+exp(-2*x) --at 100 --order 2":                "2,5.53558610694695e-87,15",
		"series sinh(x)/cosh(x) --at 600 --order 1":                       "1,2.80984075527085e-521,15",
		"series x^1000/(1+x^1000) --at 4 --order 1":                       "1,2.17745245405430e-600,15",
		"series (exp(1000*x)+exp(x))-exp(1000*x)+1/(1-x/1000) --order 30": "30,3.76998762881591e-33,15",
		"series cosh(x)^2-sinh(x)^2 --at 1000 --order 1":                  "1,0,15",
		"series (sin(x)-x)^2 --order 6":                                   "6,0.0277777777777778,15",
		"series (exp(x)-exp(x))^2+exp(x) --order 4":                       "4,0.0416666666666667,15",
		"lst (1+exp(-1000*(1+s)))*exp(-s) --normalize variance":           "variance,5.07595889754946e-429,15",
	} {
		rows := strings.Fields(succeed(t, "", line+" --csv"))
		assert.Equal(t, want, rows[len(rows)-1], line)
	}
}
