package semimarkov

import (
	"context"
	"math"

	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/num/matrix"
	"github.com/qmoments/qmoments/series"
)

// powers holds m^0, ..., m^k, from which the method of Paterson and Stockmeyer (1973) makes a
// polynomial of degree n with n/k more products.
type powers struct {
	ctx context.Context
	of  []series.Matrix
}

func powersOf(ctx context.Context, m series.Matrix, length int) powers {
	of := []series.Matrix{series.ConstantMatrix(matrix.Identity(m.Precision(), m.Rows()), m.Order()), m}
	for k := min(length-1, int(math.Sqrt(float64(2*length)))); len(of) <= k && ctx.Err() == nil; {
		of = append(of, of[len(of)-1].Mul(m))
	}
	return powers{ctx, of}
}

func (p powers) polynomial(coefs num.Vector) series.Matrix {
	k := len(p.of) - 1
	from := max(coefs.Len()-2, 0) / k * k
	sum := p.combine(coefs.Slice(from, coefs.Len()))
	for from -= k; from >= 0; from -= k {
		if err := p.ctx.Err(); err != nil {
			return series.FailedMatrix(err)
		}
		sum = sum.Mul(p.of[k]).Add(p.combine(coefs.Slice(from, from+k)))
	}
	return sum
}

// combine returns Σ coefs[n] m^n, for powers that are at hand.
func (p powers) combine(coefs num.Vector) series.Matrix {
	order := p.of[0].Order()
	sum := p.of[0].Scale(series.Constant(coefs.At(0), order))
	for n := 1; n < coefs.Len(); n++ {
		if c := coefs.At(n); !c.IsZero() {
			sum = sum.Add(p.of[n].Scale(series.Constant(c, order)))
		}
	}
	return sum
}
