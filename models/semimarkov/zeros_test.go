package semimarkov_test

import (
	"encoding/json"
	"math/big"
	"os"
	"path/filepath"
	"testing"

	"github.com/qmoments/qmoments/internal/modeltest"
	"github.com/qmoments/qmoments/models"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The references hold double, defective and clustered zeros, and zeros at 0 and on the circle.
func TestZerosEqualTheReferences(t *testing.T) {
	var references []struct {
		File   string
		Set    map[string]string
		Digits int
		Zeros  []struct {
			Re, Im       string
			Multiplicity int
		}
	}
	require.NoError(t, json.Unmarshal(must(os.ReadFile("testdata/zeros.json")), &references))
	require.NotEmpty(t, references)
	for _, r := range references {
		t.Run(filepath.Base(r.File), func(t *testing.T) {
			model, err := models.Open(filepath.Join("testdata", r.File), r.Set)
			require.NoError(t, err)
			got, err := models.Zeros(t.Context(), model, models.Options{Digits: r.Digits})
			require.NoError(t, err)
			require.Len(t, got.Zeros, len(r.Zeros))
			for i, want := range r.Zeros {
				modeltest.Equal(t, modeltest.Float(t, want.Re), got.Zeros[i].Re.Float, r.Digits-1, "real part")
				modeltest.Equal(t, modeltest.Float(t, want.Im), got.Zeros[i].Im.Float, r.Digits-1, "imaginary part")
				assert.Equal(t, want.Multiplicity, got.Zeros[i].Multiplicity)
			}
		})
	}
}

func TestInspectShowsTheBoundaryOfTheMarkovChain(t *testing.T) {
	c, leaving := solveChain(t), [3]float64{}
	for k, x := range c.states {
		if x.n == 1 {
			leaving[x.j] += c.mass[k] * serviceRates[x.i][x.j] / (batchRate * meanBatch)
		}
	}
	tables, err := models.Inspect(t.Context(), modeltest.Read(t, exponentialQueue), models.Options{})
	require.NoError(t, err)
	var boundary []float64
	for _, table := range tables {
		for _, value := range table.Rows[0] {
			if x, _ := value.Float.Float64(); table.Name == "f(0)" {
				boundary = append(boundary, x)
			}
			assert.False(t, table.Residual && value.Float.Cmp(big.NewFloat(1e-30)) > 0, table.Name)
		}
	}
	require.Len(t, boundary, 3)
	assert.InEpsilonSlice(t, leaving[:], boundary, 1e-12)
}
