package spec

import (
	"github.com/qmoments/qmoments/internal/modelfile"
	"github.com/qmoments/qmoments/num"
)

// Number returns the value of a real number or formula.
func (n Node) Number() (num.Exact, error) {
	if n.value == nil || n.value.Kind != modelfile.Scalar {
		return num.Exact{}, n.mismatch("a number or a formula")
	}
	x, err := n.value.Number(n.scope)
	if err != nil {
		return num.Exact{}, n.wrap(err)
	}
	n.noteBits(x.Bits())
	return x, nil
}

// Int returns the value of a number or formula that must be an integer.
func (n Node) Int() (int, error) {
	x, err := n.Number()
	if err != nil {
		return 0, err
	}
	if i, ok := x.Int(); ok {
		return i, nil
	}
	if r, ok := x.Rat(); ok && r.IsInt() {
		return 0, n.Errorf("%v is beyond the limit of an integer", x)
	}
	if i := int(x.Float64() + 0.5); x.Cmp(num.Int(i)) == 0 { // such as sqrt(2)^2
		return i, nil
	}
	return 0, n.Errorf("want a whole number, but this is %v", x)
}

// Numbers returns the values of a list of numbers. It may be a row or a column pasted from MATLAB
// or numpy, and a single number is a list of one.
func (n Node) Numbers() ([]num.Exact, error) {
	if n.value == nil || n.value.Kind != modelfile.List && n.value.Kind != modelfile.Scalar {
		return nil, n.mismatch("a list of numbers such as [0.4, 0.6]")
	}
	cells, err := n.value.Cells()
	if err != nil {
		return nil, n.wrap(err)
	}
	if len(cells) == 1 && cells[0].Kind == modelfile.List { // numpy's matrix of one row
		return n.item(0, cells[0]).Numbers()
	}
	numbers := make([]num.Exact, len(cells))
	for i, cell := range cells {
		if numbers[i], err = n.item(i, cell).Number(); err != nil {
			return nil, err
		}
	}
	return numbers, nil
}

// Matrix returns the values of a list of rows of equal length. It may be pasted from MATLAB or
// numpy, and a single number is a matrix of one entry.
func (n Node) Matrix() ([][]num.Exact, error) {
	if n.value == nil || n.value.Kind != modelfile.List && n.value.Kind != modelfile.Scalar {
		return nil, n.mismatch("a matrix such as [[0.4, 0.6], [1, 0]]")
	}
	rows := n.value.Rows()
	matrix := make([][]num.Exact, len(rows))
	for i, value := range rows {
		row := n.item(i, value)
		var err error
		if matrix[i], err = row.Numbers(); err != nil {
			return nil, err
		}
		if len(matrix[i]) != len(matrix[0]) {
			return nil, row.Errorf("row %d has length %d, but row 1 has length %d; make the rows equally long%s", i+1, len(matrix[i]), len(matrix[0]), commaHint(n.value))
		}
	}
	return matrix, nil
}
