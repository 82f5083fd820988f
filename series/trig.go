package series

import "github.com/qmoments/qmoments/num"

// Sin returns the sine of s.
func (s Series) Sin() Series { return s.oscillate(num.Number.Sin, num.Number.Cos, 1, -1) }

// Cos returns the cosine of s.
func (s Series) Cos() Series { return s.oscillate(num.Number.Cos, num.Number.Sin, -1, 1) }

// Sinh returns the hyperbolic sine of s.
func (s Series) Sinh() Series { return s.oscillate(num.Number.Sinh, num.Number.Cosh, 1, 1) }

// Cosh returns the hyperbolic cosine of s.
func (s Series) Cosh() Series { return s.oscillate(num.Number.Cosh, num.Number.Sinh, 1, 1) }

// oscillate returns f(s) for a pair of functions with f' = fSign g and g' = gSign f.
func (s Series) oscillate(f, g func(num.Number) num.Number, fSign, gSign int) Series {
	if s.size <= 1 {
		return s.apply(f)
	}
	slope := s.Derivative().stored()
	fs, gs := newHistory(s.Precision(), s.terms), newHistory(s.Precision(), s.terms)
	fs.push(f(s.value))
	gs.push(g(s.value))
	for k := 1; k < s.terms; k++ {
		nextF, nextG := gs.weigh(slope), fs.weigh(slope)
		fs.push(nextF.QuoInt(fSign * k))
		gs.push(nextG.QuoInt(gSign * k))
	}
	return fs.series()
}
