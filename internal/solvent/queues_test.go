package solvent

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/qmoments/qmoments/internal/law"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// The test queues have deterministic service times, so that matrix exponentials give their
// equations for X without any eigenvalue. A stochastic solution of these is the solvent.

// exact is the precision of the test models' parameters.
var exact = num.Bits(1024)

func decimal(text string) num.Number { return num.MustDecimal(text).At(exact) }

func belowOne(gap string) num.Number { return decimal(gap).Neg().AddInt(1) }

// weights returns the matrix with the given entries.
func weights(n int, entry func(i, j int) float64) matrix.Matrix {
	m := matrix.New(exact, n, n)
	for i := range n {
		for j := range n {
			m.Set(i, j, exact.Float(entry(i, j)))
		}
	}
	return m
}

func rows(entries ...[]float64) matrix.Matrix {
	return weights(len(entries), func(i, j int) float64 { return entries[i][j] })
}

func cycle(n int) matrix.Matrix {
	return weights(n, func(i, j int) float64 { return indicator(j == (i+1)%n) })
}

func indicator(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// A queue is a kernel with a known zero and an independent test of its solvent.
type queue interface {
	problem(p num.Precision) Problem
	// defect is the logarithm of how far x is from solving the queue's equation with the right signs.
	defect(x matrix.Matrix) float64
}

// A typed queue has the kernel zI - A(z), with A_ij(z) = exp(-arrivals_i (1 - z^batch)) P_ij.
type typed struct {
	transitions matrix.Matrix
	arrivals    num.Vector
	batch       int
}

// newTyped scales the rows of m to sum to 1, and the service times, which repeat, to the load.
func newTyped(m matrix.Matrix, batch int, load num.Number, times ...float64) typed {
	n := m.Rows()
	q := typed{arrivals: exact.Vector(n), batch: batch}
	sums := m.RowSums()
	for i := range n {
		sums.Set(i, sums.At(i).Inv())
		q.arrivals.Set(i, exact.Float(times[i%len(times)]))
	}
	q.transitions = matrix.Diagonal(sums).Mul(m)
	pi, err := q.transitions.Stationary()
	if err != nil {
		panic(err)
	}
	q.arrivals = q.arrivals.Scale(load.Quo(pi.Dot(q.arrivals)).QuoInt(batch))
	return q
}

func (q typed) problem(p num.Precision) Problem {
	one := p.Int(1)
	rounded := map[num.Precision]matrix.Matrix{}
	kernel := func(z series.Series) series.Matrix {
		at, n := z.Precision(), q.arrivals.Len()
		if _, ok := rounded[at]; !ok {
			rounded[at] = q.transitions.Round(at).Neg()
		}
		shortfall := z.PowInt(q.batch).Plus(at.Int(-1))
		coefs := make([]matrix.Matrix, z.Order()+1)
		for k := range coefs {
			coefs[k] = matrix.New(at, n, n)
		}
		for i := range n {
			f, row := shortfall.Scale(q.arrivals.At(i)).Exp(), rounded[at].Slice(i, i+1, 0, n)
			for k := range coefs {
				coefs[k].SetBlock(i, 0, row.Scale(f.Coef(k)))
			}
		}
		return series.NewMatrix(coefs...).AddDiagonal(z)
	}
	return Problem{Kernel: kernel, Region: Disc(p.Int(0), one), Known: &one, Real: true, Precision: p}
}

// factored is a typed queue that gives its kernel by rows.
type factored struct{ typed }

func (q factored) problem(p num.Precision) Problem {
	problem := q.typed.problem(p)
	problem.Kernel, problem.Mixing = nil, law.Cached(q.transitions.Round)
	problem.Factors = func(z series.Series) []series.Series {
		shortfall, factors := z.PowInt(q.batch).Plus(z.Precision().Int(-1)), make([]series.Series, q.arrivals.Len())
		for i := range factors {
			factors[i] = shortfall.Scale(q.arrivals.At(i)).Exp()
		}
		return factors
	}
	return problem
}

func (q typed) defect(g matrix.Matrix) float64 {
	p, n := g.Precision().Raised(64), g.Rows()
	g = g.Round(p)
	shortfall, image := g.PowInt(q.batch).AddDiagonal(p.Int(-1)), matrix.New(p, n, n)
	known := map[num.Number]matrix.Matrix{}
	for i := range n {
		key := q.arrivals.At(i)
		if _, ok := known[key]; !ok {
			known[key] = q.transitions.Round(p).Mul(shortfall.Scale(q.arrivals.At(i)).Exp())
		}
		image.SetBlock(i, 0, known[key].Slice(i, i+1, 0, n))
	}
	return max(image.Sub(g).Log2(), generatorDefect(g.AddDiagonal(p.Int(-1))))
}

// generatorDefect measures the row sums of q and its negative entries off the diagonal.
func generatorDefect(q matrix.Matrix) float64 {
	worst := q.RowSums().Log2()
	for i := range q.Rows() {
		for j := range q.Cols() {
			if i != j && q.At(i, j).Sign() < 0 {
				worst = max(worst, q.At(i, j).Log2())
			}
		}
	}
	return worst
}

// A marked queue has the kernel sI + D0 + Σ D_k exp(-s times_k).
type marked struct {
	d0    matrix.Matrix
	d     []matrix.Matrix
	times num.Vector
	rate  num.Number // the largest in D0
}

// newMarked fills in the diagonal of d0, and scales the times to the load.
func newMarked(d0 matrix.Matrix, load num.Number, times []float64, d ...matrix.Matrix) marked {
	n := d0.Rows()
	q := marked{d: d, times: exact.Vector(len(d)), rate: exact.Int(0)}
	total, work := d0.Clone(), exact.Vector(n)
	for k := range d {
		q.times.Set(k, exact.Float(times[k]))
		total = total.Add(d[k])
		work.AddScaled(q.times.At(k), d[k].RowSums())
	}
	q.d0 = d0.Sub(matrix.Diagonal(total.RowSums()))
	for i := range n {
		if rate := q.d0.At(i, i).Neg(); rate.Cmp(q.rate) > 0 {
			q.rate = rate
		}
	}
	pi, err := total.Stationary()
	if err != nil {
		panic(err)
	}
	q.times = q.times.Scale(load.Quo(pi.Dot(work)))
	return q
}

func (q marked) terms(s series.Series) []series.Series {
	terms := []series.Series{s, s.Constant(s.Precision().Int(1))}
	for k := range q.d {
		terms = append(terms, s.Scale(q.times.At(k).Neg()).Exp())
	}
	return terms
}

func (q marked) problem(p num.Precision) Problem {
	zero, rate := p.Int(0), p.Round(q.rate)
	matrices := []matrix.Matrix{matrix.Identity(p, q.d0.Rows()), q.d0.Round(p)}
	for _, d := range q.d {
		matrices = append(matrices, d.Round(p))
	}
	return Problem{Terms: q.terms, Matrices: matrices, Region: HalfPlane(zero, rate, rate), Known: &zero, Real: true, Precision: p}
}

// shifted is the problem of the kernel with s - shift in place of its term s.
func (q marked) shifted(p num.Precision, shift num.Number) Problem {
	problem := q.problem(p)
	problem.Matrices[1] = problem.Matrices[1].AddDiagonal(shift.Neg())
	problem.Region = HalfPlane(p.Int(0), p.Round(q.rate).Add(shift), p.Round(q.rate))
	problem.Known, problem.Real = nil, shift.IsReal()
	return problem
}

// residual is K(x), relative to the largest rate.
func (q marked) residual(x matrix.Matrix) matrix.Matrix {
	x = x.Round(x.Precision().Raised(128))
	sum := x.Add(q.d0)
	for k, d := range q.d {
		sum = sum.Add(d.Round(x.Precision()).Mul(x.Scale(q.times.At(k).Neg()).Exp()))
	}
	return sum.Scale(q.rate.Inv())
}

func (q marked) defect(x matrix.Matrix) float64 {
	// An error in X is multiplied by the work that arrives per unit time.
	stiffness := 0.0
	for k, d := range q.d {
		stiffness = max(stiffness, d.Log2()+q.times.At(k).Log2())
	}
	return max(q.residual(x).Log2()-stiffness, generatorDefect(x.Scale(q.rate.Inv().Neg())))
}

func newRand(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

// dense returns a matrix of random weights, with extra on the diagonal.
func dense(r *rand.Rand, n int, diagonal float64) matrix.Matrix {
	return weights(n, func(i, j int) float64 { return r.Float64() + diagonal*indicator(i == j) })
}

// randomQueue draws a small queue that is sparse, periodic, nearly decomposable or stiff, at an
// extreme or an ordinary load.
func randomQueue(seed int) (string, queue) {
	r := newRand(seed)
	n := 2 + r.IntN(7)
	loads := []num.Number{decimal("1e-12"), decimal("0.01"), decimal("0.5"), decimal("0.9"), belowOne("1e-6"), belowOne("1e-30")}
	load := loads[r.IntN(len(loads))]
	density, spread, weak := []float64{0, 0.2, 1}[r.IntN(3)], []float64{0, 1, 6}[r.IntN(3)], []float64{1, 1, 1e-3, 1e-9}[r.IntN(4)]
	classes := 1 + r.IntN(n)
	size := func() float64 { return math.Pow(10, -spread*float64(r.IntN(3))/2) }
	draw := func(ring bool) matrix.Matrix {
		return weights(n, func(i, j int) float64 {
			if weak < 1 && i == j {
				return size()
			}
			w := indicator(r.Float64() < density || (ring && j == (i+1)%n)) * size()
			if i*classes/n != j*classes/n {
				w *= weak
			}
			return w
		})
	}
	name := fmt.Sprintf("seed %d: n %d load %.3g density %g spread %g weak %g", seed, n, load.Float64(), density, spread, weak)
	times := []float64{size(), 2 * size(), 3 * size()}
	if seed%2 == 0 {
		return name, newTyped(draw(true), 1+r.IntN(3), load, times...)
	}
	unit := exact.Float(math.Pow(10, float64(9*(r.IntN(3)-1))))
	return name, newMarked(draw(false).Scale(unit), load, times, draw(true).Scale(unit), draw(false).Scale(unit))
}
