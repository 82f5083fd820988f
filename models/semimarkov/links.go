package semimarkov

import (
	"fmt"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
	"github.com/qmoments/qmoments/spec"
)

// A link is a transition of positive probability, with the index of its service time or its
// arrivals among the model's distinct laws.
type link struct{ to, law int }

// links lists the transitions out of each type.
type links [][]link

// gather checks the shape of a table of distributions, and lists each distinct one once.
func gather[D any](key string, transitions [][]num.Exact, table [][]D) (links, []D, error) {
	if err := checkShape(key, len(transitions), table); err != nil {
		return nil, nil, err
	}
	var distinct []D
	known := map[string]int{}
	byCell := map[[2]int]int{}
	all := make(links, len(transitions))
	for i, row := range transitions {
		for j, probability := range row {
			if probability.IsZero() {
				continue
			}
			r := i % len(table)
			cell := [2]int{r, j % len(table[r])}
			if _, ok := byCell[cell]; !ok {
				d := table[r][cell[1]]
				if err := law.Check(cellKey(key, table, cell), d); err != nil {
					return nil, nil, err
				}
				name := law.Key(d)
				index, seen := known[name]
				if !seen {
					index, distinct = len(distinct), append(distinct, d)
				}
				known[name], byCell[cell] = index, index
			}
			all[i] = append(all[i], link{j, byCell[cell]})
		}
	}
	return all, distinct, nil
}

// cellKey is the path of an entry, with the indices that the table has.
func cellKey[D any](key string, table [][]D, cell [2]int) string {
	if len(table) > 1 {
		key += fmt.Sprintf("[%d]", cell[0]+1)
	}
	if len(table[cell[0]]) > 1 {
		key += fmt.Sprintf("[%d]", cell[1]+1)
	}
	return key
}

func checkShape[D any](key string, types int, table [][]D) error {
	if len(table) == 1 && len(table[0]) == 1 {
		return nil
	}
	if len(table) != types {
		return wrongLength(key, len(table), types)
	}
	for i, row := range table {
		if len(row) != 1 && len(row) != types {
			return wrongRow(key, i, len(row), types)
		}
	}
	return nil
}

func wrongLength(key string, length, types int) error {
	return spec.Invalid(key, "the list has length %d, but the transitions have %s; give one distribution, one for each type, or a matrix",
		length, plural(types, "type"))
}

func wrongRow(key string, i, length, types int) error {
	return spec.Invalid(fmt.Sprintf("%s[%d]", key, i+1), "row %d has length %d; give a distribution for each of the %s that can follow",
		i+1, length, plural(types, "type"))
}

// spread is the inverse of gather: the full table of the distinct laws.
func spread[D any](l links, distinct []D) [][]D {
	if distinct == nil {
		return nil
	}
	table := make([][]D, len(l))
	for i, row := range l {
		table[i] = make([]D, len(l))
		for _, next := range row {
			table[i][next.to] = distinct[next.law]
		}
	}
	return table
}

// sole returns the law of type i, if that does not depend on the next type.
func (l links) sole(i int) (int, bool) {
	for _, next := range l[i] {
		if next.law != l[i][0].law {
			return 0, false
		}
	}
	return l[i][0].law, true
}

// laws lists the laws that type i can have, or all types if i is negative; some may repeat.
func (l links) laws(i int) []int {
	var indices []int
	for from, row := range l {
		for _, next := range row {
			if (from == i || i < 0) && (indices == nil || next.law != indices[len(indices)-1]) {
				indices = append(indices, next.law)
			}
		}
	}
	return indices
}

// weigh returns the matrix of P_ij times the transform f of the law of (i, j).
func (l links) weigh(transitions matrix.Matrix, f []series.Series) series.Matrix {
	order, degree := f[0].Order(), 0
	for _, transform := range f {
		if err := transform.Err(); err != nil {
			return series.FailedMatrix(err)
		}
		order, degree = min(order, transform.Order()), max(degree, transform.Degree())
	}
	coefs := make([]matrix.Matrix, min(order, degree)+1)
	for k := range coefs {
		coefs[k] = matrix.New(transitions.Precision(), len(l), len(l))
	}
	for i, row := range l {
		if d, ok := l.sole(i); ok {
			for k, c := range coefs {
				rowOf(c, i).Copy(rowOf(transitions, i).Scale(f[d].Coef(k)))
			}
			continue
		}
		for _, next := range row {
			for k, c := range coefs {
				c.Set(i, next.to, transitions.At(i, next.to).Mul(f[next.law].Coef(k)))
			}
		}
	}
	return series.NewMatrix(coefs...).Extend(order + 1 - len(coefs))
}

// rowOf returns a view of row i.
func rowOf(m matrix.Matrix, i int) num.Vector { return m.Flat().Slice(i*m.Cols(), (i+1)*m.Cols()) }

// mix returns the transform for type i, whichever type follows: row i of weigh, summed. A heavy
// tail of another type does not shorten it.
func (l links) mix(transitions matrix.Matrix, f []series.Series, i int) series.Series {
	if d, ok := l.sole(i); ok {
		return f[d]
	}
	sum := f[l[i][0].law].Scale(transitions.At(i, l[i][0].to))
	for _, next := range l[i][1:] {
		sum = sum.Add(f[next.law].Scale(transitions.At(i, next.to)))
	}
	return sum
}

// mixes returns the column of mix for all types.
func (l links) mixes(transitions matrix.Matrix, f []series.Series) series.Matrix {
	return series.MatrixOf(len(l), 1, func(i, _ int) series.Series { return l.mix(transitions, f, i) })
}
