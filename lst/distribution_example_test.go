package lst_test

import (
	"fmt"
	"log"

	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

func ExampleMixture() {
	hit, err := lst.Deterministic(num.MustDecimal("0.1"))
	if err != nil {
		log.Fatal(err)
	}
	miss, err := lst.Erlang(3, num.Int(2))
	if err != nil {
		log.Fatal(err)
	}
	lookup, err := lst.Mixture([]num.Exact{num.Ratio(9, 10), num.Ratio(1, 10)}, []lst.Distribution{hit, miss})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(lst.Mean(lookup))
	// Output: 0.29 true
}

// The series of a heavy tail ends with its last finite moment.
func ExampleLomax() {
	d, err := lst.Lomax(num.MustDecimal("2.5"), num.Int(3))
	if err != nil {
		log.Fatal(err)
	}
	f := d.LST(series.Variable(num.Float64().Int(0), 10))
	fmt.Println(f.Order(), f.Coef(1).Float64(), f.Coef(2).Float64())
	// Output: 2 -2 12
}
