package pgf

import "github.com/qmoments/qmoments/series"

// A Distribution is known by its transform.
type Distribution interface {
	PGF(series.Series) series.Series
}
