package semimarkov_test

import (
	"testing"

	"github.com/qmoments/qmoments/internal/modeltest"
)

func BenchmarkSolve(b *testing.B) {
	for name, c := range map[string]struct {
		example, param, value, measure string
		digits                         int
	}{
		"wait":          {"abhishek-1", "rho", "0.9", "wait.moment:1..10", 15},
		"heavy-traffic": {"abhishek-1", "rho", "1-1e-30", "wait.moment:1..100", 50},
		"by-type":       {"abhishek-1", "rho", "0.9", "customers@1.moment:1..10", 15},
		"busy-period":   {"abhishek-1", "rho", "0.9", "busy_period.moment:1..10", 15},
		"transient":     {"abhishek-4", "rate", "1", "transient@2000.mean", 15},
		"overloaded":    {"abhishek-4", "rate", "2", "transient@2000.mean", 15},
	} {
		model := example(b, c.example, c.param, c.value)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				modeltest.Solve(b, model, c.digits, c.measure)
			}
		})
	}
}
