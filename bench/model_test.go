package bench

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/qmoments/qmoments/internal/modeltest"
	"github.com/qmoments/qmoments/models"
	_ "github.com/qmoments/qmoments/models/all"
	"github.com/qmoments/qmoments/num"
)

var (
	sojourns = []string{"sojourn@1.moment:1..10", "sojourn@2.moment:1..10", "sojourn@3.moment:1..10"}
	waits    = []string{"wait.moment:1..10"}
)

// BenchmarkModel times Solve on a model that is already parsed. The files in testdata are those
// that doubling.py writes.
func BenchmarkModel(b *testing.B) {
	double := num.Float64()
	for _, c := range []struct {
		name, file, load string
		measures         []string
	}{
		{"marked-4", "testdata/marked-4.json", "", sojourns},
		{"marked-16", "testdata/marked-16.json", "", sojourns},
		{"marked-64", "testdata/marked-64.json", "", sojourns},
		{"semi-markov-64", "testdata/semi-markov-64.json", "", waits},
		{"abhishek-1", "../examples/abhishek-1.yaml", "0.9", waits},
		{"abhishek-1-heavy", "../examples/abhishek-1.yaml", "1-1e-30", waits},
		{"adan-c", "../examples/adan-c.yaml", "0.9", waits},
		{"adan-c-heavy", "../examples/adan-c.yaml", "1-1e-30", waits},
	} {
		set := map[string]string{}
		if c.load != "" {
			set["rho"] = c.load
		}
		model, err := models.Open(filepath.FromSlash(c.file), set)
		if err != nil {
			b.Fatal(err)
		}
		if c.load == "" {
			b.Run(c.name+"/float64", solving(model, c.measures, models.Options{Precision: &double}))
		}
		b.Run(c.name+"/checked", solving(model, c.measures, models.Options{}))
	}
}

// BenchmarkTenfold times checked solves whose order, digits or types differ by a factor of ten.
func BenchmarkTenfold(b *testing.B) {
	pair := stickyTypes(b, 2)
	for _, n := range []int{200, 2000} {
		b.Run(fmt.Sprint("order/", n), solving(pair, []string{fmt.Sprint("wait.moment:", n)}, models.Options{}))
		b.Run(fmt.Sprint("digits/", n), solving(pair, waits, models.Options{Digits: n}))
	}
	for _, n := range []int{25, 250} {
		b.Run(fmt.Sprint("types/", n), solving(stickyTypes(b, n), waits, models.Options{}))
	}
}

// stickyTypes returns a semi-Markov queue with a gamma service for each of n types.
func stickyTypes(b *testing.B, n int) models.Model {
	random := rand.New(rand.NewPCG(uint64(n), 0))
	var rows, services []string
	for i := range n {
		weights, total := make([]int, n), 8*n
		weights[i] = total
		for j := range n {
			weight := 1 + random.IntN(8)
			weights[j], total = weights[j]+weight, total+weight
		}
		over := fmt.Sprintf("/%d, ", total)
		rows = append(rows, strings.NewReplacer(" ", over, "]", over+"]").Replace(fmt.Sprint(weights)))
		services = append(services, fmt.Sprintf("{dist: gamma, shape: 0.7, mean: %d/%d}", 2*i+1, n))
	}
	return modeltest.Read(b, fmt.Sprintf("model: semi-markov\narrival_rate: 0.35\nbatch: {dist: geometric, mean: 2}\ntransitions: [%s]\nservice: [%s]",
		strings.Join(rows, ", "), strings.Join(services, ", ")))
}

func solving(model models.Model, measures []string, options models.Options) func(*testing.B) {
	return func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			result, err := models.Solve(b.Context(), model, measures, options)
			if err != nil {
				b.Fatal(err)
			}
			if !result.Complete() {
				b.Fatal(result.Warnings)
			}
		}
	}
}
