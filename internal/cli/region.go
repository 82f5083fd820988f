package cli

import (
	"fmt"
	"strings"

	"github.com/qmoments/qmoments/contour"
	"github.com/qmoments/qmoments/internal/cli/chart"
	"github.com/qmoments/qmoments/internal/decimal"
	"github.com/qmoments/qmoments/internal/formula"
	"github.com/qmoments/qmoments/num"
	"github.com/qmoments/qmoments/series"
)

// exactRegion is a region that can be rounded to any precision.
type exactRegion struct {
	at   func(num.Precision) contour.Region
	bits int // of its largest number
}

func readCircle(text string, names map[string]num.Exact) (exactRegion, error) {
	parts := strings.Split(text, ",")
	if len(parts) != 2 {
		return exactRegion{}, fmt.Errorf("%.80q is not CENTER,RADIUS; write 0,1 for the unit circle, or 1+2*i,0.5", text)
	}
	center, err := complexConstant(parts[0], names)
	if err != nil {
		return exactRegion{}, err
	}
	radius, err := realConstant(parts[1], names)
	if err != nil {
		return exactRegion{}, err
	}
	if radius.Sign() <= 0 {
		return exactRegion{}, fmt.Errorf("the radius must be positive, not %v", radius)
	}
	return exactRegion{bits: max(center.Bits(), radius.Bits()), at: func(p num.Precision) contour.Region {
		return contour.Circle(center.Eval(series.Constant(p.Int(0), 0)).Value(), radius.At(p))
	}}, nil
}

// complexConstant reads a complex number, as a function of a variable that it cannot name.
func complexConstant(text string, names map[string]num.Exact) (*formula.Function, error) {
	f, err := formula.Parse(text)
	if err != nil {
		return nil, err
	}
	return f.Bind("", names)
}

func readRectangle(text string, names map[string]num.Exact) (exactRegion, error) {
	var sides [4]num.Exact
	parts := strings.Split(text, ",")
	if len(parts) != len(sides) {
		return exactRegion{}, fmt.Errorf("%.80q is not x0,x1,y0,y1; write four numbers, as in -10,10,-1,1", text)
	}
	bits := 0
	for i, part := range parts {
		var err error
		if sides[i], err = realConstant(part, names); err != nil {
			return exactRegion{}, err
		}
		bits = max(bits, sides[i].Bits())
	}
	if sides[0].Cmp(sides[1]) >= 0 || sides[2].Cmp(sides[3]) >= 0 {
		return exactRegion{}, fmt.Errorf("%.80q is empty; the order is x0,x1,y0,y1, with x0 < x1 and y0 < y1", text)
	}
	return exactRegion{bits: bits, at: func(p num.Precision) contour.Region {
		return contour.Rectangle(sides[0].At(p), sides[1].At(p), sides[2].At(p), sides[3].At(p))
	}}, nil
}

// outline is the edge of a region as a closed polygon.
func outline(region contour.Region) (points []chart.Point, round bool) {
	const sides = 120
	add := func(z num.Number) {
		digits := z.Precision().Bits() / 4
		points = append(points, chart.Point{X: decimal.Trim(z.Re().BigFloat(), digits), Y: decimal.Trim(z.Im().BigFloat(), digits)})
	}
	center, radius, round := region.Disc()
	if round {
		for k := range sides + 1 {
			add(radius.Mul(radius.Precision().RootOfUnity(k%sides, sides)).Add(center))
		}
		return points, true
	}
	x0, x1, y0, y1 := region.Bounds()
	for _, corner := range [][2]num.Number{{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}, {x0, y0}} {
		add(num.Complex(corner[0], corner[1]))
	}
	return points, false
}
