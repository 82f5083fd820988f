package pgf

import (
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// Distribution is the law of a count. One method is all that a model needs: PGF returns E z^X for
// a series z, at the precision of z and at any complex point where it is analytic. At z = 1 the
// result is exactly 1 and ends with the last finite moment. It must be safe for concurrent use.
//
// A distribution can be simulated if it also has the method Sample(*rand.Rand) int.
type Distribution interface {
	PGF(z series.Series) series.Series
}

// Family is a distribution that model files can name with "dist".
type Family struct {
	Name    string
	Summary string   // one line
	Keys    []string // besides "dist" and "shift"
	// Read gets the map, whose keys have been checked. It may return errors of [spec.Invalid].
	Read func(spec.Node) (Distribution, error)
}

var countFamilies = law.Registry[Distribution]{Noun: "count", Example: "{dist: fixed, value: 2}", Meant: map[string]string{
	"deterministic": `a constant count is "fixed"`,
	"constant":      `a constant count is "fixed"`,
}}

// Register adds a family, usually from an init function. It panics if the name is taken.
func Register(family Family) { countFamilies.Register(law.Family[Distribution](family)) }

// Families returns the registered families in the order of their names.
func Families() []Family {
	var families []Family
	for _, family := range countFamilies.Families() {
		families = append(families, Family(family))
	}
	return families
}

// Read returns the distribution that a map of a model file describes.
func Read(n spec.Node) (Distribution, error) {
	d, err := countFamilies.Read(n)
	if err != nil || !n.Get("shift").Exists() {
		return d, err
	}
	by, err := n.Get("shift").Int()
	if err != nil {
		return nil, err
	}
	d, err = Shift(d, by)
	return d, n.Locate(err)
}

// Mean returns the mean of d, if it is finite. It is a fraction wherever a built-in distribution's
// parameters make it one.
func Mean(d Distribution) (mean num.Exact, finite bool) { return law.Mean(d) }

func registerFamily(name, summary string, keys []string, build func(*law.Fields) (Distribution, error)) {
	Register(Family{Name: name, Summary: summary, Keys: keys, Read: law.Reader(build)})
}

// boundedCount returns a count of the given range. Its PGF is a polynomial.
func boundedCount(t law.Traits, least, greatest int, transform law.Transform) Distribution {
	t.Min, t.Max, t.Bounded, t.Edge, t.Degree = num.Int(least), num.Int(greatest), true, law.Entire, greatest
	if t.Fraction == nil {
		t.Fraction = func(p num.Precision) (num.Vector, num.Vector) {
			return transform(series.Variable(p.Int(0), greatest)).Coefs(), num.VectorOf(p.Int(1))
		}
	}
	return law.NewCount(t, transform)
}
