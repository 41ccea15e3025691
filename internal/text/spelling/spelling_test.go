package spelling

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSuggest(t *testing.T) {
	names := []string{"id", "name", "gender", "birthDate"}
	for misspelled, want := range map[string]string{
		"gedner": "gender", "birthdate": "birthDate", "genders": "gender", "brthDat": "birthDate",
	} {
		assert.Equal(t, "; did you mean "+want+"?", Suggest(misspelled, names))
	}
	for _, far := range []string{"", "is", "telecom"} {
		assert.Empty(t, Suggest(far, names))
	}
}
