package lst

import (
	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// Distribution is the law of a time. One method is all that a model needs: LST returns E exp(-sX)
// for a series s, at the precision of s and at any complex point where it is analytic. At s = 0 the
// result is exactly 1 and ends with the last finite moment. It must be safe for concurrent use.
//
// A distribution can be simulated if it also has the method Sample(*rand.Rand) float64.
type Distribution interface {
	LST(s series.Series) series.Series
}

// Family is a distribution that model files can name with "dist".
type Family struct {
	Name    string
	Summary string   // one line
	Keys    []string // besides "dist" and "shift"
	// Read gets the map, whose keys have been checked. It may return errors of [spec.Invalid].
	Read func(spec.Node) (Distribution, error)
}

var timeFamilies = law.Registry[Distribution]{Noun: "time", Example: "{dist: exponential, mean: 1}", Meant: map[string]string{
	"poisson":  `the times between Poisson arrivals are "exponential"`,
	"fixed":    `a constant time is "deterministic"`,
	"constant": `a constant time is "deterministic"`,
}}

// Register adds a family, usually from an init function. It panics if the name is taken.
func Register(family Family) { timeFamilies.Register(law.Family[Distribution](family)) }

// Families returns the registered families in the order of their names.
func Families() []Family {
	var families []Family
	for _, family := range timeFamilies.Families() {
		families = append(families, Family(family))
	}
	return families
}

// Read returns the distribution that a map of a model file describes.
func Read(n spec.Node) (Distribution, error) {
	d, err := timeFamilies.Read(n)
	if err != nil || !n.Get("shift").Exists() {
		return d, err
	}
	by, err := n.Get("shift").Number()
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
