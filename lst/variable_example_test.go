package lst_test

import (
	"context"
	"fmt"
	"log"

	"github.com/qmoments/qmoments/lst"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// The wait in M/D/1 at load 0.9, from the Pollaczek-Khinchine formula. Its tail has a kink at 1.
func ExampleComposed() {
	p := num.Bits(128)
	service, err := lst.Deterministic(num.Int(1))
	if err != nil {
		log.Fatal(err)
	}
	rate := p.Ratio(9, 10)
	wait := lst.Composed(p, []lst.Distribution{service}, func(s series.Series, f []series.Series) series.Series {
		return s.Scale(p.Ratio(1, 10)).Div(s.Add(f[0].Plus(p.Int(-1)).Scale(rate)))
	})

	ctx := context.Background()
	third, err := wait.Moment(ctx, 3)
	if err != nil {
		log.Fatal(err)
	}
	tail, err := wait.Tail(ctx, num.Int(1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.15g %.15g\n", third.Value.BigFloat(), tail.Value.BigFloat())
	// Output: 630 0.754039688884305
}
