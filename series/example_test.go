package series_test

import (
	"fmt"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

func Example() {
	x := series.Variable(num.Float64().Int(0), 5)
	fmt.Println(x.Sin().Div(x.Cos()))
	fmt.Println(x.Sqrt().Err())
	// Output:
	// 1 u + 0.3333333333 u^3 + 0.1333333333 u^5 + O(u^6)
	// branch point at the expansion point
}

// The Bernoulli numbers are the derivatives of x/(e^x - 1) at its removable singularity.
func ExampleTaylor() {
	p := num.Bits(256)
	f := func(x series.Series) series.Series { return x.Div(x.Expm1()) }
	b30 := series.Taylor(f, p.Int(0), 30).Coef(30).Mul(p.Int(31).Gamma())
	fmt.Printf("%.20f\n", b30.BigFloat())
	// Output: 601580873.90064236838430386817
}

// The inverse of x - x² generates the Catalan numbers.
func ExampleSeries_Revert() {
	x := series.Variable(num.Float64().Int(0), 6)
	fmt.Println(x.Sub(x.Mul(x)).Revert())
	// Output: 1 u + 1 u^2 + 2 u^3 + 5 u^4 + 14 u^5 + 42 u^6 + O(u^7)
}

// The resolvent (I - uA)^-1 counts the walks in a graph, here by the Fibonacci numbers.
func ExampleMatrix_Inverse() {
	p := num.Float64()
	a := matrix.Ones(p, 2, 2)
	a.Set(1, 1, p.Int(0))
	m := series.NewMatrix(matrix.Identity(p, 2), a.Neg()).Extend(4)
	fmt.Println(m.Inverse().At(0, 0))
	// Output: 1 + 1 u + 2 u^2 + 3 u^3 + 5 u^4 + 8 u^5 + O(u^6)
}
