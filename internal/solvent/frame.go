package solvent

import (
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// A frame is a matrix in block-diagonal form. The known zero, if there is one, comes first.
type frame struct {
	blocks  []block
	inverse matrix.Matrix // of the blocks' vectors, side by side
}

func newFrame(p num.Precision, blocks []block) (frame, error) {
	inverse, err := assemble(p, blocks, func(i int) matrix.Matrix { return blocks[i].vectors }).Inverse()
	if err == nil && !inverse.IsFinite() {
		err = errDiverged
	}
	return frame{blocks, inverse}, err
}

// condition is the number of bits that a change of basis to the blocks and back may cost.
func (f frame) condition() float64 { return max(0, f.inverse.Log2()) }

// mapping returns the matrix that takes the vectors of each block to its image.
func (f frame) mapping(image func(i int) matrix.Matrix) matrix.Matrix {
	return assemble(f.inverse.Precision(), f.blocks, image).Mul(f.inverse)
}

func (f frame) matrix() matrix.Matrix {
	return f.mapping(func(i int) matrix.Matrix { return f.blocks[i].vectors.Mul(f.blocks[i].action) })
}

// decompose splits x, which is off by about 2^doubt, into simple eigenvalues and clusters. If
// pinned, the known zero takes the place of the eigenvalue nearest to it.
func (k *kernel) decompose(x matrix.Matrix, doubt float64, pinned bool) (frame, error) {
	p, bits := x.Precision(), float64(x.Precision().Bits())
	if !x.IsFinite() {
		return frame{}, errDiverged
	}
	f, err := k.diagonalise(x, pinned)
	if err != nil || f.condition() > 0.6*bits {
		// A defective matrix has too few eigenvectors, but nearly every neighbour has enough.
		jitter := noise(p, k.size, k.size).Scale(exp2(p, k.Region.scale()-0.65*bits-math.Log2(float64(k.size))))
		x = x.Add(jitter)
		if f, err = k.diagonalise(x, pinned); err != nil {
			return f, err
		}
	}
	if blocks := k.gather(x, f, max(doubt, k.Region.scale()-0.6*bits)); blocks != nil {
		if f, err = newFrame(p, blocks); err != nil {
			return f, err
		}
	}
	for i := range f.blocks {
		// The kernel may not exist outside, and the zero that is wanted is not there.
		if b := &f.blocks[i]; b.count() == 1 && k.Region.depth(b.center()).Sign() < 0 {
			b.action = scalar(k.Region.mirror(b.center()))
		}
	}
	measureGaps(f.blocks, k.Region.scale())
	return f, nil
}

// diagonalise returns a frame with a block for each eigenvalue of x, or each conjugate pair.
func (k *kernel) diagonalise(x matrix.Matrix, pinned bool) (frame, error) {
	if k.Real {
		x = x.Re()
	}
	values, vectors, err := x.Eigen()
	if err != nil {
		return frame{}, err
	}
	var blocks []block
	for i := range values.Len() {
		side := values.At(i).Im().Sign()
		if k.Real && side < 0 {
			continue
		}
		b := spanning([]num.Vector{vectors.Col(i)}, k.Real && side > 0)
		b.action = scalar(values.At(i))
		if k.Real && side == 0 {
			b.vectors, b.action = b.vectors.Re(), b.action.Re()
		}
		blocks = append(blocks, b)
	}
	if k.Known != nil {
		i := nearest(blocks, *k.Known)
		blocks[0], blocks[i] = blocks[i], blocks[0]
		if pinned && blocks[0].paired {
			return frame{}, errDiverged
		}
		if pinned {
			blocks[0] = knownBlock(x.Precision(), *k.Known, k.size)
		}
	}
	return newFrame(x.Precision(), blocks)
}

func nearest(blocks []block, z num.Number) int {
	best, distance := 0, math.Inf(1)
	for i := range blocks {
		if d := blocks[i].center().Sub(z).Log2(); d < distance {
			best, distance = i, d
		}
	}
	return best
}
