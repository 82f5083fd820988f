// Package modeltest holds what the tests of all kinds share: reading a model from text, solving it
// in full, and comparing values digit by digit.
package modeltest

import (
	"encoding/json"
	"maps"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/spec"
	"github.com/stretchr/testify/require"
)

// Try reads a model from the text of a file. set holds names of parameters and their formulas in turn.
func Try(text string, set ...string) (models.Model, error) {
	params := map[string]string{}
	for i := 0; i+1 < len(set); i += 2 {
		params[set[i]] = set[i+1]
	}
	file, err := spec.Parse("model.yaml", []byte(text), params)
	if err != nil {
		return nil, err
	}
	return models.Read(file)
}

// Read is [Try] for a model that must be valid.
func Read(t testing.TB, text string, set ...string) models.Model {
	t.Helper()
	model, err := Try(text, set...)
	require.NoError(t, err, text)
	return model
}

// Solve returns the values of the measures, each with all the digits asked for.
func Solve(t testing.TB, model models.Model, digits int, measures ...string) []*big.Float {
	t.Helper()
	result, err := models.Solve(t.Context(), model, measures, models.Options{Digits: digits})
	require.NoError(t, err, measures)
	require.True(t, result.Complete(), result.Warnings)
	values := make([]*big.Float, len(result.Values))
	for i, value := range result.Values {
		values[i] = value.Float
	}
	return values
}

// Float returns the number that text spells.
func Float(t testing.TB, text string) *big.Float {
	t.Helper()
	x, _, err := big.ParseFloat(text, 10, uint(4*len(text)+256), big.ToNearestEven)
	require.NoError(t, err)
	return x
}

// Equal requires a relative difference below 10^-digits. Zeros and infinities must be equal.
func Equal(t testing.TB, want, got *big.Float, digits int, what string) {
	t.Helper()
	equal := want.Cmp(got) == 0
	if !equal && !want.IsInf() && !got.IsInf() {
		gap := new(big.Float).Sub(got, want)
		gap.Mul(gap, new(big.Float).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(digits)), nil)))
		equal = gap.Abs(gap).Cmp(new(big.Float).Abs(want)) < 0
	}
	if !equal {
		require.Failf(t, "values differ", "%s: want %s, got %s", what, want.Text('g', digits+3), got.Text('g', digits+3))
	}
}

// Same requires that two models give the same values for the measures.
func Same(t testing.TB, a, b models.Model, digits int, measures ...string) {
	t.Helper()
	parsed, err := models.Measures(a, measures)
	require.NoError(t, err)
	want, got := Solve(t, a, digits, measures...), Solve(t, b, digits, measures...)
	for i, measure := range parsed {
		Equal(t, want[i], got[i], digits, measure.Key)
	}
}

// A reference holds values of a model file that were computed by independent methods.
type reference struct {
	File   string
	Set    map[string]string
	Digits int
	Values map[string]string
}

// References checks the values listed in a JSON file; its model files are named relative to it.
func References(t *testing.T, path string) {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	var references []reference
	require.NoError(t, json.Unmarshal(data, &references))
	require.NotEmpty(t, references)
	for _, r := range references {
		t.Run(filepath.Base(r.File), func(t *testing.T) {
			model, err := models.Open(filepath.Join(filepath.Dir(path), r.File), r.Set)
			require.NoError(t, err)
			measures := slices.Sorted(maps.Keys(r.Values))
			for i, got := range Solve(t, model, r.Digits, measures...) {
				Equal(t, Float(t, r.Values[measures[i]]), got, r.Digits, measures[i])
			}
		})
	}
}
