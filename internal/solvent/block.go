package solvent

import (
	"fmt"
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// A block is an invariant pair of the solvent, X V = V T: one zero with its null vector, or a
// tight cluster of zeros that are never told apart. Its matrices are replaced, not changed, so
// a copy of a block is independent.
type block struct {
	vectors matrix.Matrix // V, which has the identity in the rows of the pivots
	action  matrix.Matrix // T
	pivots  []int
	// paired marks a block of a real kernel that also stands for its complex conjugate.
	paired bool
	// atOrigin marks a cluster that is measured from 0, because its zeros differ greatly in size.
	atOrigin bool
	gap      float64 // distance to the nearest other block

	error    float64   // of V, and of T relative to the region's scale
	jacobian *jacobian // the latest factorisation, if it is kept
	drift    float64   // how far the block has moved since that was made
	// sensitivity is the number of bits that rounding errors in the kernel cost the block.
	sensitivity float64
}

// knownBlock is the zero on the edge, with its vector of ones.
func knownBlock(p num.Precision, zero num.Number, size int) block {
	return block{vectors: matrix.Ones(p, size, 1), action: scalar(p.Round(zero)), pivots: []int{0}, error: math.Inf(-1)}
}

// spanning returns a block, still without its action, whose vectors span the given columns.
// It takes the columns for its own.
func spanning(columns []num.Vector, paired bool) block {
	b := block{paired: paired, pivots: make([]int, len(columns))}
	p := columns[0].Precision()
	for j := range columns {
		pivot := largest(columns[j])
		b.pivots[j] = pivot
		columns[j] = columns[j].Scale(columns[j].At(pivot).Inv())
		columns[j].Set(pivot, p.Int(1))
		for i, other := range columns {
			if i != j {
				other.AddScaled(other.At(pivot).Neg(), columns[j])
			}
		}
	}
	b.vectors = matrix.New(p, columns[0].Len(), len(columns))
	for j, column := range columns {
		b.vectors.SetBlock(0, j, matrix.Column(column))
	}
	return b
}

// largest returns the index of the largest entry of v.
func largest(v num.Vector) int {
	best, size := 0, math.Inf(-1)
	for i := range v.Len() {
		if s := v.At(i).Log2(); s > size {
			best, size = i, s
		}
	}
	return best
}

func (b *block) count() int { return len(b.pivots) }

// width is the number of zeros that b stands for.
func (b *block) width() int {
	if b.paired {
		return 2 * b.count()
	}
	return b.count()
}

// center is the mean of the block's zeros.
func (b *block) center() num.Number {
	if b.count() == 1 {
		return b.action.At(0, 0)
	}
	if b.atOrigin {
		return b.action.Precision().Int(0)
	}
	return b.action.Trace().QuoInt(b.count())
}

// offset is T less its centre: nearly nilpotent, but not small if the zeros are defective.
func (b *block) offset() matrix.Matrix {
	return b.action.AddDiagonal(b.center().Neg())
}

func (b *block) round(p num.Precision) {
	if b.vectors.Precision() != p {
		b.vectors, b.action = b.vectors.Round(p), b.action.Round(p)
	}
}

// pivotRows returns the rows of m in which the block's vectors have the identity.
func (b *block) pivotRows(m matrix.Matrix) matrix.Matrix {
	rows := matrix.New(m.Precision(), b.count(), m.Cols())
	for i, pivot := range b.pivots {
		rows.SetBlock(i, 0, m.Slice(pivot, pivot+1, 0, m.Cols()))
	}
	return rows
}

// index returns the least n for which (offset/2^radius)^n is below 2^-bits: the number of terms
// that a Taylor series with that radius of convergence needs at the block.
func (b *block) index(radius float64, bits int) (int, error) {
	if b.count() == 1 {
		return 1, nil
	}
	offset := b.offset()
	if ratio := offset.Log2() + math.Log2(float64(b.count())) - radius; ratio < -16 {
		return max(1, int(math.Ceil(float64(bits)/-ratio))), nil
	}
	power, size := offset, -radius
	for n := 1; n <= bits+4*b.count() && power.IsFinite(); n++ {
		norm := power.Log2()
		if size+norm <= -float64(bits) {
			return n, nil
		}
		power = ldexp(power, -int(norm)).Mul(offset)
		size += float64(int(norm)) - radius
	}
	return 0, fmt.Errorf("a cluster of zeros is too near the edge of the region: %w", num.ErrPrecision)
}

// assemble sets the parts of the blocks side by side. A paired block gives its real and its
// imaginary part, which span the same as the part and its conjugate.
func assemble(p num.Precision, blocks []block, part func(i int) matrix.Matrix) matrix.Matrix {
	size := 0
	for i := range blocks {
		size += blocks[i].width()
	}
	var whole matrix.Matrix
	column := 0
	for i := range blocks {
		m := part(i)
		if i == 0 {
			whole = matrix.New(p, m.Rows(), size)
		}
		if blocks[i].paired {
			whole.SetBlock(0, column, m.Re())
			whole.SetBlock(0, column+m.Cols(), m.Im())
		} else {
			whole.SetBlock(0, column, m)
		}
		column += blocks[i].width()
	}
	return whole
}

// measureGaps sets the gap of every block, which is at most limit.
func measureGaps(blocks []block, limit float64) {
	centers := make([]num.Number, len(blocks))
	for i := range blocks {
		centers[i] = blocks[i].center()
		if blocks[i].paired && centers[i].Im().Sign() < 0 {
			centers[i] = centers[i].Conj()
		}
		blocks[i].gap = limit
		if blocks[i].paired {
			blocks[i].gap = min(limit, centers[i].Im().Log2()+1)
		}
		for j := range i {
			distance := centers[i].Sub(centers[j]).Log2()
			blocks[i].gap, blocks[j].gap = min(blocks[i].gap, distance), min(blocks[j].gap, distance)
		}
	}
}

// scalar returns x as a 1 x 1 matrix.
func scalar(x num.Number) matrix.Matrix { return matrix.Row(num.VectorOf(x)) }

// ldexp returns m 2^k.
func ldexp(m matrix.Matrix, k int) matrix.Matrix {
	if k == 0 {
		return m
	}
	return m.Scale(m.Precision().Int(1).Ldexp(k))
}
