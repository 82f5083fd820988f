package solvent

import (
	"fmt"
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// A local is the kernel seen from a block (V, T). With the kernel's Taylor coefficients K_k at
// the block's centre and the block's offset S, sums[k] = Σ_j K_(k+j) V S^j. The first of these
// is the residual; the others are its derivatives with respect to T.
type local struct {
	expansion
	sums []matrix.Matrix
}

// localise expands the kernel at b, at b's precision, with 0 or 1 derivatives.
func (k *kernel) localise(b *block, derivatives int) (local, error) {
	center := b.center()
	terms, err := b.index(k.Region.clearance(center), center.Precision().Bits())
	if err != nil {
		return local{}, err
	}
	if b.count() > 1 {
		terms = max(terms, 2) // the offset of a cluster at the origin counts, however small it is
	}
	order := terms - 1 + derivatives
	e, err := k.expand(center, order)
	if err != nil {
		return local{}, err
	}
	sums := e.times(b.vectors, order)
	if b.count() > 1 {
		offset := b.offset()
		for i := order - 1; i >= 0; i-- {
			sums[i] = sums[i].Add(sums[i+1].Mul(offset))
		}
	}
	return local{e, sums}, nil
}

func (l local) residual() matrix.Matrix { return l.sums[0] }

// A jacobian is the linear map Y -> Σ J_k Y S^k from a step of a block to the change in its
// residual. The pivot rows of V never change, so those rows of Y hold the step of T instead,
// divided by 2^scale, and J_k is K_k with its pivot columns replaced to match.
type jacobian struct {
	leading     matrix.LU       // of J_0
	higher      []matrix.Matrix // J_1, J_2, ...
	offset      matrix.Matrix   // S
	scale       int
	sensitivity float64
}

// linearise factorises the Jacobian at b of the kernel less a constant, which may be nil.
func (k *kernel) linearise(b *block, l local, less *matrix.Matrix) (*jacobian, error) {
	j := &jacobian{offset: b.offset(), scale: int(math.Round(k.Region.scale()))}
	coefs := make([]matrix.Matrix, len(l.sums)-1)
	for i := range coefs {
		if coefs[i] = l.coef(i); i == 0 && less != nil {
			coefs[i].AddScaled(j.precision().Int(-1), *less)
		}
		slope := ldexp(l.sums[i+1], j.scale)
		for column, pivot := range b.pivots {
			coefs[i].SetBlock(0, pivot, slope.Slice(0, k.size, column, column+1))
		}
	}
	var err error
	if j.leading, err = coefs[0].LU(); err != nil {
		return nil, err
	}
	j.higher = coefs[1:]
	response := j.leading.Solve(noise(j.precision(), k.size, 1))
	j.sensitivity = max(0, response.Log2()+max(coefs[0].Log2(), float64(j.scale)))
	if !response.IsFinite() {
		return nil, errDiverged
	}
	return j, nil
}

var errDiverged = fmt.Errorf("the iteration for the kernel's zeros does not converge: %w", num.ErrPrecision)

func (j *jacobian) precision() num.Precision { return j.offset.Precision() }

// step returns the Y that cancels a residual, at the residual's precision.
func (j *jacobian) step(residual matrix.Matrix) (matrix.Matrix, error) {
	if !residual.IsFinite() {
		return residual, errDiverged
	}
	size := residual.Log2()
	if math.IsInf(size, -1) {
		return residual, nil
	}
	// The residual of a long number is beyond the range of a float64 factorisation.
	exponent := 0
	if residual.Precision() != j.precision() {
		exponent = int(size) - j.scale
	}
	y := j.solve(ldexp(residual, -exponent).Round(j.precision()).Neg())
	if !y.IsFinite() {
		return y, errDiverged
	}
	return ldexp(y.Round(residual.Precision()), exponent), nil
}

// solve solves Σ J_k Y S^k = rhs by substitution, which converges as the powers of S vanish.
func (j *jacobian) solve(rhs matrix.Matrix) matrix.Matrix {
	y := j.leading.Solve(rhs)
	if len(j.higher) == 0 {
		return y
	}
	previous := math.Inf(1)
	for round := range 2*len(j.higher) + j.precision().Bits() {
		sum := matrix.New(j.precision(), y.Rows(), y.Cols())
		for i := len(j.higher) - 1; i >= 0; i-- {
			sum = sum.Add(j.higher[i].Mul(y)).Mul(j.offset)
		}
		next := j.leading.Solve(rhs.Sub(sum))
		change := next.Sub(y).Log2()
		y = next
		if change <= y.Log2()-float64(j.precision().Bits())+8 || (round > len(j.higher) && change >= previous) {
			break
		}
		previous = change
	}
	return y
}

// split separates a step of b into those of V and T.
func (j *jacobian) split(b *block, y matrix.Matrix) (vectors, action matrix.Matrix) {
	vectors = y.Clone()
	blank := matrix.New(y.Precision(), 1, y.Cols())
	for _, pivot := range b.pivots {
		vectors.SetBlock(pivot, 0, blank)
	}
	return vectors, ldexp(b.pivotRows(y), j.scale)
}

// noise returns a matrix without structure, always the same, with entries of size 1/2 to 1.
func noise(p num.Precision, rows, cols int) matrix.Matrix {
	m := matrix.New(p, rows, cols)
	state := uint64(1)
	for i := range rows {
		for j := range cols {
			state = state*6364136223846793005 + 1442695040888963407 // Knuth's generator
			x := float64(state>>40)/(1<<24) - 0.5
			m.Set(i, j, p.Float(x+math.Copysign(0.5, x)))
		}
	}
	return m
}
