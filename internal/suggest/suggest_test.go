package suggest

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFoldMakesSpellingsEqual(t *testing.T) {
	for _, name := range []string{"Arrival-Rate", " ARRIVAL_RATE ", "arrival rate", "arrival\u2013rate"} {
		assert.Equal(t, "arrival_rate", Fold(name))
	}
}

func TestNearest(t *testing.T) {
	known := []string{"load", "wait", "batch_wait", "arrival_rate", "exponential", "erlang"}
	for word, want := range map[string]string{
		"wiat": "wait", "arrivl_rate": "arrival_rate", "exp": "exponential", "rate": "arrival_rate",
		"Batch-Wait": "batch_wait", "erlnag": "erlang",
	} {
		assert.Equal(t, want, Nearest(word, known), word)
	}
	assert.Empty(t, Nearest("wait", nil))
}

func TestHint(t *testing.T) {
	assert.Equal(t, `did you mean "mean"? (known: rate, mean)`, Hint("mena", []string{"rate", "mean"}))
	assert.Equal(t, `did you mean "rho"?`, Hint("ro", []string{"rho"}))
}
