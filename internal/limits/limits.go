// Package limits states how large a request may be. Beyond these figures the answer is an
// immediate refusal; docs/limits.md lists them for users.
package limits

const (
	// Order is the highest order of a moment or a series.
	Order = 5000
	// Digits is the most digits that can be asked for.
	Digits = 5000
	// Bits is the highest working precision.
	Bits = 1 << 17
	// Types is the most types or phases of a model.
	Types = 512
	// Measures is the most values of one request, with ranges spelled out.
	Measures = 100_000
	// Step is the latest departure of a transient measure.
	Step = 20_000
	// Exponent is the largest decimal exponent of an exact number.
	Exponent = 10_000
	// Nesting is the deepest nesting of a formula or a model file.
	Nesting = 200
	// Formula is the most bytes of a formula.
	Formula = 50_000
	// Parameters is the most parameters of a model file.
	Parameters = 10_000
	// ChainBits bounds a chain of parameters that are no fractions: its links times the size of its numbers.
	ChainBits = 1 << 18
	// Table is the most probabilities of a table.
	Table = 100_000
	// Zeros is the most zeros of a function in one region.
	Zeros = 2000
	// Plotted is the most points of a sweep's plot.
	Plotted = 1_000_000
	// Memory is the most bytes that the numbers of one solution may be expected to take.
	Memory = 2 << 30
)
