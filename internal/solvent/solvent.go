package solvent

import (
	"errors"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// A Solvent is the matrix X with K(z) = U(z)(zI - X), held in block-diagonal form. It is
// immutable; its methods may run concurrently if the problem's functions may.
type Solvent struct {
	problem Problem
	frame   frame
	guide   num.Precision // at which the blocks were told apart
}

func (s *Solvent) size() int { return s.frame.inverse.Rows() }

// kernel returns a fresh evaluator of the solvent's problem.
func (s *Solvent) kernel() *kernel {
	return &kernel{Problem: s.problem, size: s.size(), rounded: map[num.Precision][]matrix.Matrix{}}
}

// isKnown reports whether the i-th block is the known zero.
func (s *Solvent) isKnown(i int) bool { return i == 0 && s.problem.Known != nil }

// Matrix returns X.
func (s *Solvent) Matrix() matrix.Matrix {
	return s.frame.matrix().Round(s.problem.Precision)
}

// Boundary returns the left eigenvector of X for the known zero, scaled to sum to 1. Its error
// is absolute: an entry far below the others takes that many more bits.
func (s *Solvent) Boundary() (num.Vector, error) {
	if s.problem.Known == nil {
		return num.Vector{}, errors.New("a kernel without a known zero has no boundary vector")
	}
	return s.frame.inverse.Row(0).Round(s.problem.Precision), nil
}

// Residual returns the size of the largest entry of K(X), relative to the size of the region.
// It is NaN if the kernel cannot be evaluated.
func (s *Solvent) Residual() num.Number {
	k, p, blocks := s.kernel(), s.problem.Precision, s.frame.blocks
	images := make([]matrix.Matrix, len(blocks))
	for i := range blocks {
		l, err := k.localise(&blocks[i], 0)
		if err != nil {
			return p.NaN()
		}
		images[i] = l.residual()
	}
	residual := s.frame.mapping(func(i int) matrix.Matrix { return images[i] })
	worst := p.Int(0)
	for i := range residual.Rows() {
		row := residual.Row(i)
		if size := p.Round(row.At(largest(row)).Abs()); size.Cmp(worst) > 0 {
			worst = size
		}
	}
	return worst.Quo(s.problem.Region.radius)
}
