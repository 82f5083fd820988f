package semimarkov

import (
	"context"

	"github.com/qmoments/qmoments/models"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// Parts returns G, the boundary vector, and checks of their accuracy.
func (s *solution) Parts(ctx context.Context) ([]models.Part, error) {
	if s.failure != nil {
		return nil, s.failure
	}
	passage, err := s.firstPassage(ctx)
	if err != nil {
		return nil, err
	}
	g, err := s.boundary(ctx)
	if err != nil {
		return nil, err
	}
	descent, ones := passage.Matrix(), matrix.Ones(s.p, 1, s.types()).Row(0)
	return []models.Part{
		{Name: "pi", About: "stationary distribution of the types, P(J = j)", Value: matrix.Row(s.pi)},
		{Name: "G", About: "type after the queue has first fallen by one, given the type before", Value: descent},
		{Name: "g", About: "stationary vector of G: the next type in an empty system", Value: matrix.Row(g)},
		{Name: "f(0)", About: "boundary vector: a departure leaves nobody and type j is next", Value: matrix.Row(g.Scale(s.slack().Quo(s.meanBatch.At(s.p))))},
		residual("equation of G", "largest error in G = sum of A_k G^k", num.VectorOf(passage.Residual())),
		residual("rows of G", "largest error in G e = e", descent.RowSums().Sub(ones)),
		residual("boundary", "largest error in g G = g", descent.VecMul(g).Sub(g)),
	}, nil
}

func residual(name, about string, errors num.Vector) models.Part {
	largest := errors.At(0).Abs()
	for i := range errors.Len() {
		if size := errors.At(i).Abs(); size.Cmp(largest) > 0 {
			largest = size
		}
	}
	return models.Part{Name: name, About: about, Value: matrix.Row(num.VectorOf(largest)), Residual: true}
}
