package num

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// String writes x in decimal, with about as many digits as its precision holds: "0.25", "1e-30", "(1-2i)".
func (x Number) String() string {
	if x.IsReal() {
		return x.realText()
	}
	im := x.Im().realText()
	if im[0] != '-' && im[0] != '+' {
		im = "+" + im
	}
	return "(" + x.Re().realText() + im + "i)"
}

func (x Number) realText() string {
	if x.isHard() || x.IsZero() || !x.IsFinite() {
		return strconv.FormatFloat(x.Float64()+0, 'g', -1, 64)
	}
	p := x.Precision()
	digits := int(float64(p.Bits()-1) * math.Ln2 / math.Ln10)
	if math.Abs(x.Log2()) < float64(4096+p.Bits()) {
		return x.BigFloat().Text('g', digits)
	}
	// big.Float would write out every digit up to the decimal point, so take the power of ten out first.
	wide, power := p.Raised(64), int(x.Log2()*math.Ln2/math.Ln10)
	scaled := wide.Round(x).Ldexp(-power).Quo(wide.Int(5).PowInt(power))
	mantissa, rest, _ := strings.Cut(scaled.BigFloat().Text('e', digits-1), "e")
	more, _ := strconv.Atoi(rest)
	return fmt.Sprintf("%se%+d", strings.TrimSuffix(strings.TrimRight(mantissa, "0"), "."), power+more)
}
