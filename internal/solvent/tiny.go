package solvent

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
)

// isTiny reports whether the zeros of b are far nearer to the origin than anything else is. A
// long service gives such a zero: exp(-arrivals), which may be far below any working precision.
func (b *block) isTiny() bool { return b.action.Log2() < b.gap-24 }

// resolveTiny gives tiny zeros digits of their own, where the kernel's structure allows. Their
// equations may be beyond the range of a float64 factorisation.
func (r refiner) resolveTiny(ctx context.Context, b *block) error {
	fine, p := *b, b.action.Precision()
	if b.count() > 1 && r.Region.depth(p.Int(0)).Sign() > 0 {
		// The errors of the largest zero would hide the others.
		fine.action, fine.atOrigin = matrix.New(p, b.count(), b.count()), true
	}
	if _, err := r.factorise(&fine); err != nil {
		return err
	}
	list := make([]faint, b.count()*b.count())
	for i := range list {
		list[i] = faint{inAction: true, index: i}
	}
	if err := r.restore(ctx, &fine, list); err != nil {
		return err
	}
	if fine.action.Sub(b.action).Log2() <= b.error+r.Region.scale()+8 {
		*b = fine
	}
	return nil
}

// gradedEigenvalues returns the eigenvalues of a matrix whose rows differ greatly in size, each
// accurate relative to itself. The QR algorithm alone would neglect the small rows.
func gradedEigenvalues(m matrix.Matrix) ([]num.Number, error) {
	p, n := m.Precision(), m.Rows()
	m, sizes := byFallingRows(m)
	last := 0
	for last+1 < n && sizes[last+1] > sizes[last]-float64(p.Bits()) {
		last++
	}
	k := last + 1
	head := m.Slice(0, k, 0, k)
	if span := sizes[0] - sizes[last]; span > 32 {
		head = head.Round(p.Raised(int(span)))
	}
	values, err := eigenvalueList(head)
	if err != nil || k == n {
		return values, err
	}
	rest := m.Slice(k, n, k, n)
	if !math.IsInf(sizes[k], -1) {
		coupling, err := head.Solve(m.Slice(0, k, k, n))
		if err != nil {
			return eigenvalueList(m) // the large rows are dependent, so the others are lost in their noise
		}
		rest = rest.Sub(m.Slice(k, n, 0, k).Mul(coupling))
	}
	smaller, err := gradedEigenvalues(rest)
	return append(values, smaller...), err
}

// byFallingRows renumbers the rows and columns of m so that the rows fall in size, and gives those sizes.
func byFallingRows(m matrix.Matrix) (matrix.Matrix, []float64) {
	n := m.Rows()
	order, sizes := make([]int, n), make([]float64, n)
	for i := range n {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(m.Row(j).Log2(), m.Row(i).Log2()) })
	sorted := matrix.New(m.Precision(), n, n)
	for i, from := range order {
		sizes[i] = m.Row(from).Log2()
		for j, column := range order {
			sorted.Set(i, j, m.At(from, column))
		}
	}
	return sorted, sizes
}

func eigenvalueList(m matrix.Matrix) ([]num.Number, error) {
	values, err := m.Eigenvalues()
	if err != nil {
		return nil, err
	}
	list := make([]num.Number, values.Len())
	for i := range list {
		list[i] = values.At(i)
	}
	return list, nil
}
