package law

import (
	"crypto/sha256"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// The limits of a distribution.
const (
	// MaxParts is the most distributions inside one.
	MaxParts = 10_000
	// MaxInteger is the largest integer parameter.
	MaxInteger = 1_000_000_000
)

var keysIssued atomic.Uint64

// UniqueKey returns a Key that no other distribution has.
func UniqueKey() string { return "#" + strconv.FormatUint(keysIssued.Add(1), 10) }

// Describe starts the traits of a distribution that its family and parameters determine.
func Describe(name string, parameters ...num.Exact) Traits {
	t := Traits{Name: name}
	key := []string{name}
	for _, x := range parameters {
		t.Bits = max(t.Bits, x.Bits())
		if r, ok := x.Rat(); ok {
			key = append(key, r.RatString())
		} else {
			key = append(key, UniqueKey())
		}
	}
	t.Key = shorten("(" + strings.Join(key, " ") + ")")
	return t
}

func shorten(key string) string {
	if len(key) <= 256 {
		return key
	}
	sum := sha256.Sum256([]byte(key))
	return string(sum[:])
}

// Include makes the parts count in the key, the notes, the bits and the size of t, and returns
// their traits. It refuses a part that is missing or is no distribution; key is their path.
func Include[D any](t *Traits, key string, parts ...D) ([]Traits, error) {
	traits, keys := make([]Traits, len(parts)), []string{t.Key}
	for i, part := range parts {
		if err := Check(key, part); err != nil {
			return nil, err
		}
		traits[i] = Of(part)
		keys, t.Bits, t.Parts = append(keys, traits[i].Key), max(t.Bits, traits[i].Bits), t.Parts+traits[i].Parts+1
		t.LooseMin = t.LooseMin || traits[i].LooseMin
		for _, note := range traits[i].Notes {
			if !slices.Contains(t.Notes, note) {
				t.Notes = append(t.Notes, note)
			}
		}
		if t.Parts > MaxParts {
			return nil, spec.Invalid(key, "the distribution has more than the limit of %d parts; for measured values, use \"empirical\"", MaxParts)
		}
	}
	t.Key = shorten("[" + strings.Join(keys, "") + "]")
	inheritPitch(t, parts)
	return traits, nil
}

// Cached returns f with its results kept for the last few precisions. It is safe for concurrent
// use, and its results must not be changed.
func Cached[T any](f func(num.Precision) T) func(num.Precision) T {
	const kept = 12
	type entry struct {
		p     num.Precision
		value T
	}
	var cache atomic.Pointer[[]entry]
	return func(p num.Precision) T {
		var entries []entry
		if known := cache.Load(); known != nil {
			entries = *known
		}
		for i := range entries {
			if entries[i].p == p {
				return entries[i].value
			}
		}
		value := f(p)
		entries = append([]entry{{p, value}}, entries[:min(len(entries), kept-1)]...)
		cache.Store(&entries)
		return value
	}
}

// Rounded returns x at any precision, without rounding it again at every call.
func Rounded(x num.Exact) func(num.Precision) num.Number { return Cached(x.At) }

// RoundedAll is Rounded for a list.
func RoundedAll(xs []num.Exact) func(num.Precision) num.Vector {
	return Cached(func(p num.Precision) num.Vector {
		v := p.Vector(len(xs))
		for i, x := range xs {
			v.Set(i, x.At(p))
		}
		return v
	})
}

// Zero is the Atom of a time that is never 0, and the Edge of a heavy-tailed one.
func Zero(p num.Precision) num.Number { return p.Int(0) }

// Entire is the Edge of a transform without singularities.
func Entire(p num.Precision) num.Number { return p.Inf() }

// Always is the Sampler that cannot fail.
func Always(draw Draw) func() (Draw, error) { return func() (Draw, error) { return draw, nil } }

// ByTaylor returns the transform whose Taylor series at a point expand gives.
func ByTaylor(expand func(at num.Number, order int) series.Series) Transform {
	return func(x series.Series) series.Series {
		if x.Degree() > 0 {
			return expand(x.Value(), x.Order()).Compose(x)
		}
		f := expand(x.Value(), 0)
		if f.Err() != nil {
			return f
		}
		return x.Constant(f.Value())
	}
}

// InversePower returns the function (1 + x)^-a, for a > 0.
func InversePower(a num.Exact) Transform {
	const large = 1024 // beyond this, rounding 1 + x would cost too many bits
	exponent := Rounded(a.Neg())
	if a.Cmp(num.Int(large)) > 0 {
		return func(x series.Series) series.Series { return x.Log1p().Scale(exponent(x.Precision())).Exp() }
	}
	if n, whole := a.Int(); whole {
		return func(x series.Series) series.Series { return x.Plus(x.Precision().Int(1)).PowInt(-n) }
	}
	return func(x series.Series) series.Series {
		return x.Plus(x.Precision().Int(1)).Pow(exponent(x.Precision()))
	}
}
