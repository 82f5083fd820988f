package lst

import (
	"cmp"
	"fmt"
	"math"

	"github.com/qmoments/qmoments/internal/csvcolumn"
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/internal/sample"
	"github.com/qmoments/qmoments/internal/suggest"
	"github.com/qmoments/qmoments/internal/text"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/spec"
)

func init() {
	registerFamily("empirical", "measured times: a list of values, or a column of a CSV file", []string{"values", "file", "column", "decimal"}, readEmpirical)
}

func readEmpirical(f *law.Fields) (Distribution, error) {
	if f.Has("file") == f.Has("values") {
		return nil, spec.Invalid("values", "give either \"values\", a list of measured times, or \"file\", a CSV file of them")
	}
	if f.Has("file") {
		return readMeasured(f)
	}
	for _, key := range []string{"column", "decimal"} {
		if f.Has(key) {
			return nil, spec.Invalid(key, "this key describes a file, but the values are listed; remove it")
		}
	}
	return Empirical(f.Numbers("values"))
}

// readMeasured reads a file once, however many distributions and points of a sweep name it.
func readMeasured(f *law.Fields) (Distribution, error) {
	var options csvcolumn.Options
	path := law.Field(f, "file", spec.Node.Path)
	if f.Has("column") {
		options.Column = law.Field(f, "column", spec.Node.Text)
	}
	if f.Has("decimal") {
		switch mark := law.Field(f, "decimal", spec.Node.Text); suggest.Fold(mark) {
		case "comma", ",":
			options.Decimal = ','
		case "point", ".":
			options.Decimal = '.'
		default:
			return nil, spec.Invalid("decimal", "%s is no decimal mark; write \"point\" or \"comma\"", text.Quote(mark))
		}
	}
	if f.Err != nil {
		return nil, f.Err
	}
	return spec.Once(f.Node, fmt.Sprintf("%q %q %d", path, options.Column, options.Decimal), func() (Distribution, error) {
		measured, notes, err := csvcolumn.Open(path, options)
		if err != nil {
			return nil, spec.Invalid("file", "%s: %v", path, err)
		}
		for i := range notes {
			notes[i] = path + ": " + notes[i]
		}
		return fromSample(measured, notes), nil
	})
}

// Empirical returns the time that takes each of the values with the same chance.
func Empirical(values []num.Exact) (Distribution, error) {
	if len(values) == 0 {
		return nil, spec.Invalid("values", "the list is empty; give at least one measured time")
	}
	for i, x := range values {
		if size := math.Log10(x.Float64()); !(math.Abs(size) <= sample.Exponent) && !x.IsZero() {
			key := fmt.Sprintf("values[%d]", i+1)
			return nil, cmp.Or(law.NotNegative(key, x), spec.Invalid(key, "%v is beyond the limit of 1e-%[2]d to 1e%[2]d; choose another unit of time", x, sample.Exponent))
		}
	}
	return fromSample(sample.OfExact(values), nil), nil
}

func fromSample(s *sample.Sample, notes []string) Distribution {
	t := law.Traits{Name: "empirical", Key: law.UniqueKey(), Notes: notes, Mean: s.Mean, Min: s.Value(0), Max: s.Value(s.Len() - 1), Bounded: true}
	t.Bits = max(t.Min.Bits(), t.Max.Bits())
	t.Edge, t.Atom, t.Sampler = law.Entire, law.Zero, law.Always(s.Draw)
	if t.Min.IsZero() {
		t.Atom = s.Chance(0).At
	}
	if s.Len() <= law.MaxDelays {
		t.Delays = func() []law.Delayed {
			terms := make([]law.Delayed, s.Len())
			for i := range terms {
				terms[i] = law.Delayed{Delay: s.Value(i), Factor: law.Level(s.Chance(i))}
			}
			return terms
		}
	}
	return law.NewTime(t, law.ByTaylor(s.Expand))
}
