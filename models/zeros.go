package models

import (
	"context"

	"github.com/qmoments/qmoments/contour"
	"github.com/qmoments/qmoments/internal/confirm"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

// A Zero is a zero of a kernel. Those that the digits cannot tell apart are merged.
type Zero struct {
	// Re and Im are the parts. One that is small beside the other may show fewer digits.
	Re, Im       Value
	Multiplicity int
	// Digits is the number of confirmed digits, relative to the modulus; 0 if unchecked.
	Digits int
	// Why is empty unless the zero has fewer digits than were asked for.
	Why string
}

// A Spectrum holds the zeros of a kernel, by real and then imaginary part, and the region around them.
type Spectrum struct {
	Zeros  []Zero
	Region contour.Region
}

// Zeros returns the zeros of a stable model's kernel.
func Zeros(ctx context.Context, model Model, options Options) (*Spectrum, error) {
	l := ladder{model: model, info: model.Info()}
	if _, ok := model.At(num.Float64(), nil).(Kernel); !ok {
		return nil, spec.Invalid("", "a %s model has no kernel with zeros; inspect shows the parts of its solution", l.info.Kind)
	}
	plan, err := l.info.plan(options, 0, true)
	if err != nil {
		return nil, err
	}
	spectrum := new(Spectrum)
	zeros, err := confirm.Zeros(ctx, plan, func(p num.Precision) (zeros []contour.Zero, err error) {
		zeros, spectrum.Region, err = l.climb(p).(Kernel).Zeros(ctx)
		return zeros, err
	})
	if err != nil {
		return nil, err
	}
	for _, z := range zeros {
		spectrum.Zeros = append(spectrum.Zeros, Zero{valueOf("re", z.Re), valueOf("im", z.Im), z.Multiplicity, z.Digits, z.Why})
	}
	return spectrum, nil
}
