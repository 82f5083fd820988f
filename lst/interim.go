package lst

import "github.com/qmoments/qmoments/series"

// A Distribution is known by its transform.
type Distribution interface {
	LST(series.Series) series.Series
}
