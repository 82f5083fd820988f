package semimarkov

import (
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// A nodeRow is a row vector, such as v_n(z), at each node of a circle: type i has row i.
type nodeRow struct{ matrix.Matrix }

// of returns a view of the values for type i.
func (v nodeRow) of(i int) num.Vector { return rowOf(v.Matrix, i) }

// parts returns all real parts, and then all imaginary ones.
func (v nodeRow) parts() num.Vector {
	parts := matrix.New(v.Precision(), 2*v.Rows(), v.Cols())
	parts.SetBlock(0, 0, v.Re())
	parts.SetBlock(v.Rows(), 0, v.Im())
	return parts.Flat()
}

// factors are those of (3.1) at the nodes of a circle.
type factors struct {
	links links
	into  matrix.Matrix // P transposed
	gaps  num.Vector    // B(z) - 1
	steps []num.Vector  // for each law, its PGF over z
}

func (f *factors) zero() nodeRow {
	return nodeRow{matrix.New(f.gaps.Precision(), len(f.links), f.gaps.Len())}
}

// refill adds (B(z) - 1) empty to v.
func (f *factors) refill(v nodeRow, empty num.Vector) {
	for i := range f.links {
		v.of(i).AddScaled(empty.At(i), f.gaps)
	}
}

// serve returns v A(z)/z.
func (f *factors) serve(v nodeRow) nodeRow {
	served, next, shared := f.zero(), f.zero(), false
	for i := range f.links {
		if d, ok := f.links.sole(i); ok {
			served.of(i).Copy(v.of(i).Mul(f.steps[d]))
			shared = true
		}
	}
	if shared {
		next.Matrix = f.into.Mul(served.Matrix)
	}
	for i, row := range f.links {
		if _, ok := f.links.sole(i); !ok {
			for _, step := range row {
				next.of(step.to).AddScaled(f.into.At(step.to, i), v.of(i).Mul(f.steps[step.law]))
			}
		}
	}
	return next
}

// A stride takes b departures at once. With Φ = A(z)/z and the probabilities p_k of an empty system,
//
//	v_j = v_0 Φ^j + (B(z) - 1) Σ_(k<j) p_k Φ^(j-k),
//
// so that from a table of the powers of Φ the work is in long dot products, which round once.
type stride struct {
	*factors
	length int
	// read times the parts of v_0 gives the means of v_0 Φ^j for j < b.
	read matrix.Matrix
	// echoes[j] is the mean of (B(z) - 1) Φ^j.
	echoes []matrix.Matrix
	// write times p_0, ..., p_(b-1) gives the parts of the sum in v_b.
	write matrix.Matrix
	// last holds the rows of Φ^b.
	last []nodeRow
}

// strideLength balances the table against the strides, within a bound on its memory. It is 0 where
// single departures are faster.
func (f *factors) strideLength(departures int) int {
	const tableBits = 1 << 27
	types := len(f.links)
	room := tableBits / (f.gaps.Precision().Bits() + 128) / (types * types * f.gaps.Len())
	if length := min(int(math.Sqrt(float64(departures/types))), room); length >= 2*types {
		return length
	}
	return 0
}

func (f *factors) newStride(length int, stop func() error) (*stride, error) {
	p, types, nodes := f.gaps.Precision(), len(f.links), f.gaps.Len()
	s := &stride{factors: f, length: length, read: matrix.New(p, length*types, 2*types*nodes), write: matrix.New(p, 2*types*nodes, length*types)}
	for i := range types {
		s.last = append(s.last, f.zero())
		s.last[i].SetBlock(i, 0, matrix.Ones(p, 1, nodes))
	}
	for j := range length {
		if err := stop(); err != nil {
			return nil, err
		}
		echo := matrix.New(p, types, types)
		for i, row := range s.last {
			echo.SetBlock(i, 0, matrix.Row(row.MulVec(f.gaps)).Re())
			s.read.SetBlock(j*types, i*nodes, row.Re())
			s.read.SetBlock(j*types, (types+i)*nodes, row.Im().Neg())
			s.last[i] = f.serve(row)
			s.write.SetBlock(0, (length-1-j)*types+i, matrix.Column(s.last[i].parts()))
		}
		s.echoes = append(s.echoes, echo.Scale(p.Ratio(1, nodes)))
	}
	return s, nil
}

// empties finds p_0, ..., p_(b-1) from v_0, and passes each to record, which may correct it.
func (s *stride) empties(v nodeRow, record func(empty num.Vector)) {
	p, types := v.Precision(), v.Rows()
	direct := s.read.MulVec(v.parts()).Scale(p.Ratio(1, v.Cols()))
	empties := make([]num.Vector, s.length)
	for j := range empties {
		empties[j] = direct.Slice(j*types, (j+1)*types)
		for k := range j {
			empties[j] = empties[j].Add(s.echoes[j-k].VecMul(empties[k]))
		}
		record(empties[j])
	}
}

// advance returns v_b.
func (s *stride) advance(v nodeRow, empties []num.Vector) nodeRow {
	types := v.Rows()
	all := v.Precision().Vector(s.length * types)
	for k, empty := range empties {
		all.Slice(k*types, (k+1)*types).Copy(empty)
	}
	parts := matrix.Reshape(s.write.MulVec(all), 2*types, v.Cols())
	next := nodeRow{parts.Slice(types, 2*types, 0, v.Cols()).Scale(v.Precision().I()).Add(parts.Slice(0, types, 0, v.Cols()))}
	for j := range types {
		total := next.of(j).Mul(s.gaps)
		for i := range types {
			total = total.Add(v.of(i).Mul(s.last[i].of(j)))
		}
		next.of(j).Copy(total)
	}
	return next
}
