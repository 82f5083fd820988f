package solvent

import (
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// A Problem is a kernel with the region of its N zeros.
type Problem struct {
	// Kernel evaluates K at the precision of z, which may be any: below Precision for guesses,
	// above it where the zeros are ill conditioned. It is never called concurrently.
	Kernel func(z series.Series) series.Matrix
	// Terms and Matrices may stand in place of Kernel, as K(z) = Σ Terms(z)[i] Matrices[i].
	// With few terms this is faster, because K itself is seldom formed.
	Terms    func(z series.Series) []series.Series
	Matrices []matrix.Matrix
	// Or Factors and Mixing may, as K(z) = zI - diag(Factors(z)) Mixing(precision of z).
	Factors func(z series.Series) []series.Series
	Mixing  func(num.Precision) matrix.Matrix

	Region Region
	// Known, if not nil, is a simple zero on the edge whose right null vector is all ones.
	Known *num.Number
	// Real promises that K(conj z) = conj K(z), which halves the work.
	Real bool
	// Precision is that of the results.
	Precision num.Precision
}

// A kernel evaluates a Problem for one goroutine.
type kernel struct {
	Problem
	size    int
	linear  bool // the kernel is zI - m, so there is no better guess than m
	rounded map[num.Precision][]matrix.Matrix
}

func newKernel(problem Problem) (*kernel, error) {
	k := &kernel{Problem: problem, rounded: map[num.Precision][]matrix.Matrix{}}
	if k.Terms != nil {
		k.size = k.Matrices[0].Rows()
		return k, nil
	}
	if k.Factors != nil {
		k.size = k.Mixing(k.Precision).Rows()
		return k, nil
	}
	probe := k.Region.center
	if k.Known != nil {
		probe = *k.Known
	}
	value := k.Kernel(series.Constant(num.Float64().Round(probe), 0))
	if value.Err() != nil {
		value = k.Kernel(series.Constant(k.Precision.Round(probe), 0))
	}
	if err := value.Err(); err != nil {
		return nil, err
	}
	k.size = value.Rows()
	return k, nil
}

// matrices returns the constant factors of the terms at precision p.
func (k *kernel) matrices(p num.Precision) []matrix.Matrix {
	if k.rounded[p] == nil {
		for _, m := range k.Matrices {
			if m.Precision() != p {
				m = m.Round(p)
			}
			k.rounded[p] = append(k.rounded[p], m)
		}
	}
	return k.rounded[p]
}
