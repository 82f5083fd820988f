package roots_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qmoments/qmoments/contour"
	"github.com/qmoments/qmoments/internal/confirm"
	"github.com/qmoments/qmoments/internal/formula"
	"github.com/qmoments/qmoments/internal/formula/roots"
	"github.com/qmoments/qmoments/num"
)

// inUnitDisc lists the zeros as "re im xMultiplicity".
func inUnitDisc(t *testing.T, text string, digits int) (string, error) {
	parsed, err := formula.Parse(text)
	require.NoError(t, err)
	f, err := parsed.Bind("z", nil)
	require.NoError(t, err)
	zeros, err := roots.Find(context.Background(), confirm.Options{Digits: digits}, f, func(p num.Precision) contour.Region {
		return contour.Circle(p.Int(0), p.Int(1))
	})
	var lines []string
	for _, z := range zeros {
		lines = append(lines, fmt.Sprintf("%s %s x%d", z.Re.Text, z.Im.Text, z.Multiplicity))
	}
	return strings.Join(lines, ", "), err
}

func TestZerosAsTheyPrint(t *testing.T) {
	for text, want := range map[string]string{
		"(z - 1/2)^4*(z^2 + 1/4)^2*(exp(z) - 2)":          "0 -0.50000 x2, 0 0.50000 x2, 0.50000 0 x4, 0.69315 0 x1",
		"(z - 0.3)*(z - 0.3 - 1e-18)*(z - 0.3 - 1e-18*i)": "0.30000 0 x3",
		"(1 - cos(z))*(z + 1e-200)/z":                     "-1.0000e-200 0 x1, 0 0 x1",
		"(z^2 - 1/9)/(z - 1/3)":                           "-0.33333 0 x1",
		"(z - 0.1)^2/(z - 0.1)^2":                         "",
		"cos(2*sqrt(z))":                                  "0.61685 0 x1",
		"z - cos(1e-25)":                                  "1.0000 0 x1",
	} {
		got, err := inUnitDisc(t, text, 5)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
}

func TestFaintSingularitiesAreReported(t *testing.T) {
	for _, text := range []string{"(z - 0.5)/(z - 0.5 - 1e-100)", "exp(z) + 1e-90*log((z - 0.1)/(z + 0.1))", "1 + 1e-200/z"} {
		_, err := inUnitDisc(t, text, 15)
		assert.ErrorIs(t, err, contour.ErrNotAnalytic, text)
	}
}
