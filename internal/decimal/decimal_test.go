package decimal

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
)

func parse(t *testing.T, text string) *big.Float {
	x, _, err := big.ParseFloat(text, 10, 200, big.ToNearestEven)
	require.NoError(t, err)
	return x
}

func TestText(t *testing.T) {
	for _, c := range []struct {
		in            string
		digits        int
		text, trimmed string
	}{
		{"3.6", 15, "3.60000000000000", "3.6"},
		{"-0.000125", 3, "-0.000125", "-0.000125"},
		{"1.25e-7", 4, "1.250e-7", "1.25e-7"},
		{"12000", 5, "12000", "12000"},
		{"12000", 4, "1.200e+4", "1.2e+4"},
		{"9.9996", 4, "10.00", "10"},
		{"7", 1, "7", "7"},
		{"0", 9, "0", "0"},
		{"Inf", 9, "inf", "inf"},
		{"1.5e-434294481", 6, "1.50000e-434294481", "1.5e-434294481"},
		{"9.999999e+5000", 3, "1.00e+5001", "1e+5001"},
	} {
		x := parse(t, c.in)
		require.Equal(t, c.text, Text(x, c.digits), c.in)
		require.Equal(t, c.trimmed, Trim(x, c.digits), c.in)
	}
}
