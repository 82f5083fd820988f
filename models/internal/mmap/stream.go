package mmap

import (
	"sync"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// A stream is the queue's parameters at one precision.
type stream struct {
	*Queue
	p  num.Precision
	d0 matrix.Matrix
	// rates[c] holds the rows of D_c that its Class has.
	rates []matrix.Matrix
	// whole is I, D0 and each D_c, if every class has all its rows; else nil.
	whole []matrix.Matrix
	// others holds the streams at the precisions at which the zero finder has asked for the kernel.
	others *sync.Map
}

func (q *Queue) rounded(p num.Precision) *stream {
	n := len(q.D0)
	st := &stream{Queue: q, p: p, d0: matrix.FromExact(p, q.D0), others: new(sync.Map)}
	whole := true
	for _, class := range q.Classes {
		st.rates, whole = append(st.rates, matrix.FromExact(p, class.Rates)), whole && len(class.Rates) == n
	}
	if whole {
		st.whole = append([]matrix.Matrix{matrix.Identity(p, n), st.d0}, st.rates...)
	}
	return st
}

// at returns the stream at the precision of a series.
func (st *stream) at(s series.Series) *stream {
	p := s.Precision()
	if p == st.p {
		return st
	}
	other, ok := st.others.Load(p)
	if !ok {
		other, _ = st.others.LoadOrStore(p, st.rounded(p))
	}
	return other.(*stream)
}

// services returns the LSTs of the distinct services at s.
func (q *Queue) services(s series.Series) []series.Series {
	f := make([]series.Series, len(q.laws))
	for i, service := range q.laws {
		f[i] = service.LST(s)
	}
	return f
}

// work returns each F_c, from the LSTs f of the distinct services.
func (q *Queue) work(f []series.Series) []series.Series {
	work := make([]series.Series, len(q.Classes))
	for c, class := range q.Classes {
		work[c] = f[q.lawOf[class.Types[0]]]
		for _, k := range class.Types[1:] {
			work[c] = work[c].Mul(f[q.lawOf[k]])
		}
	}
	return work
}

// terms returns the weights of I, D0 and each D_c in sI + D0 + Σ w_c D_c.
func terms(s series.Series, w []series.Series) []series.Series {
	return append([]series.Series{s, s.Constant(s.Precision().Int(1))}, w...)
}

// pencil returns sI + D0 + Σ w_c D_c.
func (st *stream) pencil(s series.Series, w []series.Series) series.Matrix {
	if st = st.at(s); st.whole != nil {
		return series.Combine(terms(s, w), st.whole)
	}
	order := s.Order()
	for _, weight := range w {
		if err := weight.Err(); err != nil {
			return series.FailedMatrix(err)
		}
		order = min(order, weight.Order())
	}
	n := st.d0.Rows()
	coefs := make([]matrix.Matrix, order+1)
	for r := range coefs {
		coefs[r] = matrix.New(st.p, n, n)
		for c, class := range st.Classes {
			rows := coefs[r].Slice(class.FirstRow, class.FirstRow+len(class.Rates), 0, n)
			coefs[r].SetBlock(class.FirstRow, 0, rows.Add(st.rates[c].Scale(w[c].Coef(r))))
		}
	}
	return series.NewMatrix(coefs...).AddConst(st.d0).AddDiagonal(s)
}

// kernel returns K(s).
func (st *stream) kernel(s series.Series) series.Matrix { return st.pencil(s, st.work(st.services(s))) }

// through returns v D_c for a row v.
func (st *stream) through(v series.Matrix, c int) series.Matrix {
	first := st.Classes[c].FirstRow
	return v.Slice(0, 1, first, first+st.rates[c].Rows()).MulConst(st.rates[c])
}

// flow returns v D_c e, or, given a phase j from 1, only the term of v_j.
func (st *stream) flow(v series.Matrix, c, phase int) series.Series {
	if phase > 0 {
		return v.At(0, phase-1).Scale(st.outflow[c][phase-1].At(st.p))
	}
	first := st.Classes[c].FirstRow
	return v.Slice(0, 1, first, first+st.rates[c].Rows()).MulConst(matrix.Column(st.rates[c].RowSums())).At(0, 0)
}

// A selection is a type, from 1, or 0 for all types.
type selection int

func (sel selection) has(k int) bool { return sel == 0 || int(sel) == k+1 }

// among counts the selected customers in a list.
func (sel selection) among(types []int) int {
	n := 0
	for _, k := range types {
		if sel.has(k) {
			n++
		}
	}
	return n
}

// marks returns z^n for each class, where n is the number of selected customers that it brings.
func (q *Queue) marks(z series.Series, counted selection) []series.Series {
	marks := make([]series.Series, len(q.Classes))
	for c, class := range q.Classes {
		marks[c] = z.PowInt(counted.among(class.Types))
	}
	return marks
}

// entry returns entry j of a row, from 1, or the sum of the row for j = 0.
func entry(v series.Matrix, j int) series.Series {
	if j == 0 {
		return v.Sum()
	}
	return v.At(0, j-1)
}

func point(x num.Number) series.Series { return series.Constant(x, 0) }

func constantRow(v num.Vector, order int) series.Matrix {
	return series.ConstantMatrix(matrix.Row(v), order)
}
