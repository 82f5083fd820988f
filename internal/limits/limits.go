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
	// Memory is the most bytes that the numbers of one solution may be expected to take.
	Memory = 2 << 30
)
