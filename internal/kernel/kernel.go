// Package kernel chooses among the implementations of the innermost loops.
package kernel

import (
	"fmt"
	"os"
	"runtime"
	"strings"

	"golang.org/x/sys/cpu"
)

// Path is a set of instructions. Each includes the ones before it.
type Path int

const (
	// Generic is pure Go.
	Generic Path = iota
	// ADX uses MULX and ADX for limbs, and AVX2 with FMA for float64.
	ADX
	// IFMA adds AVX-512 IFMA for long products and dot products.
	IFMA
)

// Variable is the environment variable that forces a path.
const Variable = "QMOMENTS_KERNEL"

// String returns the name of the path in Variable.
func (p Path) String() string { return [...]string{"generic", "adx", "ifma"}[p] }

// Available returns the paths of this processor, the fastest last.
func Available() []Path {
	x := &cpu.X86
	switch {
	case runtime.GOARCH != "amd64" || !x.HasADX || !x.HasBMI2 || !x.HasAVX2 || !x.HasFMA:
		return []Path{Generic}
	case !x.HasAVX512F || !x.HasAVX512IFMA:
		return []Path{Generic, ADX}
	}
	return []Path{Generic, ADX, IFMA}
}

var current, errChoice = choose(os.Getenv(Variable), Available())

// choose returns the named path; without a name, or with an error, it returns the fastest.
func choose(name string, available []Path) (Path, error) {
	var names []string
	for _, p := range available {
		if strings.EqualFold(name, p.String()) {
			return p, nil
		}
		names = append(names, p.String())
	}
	fastest := available[len(available)-1]
	if name == "" {
		return fastest, nil
	}
	return fastest, fmt.Errorf("%s=%q is not a kernel of this processor: unset it, or use one of %s",
		Variable, name, strings.Join(names, ", "))
}

// Current returns the path in use.
func Current() Path { return current }

// Err reports a value of Variable that could not be honoured.
func Err() error { return errChoice }

// Each calls run with every available path in use in turn. It is for tests and benchmarks, and no other goroutine may
// be computing meanwhile.
func Each(run func(Path)) {
	defer func(before Path) { current = before }(current)
	for _, current = range Available() {
		run(current)
	}
}
