package invert

import (
	"context"
	"math"
	"slices"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// A Time finds the distribution of a time from its LST.
type Time struct {
	Source
	// Atom gives P(X = 0), or is nil.
	Atom func() (num.Number, error)
	// Kinks is a reason to expect kinks that Parts do not show.
	Kinks string
	// Summands, if any, are distributions of which the time is a sum of draws.
	Summands []law.Time
	// Inputs are times that shape this one, and that Parts do not show.
	Inputs []law.Time
	// Compose, if not nil, gives the LST from s and the LSTs of Parts.
	Compose func(s series.Series, f []series.Series) series.Series
	Parts   []law.Time

	least, greatest num.Exact
	bounded         bool
	// plain says that the time is its one part, so that no delays add up.
	plain bool

	atom    *reading
	pitches *pitches
	delays  *delays
	lines   map[site]*line
}

// Describe takes over what is known of the distribution d, whose LST is that of the time.
func (t *Time) Describe(d law.Time) {
	p := t.precision()
	t.Parts, t.plain = []law.Time{d}, true
	t.Compose = func(_ series.Series, f []series.Series) series.Series { return f[0] }
	t.least, t.greatest, t.bounded = law.Bounds(d)
	if rate, known := law.Decay(d, p); known {
		t.Rate = func() (num.Number, error) { return rate, nil }
		t.Unbounded = !t.bounded && !rate.IsInf()
		t.Moments.Varies = t.Unbounded
	}
	t.Fence = func() num.Number { return law.Fence(d, p) }
}

// CDF returns P(X <= x).
func (t *Time) CDF(ctx context.Context, x num.Exact) (num.Estimate, error) {
	r, err := t.read(ctx, x, probability, nil)
	// Only a delay can keep a time away from 0.
	r.faint = x.Sign() > 0 && t.findDelays() == nil && !t.hidesDelays()
	return t.cdf(r, err)
}

// Tail returns P(X > x).
func (t *Time) Tail(ctx context.Context, x num.Exact) (num.Estimate, error) {
	r, err := t.read(ctx, x, probability, nil)
	if err != nil {
		return num.Estimate{}, err
	}
	return t.tail(ctx, r)
}

// PDF returns the density just right of x.
func (t *Time) PDF(ctx context.Context, x num.Exact) (num.Estimate, error) {
	if outOfReach(t.Summands, x.Float64()) {
		return none(t.precision(), lower).estimate(false)
	}
	r, err := t.read(ctx, x, density, nil)
	if err != nil {
		return num.Estimate{}, err
	}
	r.faint = r.lost() && !t.vanishes(ctx, x)
	if err := ctx.Err(); err != nil {
		return num.Estimate{}, err
	}
	return r.estimate(false)
}

// Transform returns E exp(-xX).
func (t *Time) Transform(ctx context.Context, x num.Exact) (num.Estimate, error) {
	p := t.precision()
	switch x.Sign() {
	case 0:
		return num.Estimate{Value: p.Int(1), Exact: true}, nil
	case 1:
		return t.transformAt(x.At(p), p.Inf(), 1)
	}
	if _, err := t.open(ctx); err != nil {
		return num.Estimate{}, err
	}
	return t.transformAt(x.At(p), t.rate.value.Neg(), 1)
}

// read returns a probability or the density at x.
func (t *Time) read(ctx context.Context, x num.Exact, what quantity, enough func(reading) bool) (reading, error) {
	p := t.precision()
	switch {
	case x.Cmp(t.least) < 0:
		return none(p, lower), nil
	case t.bounded && x.Cmp(t.greatest) >= 0:
		return none(p, upper), nil
	case x.IsZero() && what == probability:
		return t.atZero(ctx)
	case x.IsZero():
		return densityAtZero(t.value, t.fastRate(ctx).Ldexp(p.Bits()/3))
	}
	q := request{x: x.At(p), what: what, nodes: mostNodes(p), kinks: t.Kinks, enough: enough}
	pitch := t.findPitches()
	q.reach, q.steps = greater(pitch.smooth, pitch.hidden), pitch.hidden.QuoInt(4)
	if t.Kinks != "" {
		q.nodes /= 8 // such transforms are solved afresh at every node
	}
	if d := t.findDelays(); d != nil {
		return d.read(ctx, x, q)
	}
	if t.Kinks != "" || t.Rate == nil || slices.ContainsFunc(t.Parts, law.HasDelays) {
		// Delays of unknown length may resonate at any frequency of the variable's own.
		q.reach = greater(q.reach, t.fastRate(ctx).Ldexp(6))
	}
	return t.direct(ctx, q)
}

// hidesDelays reports whether there may be delays that the parts do not list.
func (t *Time) hidesDelays() bool {
	return t.Kinks != "" || slices.ContainsFunc(t.Parts, func(part law.Time) bool { return law.Delays(part) == nil })
}

// mostNodes is the most that is spent on one line.
func mostNodes(p num.Precision) int { return max(1<<14, 32*smoothNodes(p)) }

// direct inverts the transform as it stands.
func (t *Time) direct(ctx context.Context, q request) (reading, error) {
	pl, err := t.open(ctx)
	if err != nil {
		return reading{}, err
	}
	at, err := pl.choose(ctx, levelOf(q.x), q.x, q.x)
	if err != nil {
		return reading{}, err
	}
	if math.IsInf(at.height, -1) {
		return t.outside(ctx, at.side)
	}
	r, err := t.lineAt(at.site).read(ctx, at.height, q)
	r.faint = at.outweighed
	return r, err
}

func (t *Time) lineAt(at site) *line {
	if l := t.lines[at]; l != nil {
		return l
	}
	kept := 0
	for _, l := range t.lines {
		kept += l.values[density].Len()
	}
	if t.lines == nil || kept > mostKeptNodes {
		t.lines, t.plane.sites = map[site]*line{}, nil
	}
	l := &line{plane: t.plane, site: at, rule: newRule(at.level, t.plane.position(at))}
	t.lines[at], t.plane.sites = l, append(t.plane.sites, at)
	return l
}

// fastRate is a rate that is not small beside those of the variable.
func (t *Time) fastRate(ctx context.Context) num.Number {
	p := t.precision()
	rate := p.Int(1)
	include := func(mean num.Number) {
		if mean.Sign() > 0 && mean.Inv().Cmp(rate) > 0 {
			rate = mean.Inv()
		}
	}
	if mean, err := t.Moments.Moment(ctx, 1); err == nil {
		include(mean.Value)
	}
	for _, part := range t.Parts {
		if mean, finite := law.Mean(part); finite {
			include(mean.At(p))
		}
	}
	return rate
}

// atZero returns P(X = 0).
func (t *Time) atZero(ctx context.Context) (reading, error) {
	if t.atom == nil {
		r, err := t.findAtom(ctx)
		if err != nil {
			return r, err
		}
		t.atom = &r
	}
	return *t.atom, nil
}

func (t *Time) findAtom(ctx context.Context) (reading, error) {
	p := t.precision()
	if t.Atom != nil {
		atom, err := t.Atom()
		return rounded(lower, p.Round(atom.Re())), err
	}
	atoms, known := make([]series.Series, len(t.Parts)), t.Compose != nil
	for i, part := range t.Parts {
		atoms[i] = series.Constant(law.AtomAtZero(part, p), 0)
		known = known && atoms[i].Value().IsFinite()
	}
	if !known {
		return limitAtInfinity(t.value, t.fastRate(ctx).Ldexp(p.Bits()/3))
	}
	return atomOf(func(s num.Number) (num.Number, error) {
		f := t.Compose(series.Constant(s, 0), atoms)
		return f.Value(), f.Err()
	}, t.fastRate(ctx))
}
