package kernel

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestChoose(t *testing.T) {
	available := []Path{Generic, ADX}
	for name, want := range map[string]Path{"": ADX, "generic": Generic, "ADX": ADX} {
		got, err := choose(name, available)
		require.NoError(t, err)
		require.Equal(t, want, got)
	}
	for _, name := range []string{"ifma", "fast"} {
		_, err := choose(name, available)
		require.ErrorContains(t, err, "generic, adx")
	}
}

func TestEachVisitsEveryPathAndRestores(t *testing.T) {
	before := Current()
	var seen []Path
	Each(func(Path) { seen = append(seen, Current()) })
	require.Equal(t, Available(), seen)
	require.Equal(t, before, Current())
}
